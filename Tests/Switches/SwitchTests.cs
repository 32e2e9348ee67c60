using static ContinuationKit.Tests.Written;

namespace ContinuationKit.Tests;

public class SwitchTests
{
    private static StabilitySwitches Switches(string text, double from, double to) => Model(text).Switches(new("p", from, to));

    private static double[] Coefficient(StabilitySwitches switches, string name) =>
        [.. switches.Points.Select(point => point.Solution.Coefficients[name])];

    // λ + 1 + 2e^(−λτ) has ω = √3 and θ = 2π/3.
    [Test]
    public void Constant_coefficients_give_one_switch_for_each_n()
    {
        var switches = Switches("par p=1; x'=-x-2*delay(x,p)", 0, 10);
        var frequency = switches.Frequencies.Single();
        double Switch(int n) => ((Math.Tau / 3) + (Math.Tau * n)) / Math.Sqrt(3);
        Assert.That(Values(switches.Points), Is.EqualTo(new[] { Switch(0), Switch(1), Switch(2) }).Within(1e-9));
        Assert.That(Coefficient(switches, "n"), Is.EqualTo(new double[] { 0, 1, 2 }));
        Assert.That(Coefficient(switches, "direction"), Has.All.EqualTo(1));
        Assert.That(frequency.S(1), Is.EqualTo(frequency.Delays.Select(tau => tau - Switch(1))).Within(1e-9));
        Assert.That(frequency.FirstNegative, Is.EqualTo(3));
        Assert.That(new[] { switches.StableRanges.Single().From, switches.StableRanges[0].To },
            Is.EqualTo(new[] { 0, Switch(0) }).Within(1e-9));
    }

    // Beretta and Kuang's (5.13), linearised by hand: λ + 1 + c e^(−λτ), with c = ln(100 e^(−τ/10)) − 1.
    [Test]
    public void Coefficients_that_depend_on_the_delay_bring_stability_back()
    {
        var switches = Switches("par p=0; init x=4.6; x'=100*exp(-0.1*p)*delay(x*exp(-x),p)-x", 0, 30);
        Assert.That(Coefficient(switches, "n"), Is.EqualTo(new double[] { 0, 1, 2, 3, 4, 4, 3, 2, 1, 0 }));
        Assert.That(Coefficient(switches, "direction"), Is.EqualTo(new double[] { 1, 1, 1, 1, 1, -1, -1, -1, -1, -1 }));
        Assert.That(switches.StableRanges, Has.Count.EqualTo(2));
        foreach (var point in switches.Points)
        {
            double tau = point.Parameters["p"], c = Math.Log(100) - (0.1 * tau) - 1;
            Assert.That(Math.Sqrt((c * c) - 1) * tau,
                Is.EqualTo(Math.Acos(-1 / c) + (Math.Tau * point.Solution.Coefficients["n"])).Within(1e-7));
        }
    }

    // Beretta and Kuang's (5.9), where the delay is a limit of integration, and ω(τ) has two branches.
    [Test]
    public void A_kernels_limit_can_be_the_delay()
    {
        var switches = Switches("par p=0.3; init x=3.3; u=conv(density(exp(-0.5*s),0,p),x); x'=50*u*(1-u)-x", 0.3, 4);
        Assert.That(switches is { UsesCriterion: true, Warnings: [], StableRanges.Count: 3 });
        Assert.That(switches.Frequencies.Select(frequency => frequency.Sign), Is.EquivalentTo(new[] { -1, 1 }));
        Assert.That(Coefficient(switches, "direction"), Is.EqualTo(new double[] { 1, 1, -1, -1, 1, -1 }));
    }

    [TestCase("x'=-2*conv(uniform(0,p),x)")]
    [TestCase("x'=-9*conv(uniform(p,5),x)")]
    [TestCase("x'=-9*conv(density(s*exp(-s),0,p),x)")]
    [TestCase("x'=-9*conv(damped(shifted(uniform(0,p),0.1),0.2),x)")]
    [TestCase("x'=-2*conv(shifted(gamma(2.5,0.1),p),x)")]
    [TestCase("x'=-x-2*delay(x,p^2)")]
    [TestCase("init x=1; x'=1-0.2*x-0.8*delay(x,p*x)")]
    [TestCase("x'=-x-3*delay(x,p)+0.5*delay(x,7)")]
    [TestCase("x'=-x+2*delay(y,p); y'=-y-1.5*delay(x,p)")]
    [TestCase("x'=-x-2*delay(x+y,p); y'=-2*y-delay(x+y,p)")]
    public void The_criterion_applies_wherever_one_lag_moves(string equations)
    {
        var switches = Switches($"par p=1; {equations}", 0.05, 4.5);
        Assert.That(switches.Warnings, Is.Empty);
        Assert.That(Coefficient(switches, "n"), Is.Not.Empty.And.All.GreaterThanOrEqualTo(0));
    }

    [TestCase("x'=-2*conv(gamma(2.5,p),x)")]
    [TestCase("x'=-x-2*delay(x,p)-0.5*delay(x,2*p)")]
    [TestCase("x'=-x-2*delay(x,p)+y; y'=-y-0.5*delay(y,p)+0.1*x")]
    public void Without_the_form_switches_come_from_the_roots_and_have_no_n(string equations)
    {
        var switches = Switches($"par p=1; {equations}", 0.1, 3);
        Assert.That(switches.UsesCriterion, Is.False);
        Assert.That(switches.Warnings.Single(), Does.Contain("root tracking"));
        Assert.That(switches.Points[0].Solution.Coefficients.Names, Does.Contain("direction").And.Not.Contain("n"));
    }

    // Any switch that only one method finds, or to which they give different directions, is a warning.
    [Test]
    public void The_zeros_of_Sn_are_the_Hopf_points_of_root_tracking() => ForSeeds(65, random =>
    {
        string Decaying(double size) => Invariant($"({random.Between(-size, size)})*exp({-random.Between(0, 0.3)}*p)");
        var switches = Switches(
            Invariant($"par p=0; x'=y; y'={-random.Between(0.01, 1)}*y-({random.Between(1, 5)}+{Decaying(1)})*x") +
            $"+{Decaying(3)}*delay(x,p)+{Decaying(1.5)}*delay(y,p)", 0, 12);
        Assert.That(switches.Warnings, Is.Empty);
        int realCrossings = switches.Branch.BranchPoints.Count;
        int change = switches.Branch.Points[^1].Unstable - switches.Branch.Points[0].Unstable;
        Assert.That(change, Is.EqualTo(2 * Coefficient(switches, "direction").Sum()).Within(realCrossings));
    });
}
