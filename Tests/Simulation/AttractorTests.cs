using static ContinuationKit.Tests.ExactSolutionTests;

namespace ContinuationKit.Tests;

public class AttractorTests
{
    private static T Settle<T>(string model) where T : Attractor
    {
        var attractor = Attractor.Settle(Parse(model), LinearAlgebra.Managed, default);
        Assert.That(attractor, Is.TypeOf<T>());
        return (T)attractor;
    }

    [TestCase("init x=0.5; x'=1.5*x*(1-delay(x,1))", 1)]
    [TestCase("init x=1; x'=y; y'=-x-0.1*y", 0)]
    [TestCase("x'=1e-9*(2-x); y'=1e3*(1-y)", 2)]
    [TestCase("init x=0.3; x(t)=2*conv(gamma(2.5,1),x/(1+x))", 1)]
    public void A_stable_equilibrium_is_found_on_any_time_scale(string model, double x) =>
        Assert.That(Settle<Attractor.Steady>(model).State[0], Is.EqualTo(x).Within(1e-6));

    // Van der Pol's periods: 2π (1 + μ²/16) for a small μ, else from AUTO-07p. The relay's is four delays.
    [TestCase("init x=0.5; x'=y; y'=0.01*(1-x^2)*y-x", 2 * Math.PI * (1 + 1e-4 / 16))]
    [TestCase("init x=2; x'=y; y'=100*(1-x^2)*y-x", 162.8370711)]
    [TestCase("init x=2; x'=1e9*y; y'=1e9*(10*(1-x^2)*y-x)", 19.07836957e-9)]
    [TestCase("init x=1; x'=-sign(delay(x,1e4))", 4e4)]
    public void An_orbit_is_found_with_its_period(string model, double period)
    {
        var orbit = Settle<Attractor.Periodic>(model);
        Assert.That(orbit.Period, Is.EqualTo(period).Within(1e-3).Percent);
        Assert.That(orbit.At(orbit.Period)[0], Is.EqualTo(orbit.At(0)[0]).Within(1e-2).Percent);
        Assert.That(orbit.Mesh, Is.Ordered);
    }

    // Rössler's orbit turns once in about 5.8, and doubles at c = 2.832 and 3.837.
    [TestCase("2.82", 1)]
    [TestCase("3.5", 2)]
    [TestCase("4", 4)]
    public void The_period_is_the_least_one_on_both_sides_of_a_doubling(string c, int turns) =>
        Assert.That(Settle<Attractor.Periodic>($"init x=1; x'=-y-z; y'=x+0.2*y; z'=0.2+z*(x-{c})").Period / 5.8,
            Is.EqualTo(turns).Within(0.05));

    [Test]
    public void A_forced_response_keeps_the_phase_of_the_forcing()
    {
        var orbit = Settle<Attractor.Periodic>("forcing 2*pi; x'=cos(t)-x");
        Assert.That(orbit.Period, Is.EqualTo(2 * Math.PI).Within(1e-9));
        Assert.That(orbit.At(1)[0], Is.EqualTo((Math.Cos(1) + Math.Sin(1)) / 2).Within(1e-5));
    }

    [Test]
    public void Parametric_resonance_has_twice_the_forcing_period() =>
        Assert.That(Settle<Attractor.Periodic>("forcing pi; init x=0.1; x'=y; y'=-0.1*y-(1+0.5*cos(2*t))*x-x^3").Period,
            Is.EqualTo(2 * Math.PI).Within(1e-9));

    [TestCase("x'=1", "drift")]
    [TestCase("init x=1; x'=x^2", "blows up")]
    [TestCase("init x=1; x'=10*(y-x); y'=28*x-y-x*z; z'=x*y-8*z/3", "chaotic")]
    public void What_does_not_settle_says_why(string model, string words) =>
        Assert.That(Settle<Attractor.Unsettled>(model).Reason, Does.Contain(words));

    [Test]
    public void A_weakly_damped_spiral_is_no_orbit_and_its_mean_is_the_equilibrium() =>
        Assert.That(Settle<Attractor.Unsettled>("x'=y; y'=3-x-1e-4*y").Mean[0], Is.EqualTo(3).Within(1e-2));
}
