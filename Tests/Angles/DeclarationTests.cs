namespace ContinuationKit.Tests;

public class AngleDeclarationTests
{
    // Each revolution as the turns of its unknowns.
    private static string Lattice(Model model) => string.Join("; ", model.Equations.Angles!.Basis.Select(revolution =>
        string.Join(" ", revolution.Unknowns.Zip(revolution.Amounts, (i, amount) =>
            $"{model.Equations.Unknowns[i].State.Name}{Math.Round(amount / Math.Tau):+0;-0}"))).Order());

    [TestCase("a'=sin(b)\nb'=cos(a-b)", "a+1; b+1")]
    [TestCase("a'=sin(a)+b-a\nb'=a-b", "a+1 b+1")]
    [TestCase("a'=sin(a)-a-b\nb'=sin(b)", "a+1 b-1")]
    [TestCase("a'=sin(a)+2*b-a\nb'=sin(b)", "a+2 b+1")]
    [TestCase("a'=sin(a)+delay(b,1)-a\nb'=sin(b)", "a+1 b+1")]
    [TestCase("a'=sin(a)+delay(a,1)-a\nb'=mod(b,2*pi)", "a+1; b+1")]
    [TestCase("par g=0\na'=sin(a)+g*(b-a)\nb'=sin(b)", "a+1 b+1")]
    [TestCase("angle c\na'=sin(a)-(a+b+c)\nb'=sin(b)\nc'=sin(c)", "a+1 c-1; b+1 c-1")]
    public void The_lattice_holds_the_turns_that_leave_the_equations_as_they_are(string equations, string lattice) =>
        Assert.That(Lattice(Model.Parse("angle a, b\n" + equations)), Is.EqualTo(lattice));

    [TestCase("angle x\nx'=1-x", "model:2:1", "not periodic")]
    [TestCase("angle x\nx'=1-sin(x/2)", "model:2:1", "not periodic")]
    [TestCase("angle x\nx'=1-sin(x)\ny'=x-y", "model:3:1", "the equation of 'y'")]
    [TestCase("angle x\nx'=1-delay(sin(x),2+tanh(x))", "model:2:", "a delay")]
    [TestCase("angle x\ninit y=1\ny'=-y\nx'=delay(x*y,1)-x*delay(y,1)", "model:4:", "no angle")]
    [TestCase("x'=1-sin(x)\n@ fold=x, tor_per=1", "model:1:1", "with the turn 1")]
    [TestCase("angle x mod 0\nx'=1", "model:1:7", "must be positive")]
    [TestCase("angle x mod\nx'=1", "model:1:12", "length of a turn")]
    [TestCase("par L=1\nangle x mod L\nx'=1", "model:2:13", "must be a number")]
    [TestCase("angle x\nangle x mod 1\nx'=1", "model:2:7", "two different turns")]
    [TestCase("angle x=1\nx'=1", "model:1:8", "expected a name")]
    [TestCase("angle y\nx'=1", "model:1:7", "not a state")]
    [TestCase("angle x\nnonnegative x\nx'=1", "model:3:1", "nonnegative")]
    public void A_false_angle_is_refused_at_its_line(string text, string place, string cause) =>
        Assert.That(() => Model.Parse(text),
            Throws.TypeOf<InputException>().With.Message.Contains(place).And.Message.Contains(cause));

    [TestCase("angle x mod 360\nx'=sin(x*pi/180)", 360)]
    [TestCase("x'=sin(2*x)\n@ tor_per=pi fold=x", Math.PI)]
    [TestCase("x'=sin(x)\n@ fold=x,tor_per=6.283,total=10", Math.Tau)]
    [TestCase("angle x\nx'=sin(x)", Math.Tau)]
    [TestCase("angle = 2*x\nx'=-angle", 0)]
    [TestCase("x'=-x\n@ fold=y", 0)]
    public void A_turn_is_read_and_comes_back_from_the_text(string text, double turn) =>
        Assert.That(Model.Parse(Model.Parse(text).ToText()).Definition.States[0].Modulus, Is.EqualTo(turn));

    [Test]
    public void A_parameter_that_the_period_rests_on_may_take_only_values_that_keep_it()
    {
        var model = Model.Parse("par n=2, w=0.5\nangle x\nx'=w-sin(n*x)");
        Assert.That(model.With("n", 3).FindEquilibrium()["x"], Is.EqualTo(Math.PI / 18).Within(1e-10));
        Assert.That(() => model.With("n", 2.5), Throws.TypeOf<InputException>().With.Message.Contains("not periodic"));
        Assert.That(() => model.Diagram("n", 1, 3), Throws.TypeOf<InputException>().With.Message.Contains("cannot be varied"));
    }

    [TestCase("sin(x[j-1]-x[j])", 300)]
    [TestCase("x[j-1]-x[j]-sin(x[j])", 1)]
    public void Many_angles_are_all_free_or_all_tied(string rate, int revolutions) => Assert.That(
        Model.Parse($"angle x[1..300]\nx1'=sin(x1)\nx[2..300]'={rate}").Equations.Angles!.Basis, Has.Length.EqualTo(revolutions));
}
