using static ContinuationKit.Tests.ExactSolutionTests;

namespace ContinuationKit.Tests;

/// <summary>Simulations that go on from an equilibrium, an orbit or another simulation.</summary>
public class StartTests : ScratchFixture
{
    private const string Moments = "par b=22,d=1,k=2; population rho; init rho=9; W=total(rho,4*age^2*exp(-k*age));" +
        "death(rho)=d+0.2*W; births(rho)=b*exp(-2*W)*W; aux size=total(rho,1);";

    private const string Renewal = "par b=9,d=0.4; population rho; init rho=9; W=total(rho,age^2*exp(-age));" +
        "death(rho)=0.2+d*age; births(rho)=b*W/(1+W); aux size=total(rho,1);";

    // The state y stays 1. As a factor of the death rate it makes the ages need a mesh.
    private const string Maturing = "par m=1,c=2; population rho; init rho=9; W=total(rho,heav(age-m)*exp(-age));" +
        "init y=1; y'=1-y; births(rho)=30*W/(1+W); aux adults=W; death(rho)=0.5+c*exp(-3*age)";

    [TestCase("init x=0.5; x'=1.8*x*(1-delay(x,1))")]
    [TestCase("init x=0.5; x'=3.5*x*(1-conv(gamma(2.5,0.4),x))")]
    [TestCase("init x=0.5; x'=6*x*(1-conv(lognormal(0,0.8),x))")]
    [TestCase("init x=0.5; x'=2*x*(1-delay(x,0.8+0.1*x))")]
    [TestCase("init x=0.5; x'=2.2*x*(1-conv(uniform(0,1),delay(x,0.5)*delay(x,0.3)^0.1))")]
    [TestCase("init x=0.5; x(t)=15*conv(uniform(1,3),x*exp(-x))")]
    [TestCase("init x=2,y=0; x'=y; y'=3*(1-x^2)*y-x")]
    public void A_simulation_from_a_stable_orbit_stays_on_it(string lines)
    {
        var orbit = Parse(lines).FindOrbit(new() { Tolerance = 1e-9 });
        var trajectory = orbit.AsStart(0.7).Simulate(2 * orbit.Period);
        Assert.That(trajectory.Warnings, Is.Empty);
        Assert.That(LargestError(trajectory, "x", t => orbit["x"].At(0.7 + t)), Is.LessThan(1e-6 * orbit.Max["x"]));
    }

    // The response of a linear filter is known, and its kernel reaches over 30,000 periods.
    [Test]
    public void A_heavy_tail_feels_all_the_past_of_an_orbit()
    {
        var orbit = Parse("forcing 2*pi; x'=2+cos(t)-x-conv(lognormal(0,1.6),x)/2").FindResponse();
        var trajectory = orbit.AsStart(1).Simulate(10);
        Assert.That(trajectory.Warnings, Is.Empty);
        Assert.That(LargestError(trajectory, "x", t => orbit["x"].At(1 + t)), Is.LessThan(1e-6));
    }

    // u = x − 1 has u = 0 before the kick and u′ = −u(t − 1).
    [Test]
    public void A_kick_leaves_the_past_as_it_was()
    {
        var rest = Parse("init x=3; x'=1-delay(x,1)").FindEquilibrium();
        var trajectory = rest.AsStart().Kick("x", 0.25).Kick("x", 0.25).Simulate(3);
        double Exact(double t) => 1 + 0.5 * (1 - Math.Max(t - 1, 0) + Math.Pow(Math.Max(t - 2, 0), 2) / 2);
        Assert.That(LargestError(trajectory, "x", Exact), Is.LessThan(1e-9));
        Assert.That(rest.AsStart().KickTo("x", 1.5).Simulate(3).At(3)["x"], Is.EqualTo(Exact(3)).Within(1e-9));
    }

    [TestCase("x(0)=cos(3*t); init x=2; x'=-delay(x,1.3)+0.3*conv(gamma(1.5,1),sin(x))", 0.6)]
    [TestCase("x(0)=cos(3*t); init x=2; x'=-delay(x,1.3)+0.3*conv(gamma(2,1),sin(x))", 4)]
    [TestCase("init x=1; x(t)=0.4*delay(x,1)+conv(uniform(0.5,2),cos(x))", 1.7)]
    [TestCase("init x=1; x'=-x+cos(t)*delay(x*sin(2*t),1+0.3*sin(t))", 2.2)]
    [TestCase("init x=1; x'=-sign(delay(x,1))-0.1*delay(heav(x-0.3),0.7)", 2.2)]
    [TestCase("init x=1; x'=sin(t)-x^3", 2.2)]
    [TestCase(Moments + "aux x=W", 1.1)]
    [TestCase(Renewal + "aux x=W", 1.1)]
    public void A_simulation_in_three_parts_is_the_whole_one(string lines, double part)
    {
        var whole = Complete(lines, 2 * part + 3);
        var last = Complete(lines, part + 1).AsStart(part).Simulate(part).AsStart().Simulate(3);
        Assert.That(last.Warnings, Is.Empty);
        Assert.That(last.At(2.71)["x"], Is.EqualTo(whole["x"].At(2 * part + 2.71)).Within(3e-7));
    }

    // Each is compared with the model in which the parameter is a step in t.
    [TestCase("init S=0.9,I=0.1; F=k*S*I; S'=-F+0.1*(1-S); I'=F-delay(F,2); aux x=I")]
    [TestCase("init x=1; x'=1-k*x*conv(gamma(2.5,1),k*x)")]
    public void A_new_parameter_value_holds_from_the_start_on_and_not_in_the_past(string lines)
    {
        var whole = Complete("k=0.8+0.5*heav(t-3);" + lines, 8);
        var later = Complete("par k=0.8;" + lines, 3).AsStart().With("k", 1.3).Simulate(5);
        Assert.That(LargestError(later, "x", t => whole["x"].At(3 + t)), Is.LessThan(3e-7));
    }

    // The steady density is B e^(−∫μ), which another model is given as its initial one.
    [TestCase(Renewal, "d", 0.1, "exp(-0.2*age-0.2*age^2)", "size")]
    [TestCase(Renewal, "d", 0.9, "exp(-0.2*age-0.2*age^2)", "size")]
    [TestCase(Moments + "aux w=W", "k", 1.5, "exp(-(1+0.2*W0)*age)", "w")]
    [TestCase(Maturing, "m", 1.3, "exp(-0.5*age-2/3*(1-exp(-3*age)))", "adults")]
    public void A_population_keeps_its_density_when_a_parameter_changes(
        string lines, string parameter, double value, string survival, string total)
    {
        var rest = Parse(lines).FindEquilibrium();
        string density = FormattableString.Invariant($"rho(0)={rest["rho"]}*{survival.Replace("W0", $"{rest[total]:R}")}");
        var loose = new SimulationOptions { Tolerance = 1e-5 };
        var expected = Parse(lines.Replace("init rho=9", density)).With(parameter, value).Simulate(0.8, loose);
        var changed = rest.AsStart().With(parameter, value).Simulate(0.8, loose);
        Assert.That(LargestError(changed, total, expected[total].At), Is.LessThan(1e-5 * rest[total]));
        Assert.That(changed.AgeDensity("rho", 0.5, 2), Is.EqualTo(expected.AgeDensity("rho", 0.5, 2)).Within(1e-3).Percent);
    }

    // The same population as a renewal equation has no elements.
    [Test]
    public void Cohorts_are_shared_out_anew_when_the_edge_of_their_element_moves()
    {
        static double Adults(string lines) => Parse(lines).FindEquilibrium().AsStart().With("m", 1.3).Simulate(0).At(0)["adults"];
        Assert.That(Adults(Maturing + "*y"), Is.EqualTo(Adults(Maturing)).Within(1e-7));
    }

    [Test]
    public void A_population_on_a_mesh_of_ages_stays_at_its_equilibrium_on_every_finer_mesh()
    {
        var rest = Parse(Maturing + "*y").FindEquilibrium();
        var trajectory = rest.AsStart().Simulate(5);
        Assert.That(rest["adults"], Is.GreaterThan(1));
        Assert.That(trajectory.Warnings, Is.Empty);
        Assert.That(trajectory.Solved.Equations.Size, Is.GreaterThan(rest.X.Length));
        Assert.That(LargestError(trajectory.AsStart().Simulate(2), "adults", _ => rest["adults"]), Is.LessThan(1e-6));
    }

    // The births after one newborn have the transform 8/((λ + 2)² − 8). The factor y = 0 makes the population its moments, or a
    // mesh of ages.
    [TestCase("1")]
    [TestCase("1+y")]
    [TestCase("1+y*exp(-age)")]
    public void A_kick_to_a_population_is_a_cohort_of_newborn(string death)
    {
        var empty = Parse($"population rho; y'=-y; births(rho)=8*total(rho,age*exp(-age)); death(rho)={death}").FindEquilibrium();
        var later = empty.AsStart().Kick("rho", 0.5).Simulate(0.7).AsStart().Simulate(2);
        static double Births(double t) => 0.5 * Math.Sqrt(8) * Math.Exp(-2 * t) * Math.Sinh(Math.Sqrt(8) * t);
        Assert.That(later.Warnings, Is.Empty);
        Assert.That(LargestError(later, "rho", t => Births(0.7 + t)), Is.LessThan(1e-7 * Births(2.7)));
    }

    // x = 1 on (1, 2), and (t − 2)/2 on (2, 3); and y = 2 + ∫x. The second part starts before the impulse has been felt.
    [Test]
    public void An_impulse_passes_the_jumps_of_a_kernel_and_makes_its_integral_jump()
    {
        var rest = Parse("x(t)=conv(density(1,1,2),x)*0.5; y'=x").Simulate(0).AsStart();
        var later = rest.Kick("x", 2).Simulate(0.4).AsStart().Simulate(2.6);
        Assert.That(later.Warnings, Is.Empty);
        double[] values = [later["x"].At(0.59), later["x"].At(0.61), later["x"].At(2.1), later["y"].At(2.6)];
        double[] exact = [0, 1, 0.25, 3.25];
        Assert.That(values, Is.EqualTo(exact).Within(1e-9));
    }

    // The adjoint is an independent route. An advance by s changes the births by s times their slope.
    [Test]
    public void A_few_more_newborn_advance_a_cycle_by_its_phase_response()
    {
        const double Kick = 1e-3, H = 1e-4;
        var orbit = Parse("population rho; init rho=3; W=total(rho,10*age^6*exp(-3*age)); death(rho)=1+0.1*age;" +
            "births(rho)=300*exp(-W)*W").FindOrbit();
        double time = orbit["rho"].TimeOfMax + 0.3, slope = (orbit["rho"].At(time + H) - orbit["rho"].At(time - H)) / (2 * H);
        double until = 20 * orbit.Period;
        double After(double kick) => orbit.AsStart(time).Kick("rho", kick).Simulate(until)["rho"].At(until);
        Assert.That((After(Kick) - After(-Kick)) / (2 * Kick * slope),
            Is.EqualTo(orbit.PhaseResponse().At(time)["rho"]).Within(0.1).Percent);
    }

    [Test]
    public void A_start_on_an_unstable_solution_needs_a_kick_and_its_doubt_is_passed_on()
    {
        var start = Parse("init x=1; x'=2*x*(1-delay(x,1))").FindEquilibrium().AsStart();
        Assert.That(start.Simulate(1).Warnings, Has.One.Contains("no kick"));
        Assert.That(start.Simulate(1).AsStart().Simulate(1).AsStart().Simulate(1).Warnings, Has.One.Contains("no kick"));
        Assert.That(start.Kick("x", 0.01).Simulate(1).Warnings, Is.Empty);
    }

    [TestCase("y", 1, "a delay would bring it back")]
    [TestCase("u", 1, "enters nonlinearly")]
    [TestCase("both", 1, "aux quantity")]
    [TestCase("xx", 1, "unknown state")]
    [TestCase("x", -2, "nonnegative")]
    [TestCase("x", double.NaN, "finite")]
    public void A_kick_that_means_nothing_says_why(string state, double amount, string cause)
    {
        var start = Parse("nonnegative x; init x=1; x'=1-x; y(t)=delay(y,1)/2; u(t)=conv(uniform(0,1),u^2); aux both=x+y")
            .FindEquilibrium().AsStart();
        Assert.That(() => start.Kick(state, amount), Throws.TypeOf<InputException>().With.Message.Contains(cause));
    }

    [TestCase("par d=1; forcing 2; init x=1; x'=cos(pi*t)-d*delay(x,0.5)-conv(gamma(1.5,1),x)/4")]
    [TestCase("par d=1; forcing 2; init x=1; x'=cos(pi*t)-d*x")]
    [TestCase(Moments + "init x=1; forcing 2; x'=cos(pi*t)+W-x")]
    public void A_saved_simulation_keeps_its_past_and_its_clock(string lines)
    {
        var model = Parse(lines).With("d", 1.2);
        var trajectory = model.FindResponse().AsStart(0.3).Kick("x", 0.1).Simulate(0.2).AsStart().With("d", 1.4).Simulate(0.2);
        trajectory.Save(folder["run.json"]);
        var loaded = SavedRun.Load<Trajectory>(folder["run.json"]);
        Assert.That(loaded.Start!.ToString(), Is.EqualTo("an earlier simulation at t = 0.5, with d changed from 1.2 to 1.4"));
        Assert.That(loaded.At(0.1), Is.EqualTo(trajectory.At(0.1)));
        Assert.That(loaded.AsStart().Simulate(1).At(1), Is.EqualTo(trajectory.AsStart().Simulate(1).At(1)));
    }
}
