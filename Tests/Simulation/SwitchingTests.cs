using static ContinuationKit.Tests.ExactSolutionTests;

namespace ContinuationKit.Tests;

public class SwitchingTests
{
    [TestCase("x'=abs(t-1)", 3, 2.5)]
    [TestCase("x'=flr(t)", 10.5, 50)]
    [TestCase("x'=heav(sin(10*t))", 10 * Math.PI, 5 * Math.PI)]
    [TestCase("x'=if((t>1)&(t<2)|(t>5))then(1)else(0)", 10, 6)]
    [TestCase("y'=1; x'=heav(1e-6-(y-5)^2)", 10, 0.002)]
    [TestCase("x'=sign(x)", 1, 0)]
    [TestCase("init x=1; x'=-sqrt(pos(x))", 3, 0)]
    [TestCase("x'=sqrt(pos(t-1))", 2, 2.0 / 3)]
    public void Kinks_and_jumps_cost_no_accuracy(string model, double time, double x) =>
        Assert.That(Complete(model, time)["x"].At(time), Is.EqualTo(x).Within(1e-9));

    // pos(u) − pos(−u) = u, with two switches that are thrown at the same moments.
    [Test]
    public void Kinks_that_coincide_do_not_chatter()
    {
        var kinked = Complete("init x=0.2; x'=300*(sin(t)-x+(pos(tanh(x))-pos(tanh(-x)))/2)", 15);
        var smooth = Complete("init x=0.2; x'=300*(sin(t)-x+tanh(x)/2)", 15);
        Assert.That(LargestError(kinked, "x", smooth["x"].At), Is.LessThan(1e-7));
    }

    // While x slides at 0, y is the 1/4 that holds it there, and the second switch follows y.
    [Test]
    public void A_switch_in_a_renewal_equation_slides_too()
    {
        var trajectory = Parse("init x=1; x'=1-4*y; y(t)=heav(x); w'=heav(y-0.5)").Simulate(2);
        Assert.That(trajectory.At(2).Select(pair => pair.Value), Is.EqualTo(new[] { 0, 0.25, 1.0 / 3 }).Within(1e-7));
    }

    [Test]
    public void A_step_ends_on_a_kink() =>
        Assert.That(Complete("init x=1; x'=-max(x,0.5)", 1).Times, Has.Some.EqualTo(Math.Log(2)).Within(1e-9));

    // x slides at 0, with the switch at t/2, from 2 − √3.5 until t = 2. Throughout, 2y = t²/2 + 1/4 − x.
    [Test]
    public void A_solution_slides_along_a_switch_and_leaves_it_where_one_side_lets_go()
    {
        var trajectory = Parse("init x=0.25; x'=t-2*heav(x); y'=heav(x)").Simulate(3);
        static double X(double t) => t < 2 ? Math.Max(0.25 + t * t / 2 - 2 * t, 0) : (t - 2) * (t - 2) / 2;
        Assert.That(LargestError(trajectory, "x", X), Is.LessThan(1e-8));
        Assert.That(LargestError(trajectory, "y", t => (t * t / 2 + 0.25 - X(t)) / 2), Is.LessThan(1e-8));
        Assert.That(trajectory.Warnings, Has.One.Items.And.All.Contains("slides"));
    }

    // Each half swing loses 2: 5.5, −3.5, 1.5, 0.5, and there friction holds the spring.
    [TestCase("init x=5.5; x'=v; v'=-x-sign(v)", 0.5)]
    [TestCase("x'=v; v'=0.5*sin(t)-sign(v)", 0)]
    public void Dry_friction_sticks_without_chattering(string model, double rest)
    {
        var trajectory = Parse(model).Simulate(20);
        Assert.That(trajectory["x"].At(20), Is.EqualTo(rest).Within(1e-7));
        Assert.That(trajectory.Times, Has.Count.LessThan(3000));
        Assert.That(trajectory.Warnings, Has.One.Items.And.All.Contains("slides"));
    }
}
