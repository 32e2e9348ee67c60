using static ContinuationKit.Tests.Written;

namespace ContinuationKit.Tests;

public class FirstPointTests
{
    [TestCase("init x=50; x'=1-atan(x)", 1.5574077246549023)]
    [TestCase("x'=1-log(x)", Math.E)]
    [TestCase("init x=0.5; x'=x*(1-x)", 1)]
    [TestCase("init x=1.5; x'=sin(x)", 0)]
    [TestCase("init x=1.7; x'=sin(x)", Math.PI)]
    [TestCase("init x=1; x'=1e-9-x^2/1e-9", 1e-9)]
    [TestCase("init x=1; x'=1e12-x", 1e12)]
    [TestCase("init x=-0.5; nonnegative x; x'=(x+1)*(3-x)", 3)]
    [TestCase("init x=3; x'=-3+3*x-x^3", -2.1038034027355365)]
    public void A_poor_guess_leads_to_the_nearest_admissible_equilibrium(string text, double expected) =>
        Assert.That(Equilibrium(text)["x"], Is.EqualTo(expected).Within(1e-12 * Math.Abs(expected)));

    // S + I is conserved, so the equilibria form a line, and relaxation stays on the level of the guess.
    [Test]
    public void A_conserved_quantity_is_kept()
    {
        var equilibrium = Equilibrium("init S=0.9, I=0.1; S'=-2*S*I+I; I'=2*S*I-I");
        Assert.That(new[] { equilibrium["S"], equilibrium["I"] }, Is.EqualTo(new[] { 0.5, 0.5 }).Within(1e-9));
    }

    [Test]
    public void Further_guesses_are_asked_for_only_in_need()
    {
        var model = Model("x'=exp(-(x-1000)^2)*(x-1000)-exp(-(x-1000)^2)*0.25+heav(abs(x-1000)-3)");
        Assert.That(FirstPoint.Find(model, new(), () => [[1000.1]])["x"], Is.EqualTo(1000.25).Within(1e-9));
        Assert.That(FirstPoint.Find(Model("x'=1-x"), new(), () => throw new InvalidOperationException())["x"], Is.EqualTo(1));
    }

    [TestCase("x'=1+x^2", "no equilibrium")]
    [TestCase("nonnegative x; x'=-1-x", "negative 'x'")]
    public void A_failure_gives_its_cause(string text, string cause) =>
        Assert.That(() => Equilibrium(text), Throws.TypeOf<ComputationException>().With.Message.Contains(cause));

    [TestCase("x'=sin(t)-x", "forcing")]
    [TestCase("forcing 2*pi; x'=sin(t)-x", "forced")]
    [TestCase("x'=-3-delay(x,1+x)", "negative")]
    [TestCase("x(t)=x+1-conv(exponential(1),x)", "does not determine")]
    public void A_model_without_a_meaningful_equilibrium_is_bad_input(string text, string cause) =>
        Assert.That(() => Equilibrium(text), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void A_state_at_zero_gets_the_scale_of_its_nonlinearity() =>
        Assert.That(Equilibrium("x'=-x*(1-x/1e-9)").Scales[0], Is.InRange(1e-10, 1e-8));
}
