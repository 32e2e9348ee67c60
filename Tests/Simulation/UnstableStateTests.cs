using static ContinuationKit.Tests.ExactSolutionTests;

namespace ContinuationKit.Tests;

/// <summary>Solutions on, beside and through states that are unstable. In the models, a semicolon ends a line.</summary>
public class UnstableStateTests
{
    // With w = u + iv, w′ = (growth − |w|² + 100i) w. So 1/size obeys a linear equation.
    private const string Focus =
        "u=x-1; v=y-1; x'=(growth-u^2-v^2)*u-100*v; y'=(growth-u^2-v^2)*v+100*u; aux size=u^2+v^2";

    private static double DoubtedFrom(Trajectory trajectory)
    {
        var doubt = trajectory.Doubts.Single(doubt => doubt.Kind == DoubtKind.Inaccurate);
        Assert.That(doubt.Message, Does.Contain("unstable"));
        return doubt.Parameters["t"];
    }

    private static double Swing(Trajectory trajectory, string name, double from)
    {
        double[] values = [.. trajectory.Times.Where(time => time >= from).Select(trajectory[name].At)];
        return values.Max() - values.Min();
    }

    // The slow state turns unstable when 1e4 c passes 6e7 b, near t = 6. In 150 digits the blow-up comes at t = 16.36, and
    // rounding can only hasten it. The value is from Runge-Kutta in quadruple precision.
    [TestCase(1e-7)]
    [TestCase(1e-3)]
    public void Robertsons_reaction_with_a_delay_blows_up_at_a_time_that_rounding_decides(double tolerance)
    {
        var trajectory = Parse("init a=1; r=1e4*delay(b,0.03)*c; a'=r-0.04*a; b'=0.04*a-r-3e7*b^2; c'=3e7*b^2")
            .Simulate(1000, new() { Tolerance = tolerance });
        Assert.That(trajectory.End, Is.EqualTo(SimulationEnd.BlowUp));
        Assert.That(trajectory.Until, Is.InRange(8, 16.37));
        Assert.That(DoubtedFrom(trajectory), Is.InRange(8, trajectory.Until));
        Assert.That(trajectory.Warnings, Has.One.Contains("not the time of its end"));
        Assert.That(trajectory["b"].At(8), Is.EqualTo(1.7660517217e-5).Within(1e-5 * tolerance));
    }

    // 1/size obeys a linear equation. The disturbance is 0.1 exp(t²/2 − 10 t): below 1e-11 from t = 3 to t = 17.
    [Test]
    public void After_a_slow_passage_through_a_Hopf_point_the_cycle_has_its_size_and_no_known_phase()
    {
        var trajectory = Parse("init x=1.1, y=-1, m=-1; u=x-m^2; v=y-m; m'=0.1; x'=0.2*m+10*(m-u^2-v^2)*u-100*v; " +
            "y'=0.1+10*(m-u^2-v^2)*v+100*u; aux size=u^2+v^2").Simulate(30);
        Assert.That(trajectory["size"].At(30), Is.EqualTo(1.997493711).Within(1e-8));
        double from = DoubtedFrom(trajectory);
        Assert.That(from, Is.InRange(14, 17));
        Assert.That(trajectory["size"].At(from), Is.LessThan(Math.Pow(4e-7, 2)));
    }

    // |w| = 1e-6 exp(0.35 t² − 4 t) falls to 1e-11, where steps could damp it unseen, and is back at t = 80/7.
    [Test]
    public void A_disturbance_that_falls_below_the_tolerance_comes_back_on_time()
    {
        var trajectory = Complete($"init x=1.000001, y=1, growth=-4; growth'=0.7; {Focus}", 80.0 / 7);
        Assert.That(trajectory["size"].At(80.0 / 7), Is.EqualTo(1e-12).Within(1).Percent);
    }

    // The growth is near 20 for long enough to reach the cycle, whose size is then the growth.
    [Test]
    public void An_instability_that_comes_and_goes_is_not_stepped_over()
    {
        var trajectory = Parse($"init x=1.1, y=1; m'=1; d=(m-50)^2; growth=20-d/(1+d/30); {Focus}").Simulate(100);
        Assert.That(trajectory["size"].At(50), Is.EqualTo(20).Within(0.01));
        Assert.That(DoubtedFrom(trajectory), Is.InRange(42, 50));
    }

    // With u = x − rest, u′ = m u − u³, so u² tends to m − 1/(2m) − … The first is rounded onto its state, the second underflows,
    // and the third has its steps kept short by an oscillator.
    [TestCase("init x=1.5, m=-10; u=x-1", 30, 20)]
    [TestCase("init x=0.5, m=-50; u=x", 130, 80)]
    [TestCase("init x=1.5, m=-10, p=1; u=x-1; p'=10*q; q'=-10*p", 30, 20)]
    public void After_a_slow_passage_through_a_pitchfork_the_solution_is_on_a_branch(string start, double until, double m)
    {
        var trajectory = Parse($"{start}; m'=1; x'=m*u-u^3; aux size=u^2").Simulate(until);
        Assert.That(trajectory["size"].At(until), Is.EqualTo(m - 1 / (2 * m)).Within(1e-3));
        Assert.That(DoubtedFrom(trajectory), Is.InRange(until - m, until));
    }

    // u′ = u − u³ gives u = 1/√(1 + (1/u₀² − 1) e^(−2t)).
    [TestCase(1, 1e-6)]
    [TestCase(0, 1e-30)]
    public void A_start_beside_an_unstable_state_that_keeps_its_digits_leaves_on_time(int rest, double offset)
    {
        var trajectory = Complete(FormattableString.Invariant($"init x={rest + offset:R}; u=x-{rest}; x'=u-u^3"), 100);
        double Exact(double t) => rest + 1 / Math.Sqrt(1 + (1 / (offset * offset) - 1) * Math.Exp(-2 * t));
        Assert.That(LargestError(trajectory, "x", Exact), Is.LessThan(1e-7));
    }

    [Test]
    public void A_start_within_rounding_of_an_unstable_focus_reaches_the_cycle_with_a_doubt()
    {
        var trajectory = Parse($"init x=1.00000000000001, y=1; growth=10; {Focus}").Simulate(6);
        Assert.That(trajectory["size"].At(6), Is.EqualTo(10).Within(1e-6));
        Assert.That(DoubtedFrom(trajectory), Is.LessThan(Math.Log(1e-7 / 1e-16) / 10 + 0.2));
    }

    // x = 1 turns unstable at r = π/2 for a lag of 1, at r = π²/4 for uniform(0, 2), and in the renewal equation at
    // r = 1 + 2π/√27.
    [TestCase("init r=1; r'=0.002; x'=r*x*(1-delay(x,1))", 285, 650)]
    [TestCase("init r=1; r'=0.002; x'=r*x*(1-delay(x,2*x/(1+x)))", 285, 650)]
    [TestCase("init r=1; r'=0.004; x'=r*x*(1-conv(uniform(0,2),x))", 366, 800)]
    [TestCase("init r=1.2; r'=0.002; x(t)=conv(uniform(1,2),x*exp(r*(1-x)))", 504, 800)]
    public void With_any_memory_a_slow_passage_ends_in_oscillation(string model, double hopf, double until)
    {
        var trajectory = Parse($"init x=1.1; {model}").Simulate(until);
        Assert.That(Swing(trajectory, "x", until - 10), Is.GreaterThan(0.1));
        Assert.That(DoubtedFrom(trajectory), Is.InRange(hopf, until));
    }

    // W = 1 − 27/(8b) turns unstable at b = 135/4, where the gain 2 − 8b/27 of its three equal stages is −8.
    [Test]
    public void A_population_leaves_an_equilibrium_that_has_turned_unstable()
    {
        var trajectory = Parse("population rho; init rho=0.5, b=6; b'=0.05; W=total(rho,4*age^2*exp(-2*age)); death(rho)=1; " +
            "births(rho)=b*pos(1-W)*W; aux load=W").Simulate(850);
        Assert.That(Swing(trajectory, "load", 845), Is.GreaterThan(0.01));
        Assert.That(DoubtedFrom(trajectory), Is.InRange(555, 850));
    }

    // A chain of focuses with diffusion. Its uniform mode is a single focus, and the others decay faster.
    [Test]
    public void A_large_system_leaves_a_state_that_has_turned_unstable()
    {
        var trajectory = Parse("init m=-10; m'=1; init x[1..30]=1.1; init y[1..30]=1; x0=x1; x31=x30; y0=y1; y31=y30; " +
            "g[1..30]=m-(x[j]-1)^2-(y[j]-1)^2; x[1..30]'=1e3*(x[j-1]-2*x[j]+x[j+1])+g[j]*(x[j]-1)-20*(y[j]-1); " +
            "y[1..30]'=1e3*(y[j-1]-2*y[j]+y[j+1])+g[j]*(y[j]-1)+20*(x[j]-1); aux size=(x7-1)^2+(y7-1)^2").Simulate(22);
        Assert.That(trajectory["size"].At(22), Is.EqualTo(12 - 1.0 / 24).Within(1e-3));
        Assert.That(DoubtedFrom(trajectory), Is.InRange(10, 20));
    }

    // The values are from Runge-Kutta in quadruple precision. The models are FitzHugh and Nagumo's with a rising current, a laser
    // with a rising pump, and the Brusselator.
    [TestCase("x'=-x*(x-0.2)*(x-1)-w+0.05+5e-4*t; w'=0.05*(x-0.4*w)", 1200, 0.17819295953)]
    [TestCase("init x=0.01, d=0.2; x'=x*(d-1); d'=0.1*(0.2+1e-3*t-d*(1+x))", 1650, 0.97212881322)]
    [TestCase("init x=1.1, y=1.5; B=1.5+0.01*t; x'=1-(B+1)*x+x^2*y; y'=B*x-x^2*y", 150, 0.51968778136)]
    public void A_passage_that_rounding_does_not_decide_is_right_and_has_no_doubt(string model, double until, double x) =>
        Assert.That(Complete(model, until)["x"].At(until), Is.EqualTo(x).Within(1e-7));

    [TestCase("init y=1; x'=1000*x*(1-x); y'=2-y-x*y", 0)]
    [TestCase("init x=1; x'=1000*(x-1)", 1)]
    [TestCase("init x=1; x'=2*x*(1-delay(x,1))", 1)]
    [TestCase("init x=1; x'=8*x*(1-conv(gamma(2.5,0.4),x))", 1)]
    [TestCase("init x=1; x(t)=conv(uniform(1,2),x*exp(8*(1-x)))", 1)]
    [TestCase("population rho; init rho=0; P=total(rho,1); death(rho)=1+P; births(rho)=22*P; aux x=P", 0)]
    public void A_solution_exactly_on_an_unstable_state_stays_there_with_long_steps(string model, double x)
    {
        var trajectory = Complete(model, 1e5);
        Assert.That(trajectory["x"].At(1e5), Is.EqualTo(x));
        Assert.That(trajectory.Times, Has.Count.LessThan(100));
    }

    [Test]
    public void A_state_that_a_switch_has_stopped_is_not_shaken_off_its_threshold() =>
        Assert.That(Complete("x'=if(x<1)then(1)else(0); y'=heav(x-1)-y", 50)["x"].At(50), Is.EqualTo(1).Within(1e-9));

    // On one plateau the gain of the lag is above 1, but over a period it is below. Resolving its roots would take 12,000 steps.
    [Test]
    public void A_stable_square_wave_keeps_long_steps_on_its_plateaus() =>
        Assert.That(Complete("init x=0.5; d=delay(x,1); x'=1000*(3.2*d*(1-d)-x)", 30).Times, Has.Count.LessThan(3000));

    [Test]
    public void Settling_goes_on_past_a_Hopf_point_and_a_pitchfork()
    {
        static Attractor Settle(string model) => Attractor.Settle(Parse(model), LinearAlgebra.Managed, default);

        var orbit = Settle($"init x=1.1, y=1, growth=-100; {Focus}; growth'=0.5*(20-growth)");
        Assert.That((orbit as Attractor.Periodic)?.Period, Is.EqualTo(Math.Tau / 100).Within(1e-6));
        var rest = Settle("init x=1.5, m=-10; u=x-1; x'=m*u-u^3; m'=0.01*(1-m)");
        Assert.That(Math.Abs(((Attractor.Steady)rest).State[0] - 1), Is.EqualTo(1).Within(1e-6));
    }

    [TestCase("x'=x-x^3")]
    [TestCase("init x=1; x'=2*x*(1-delay(x,1))")]
    public void Rest_on_an_unstable_state_is_not_settled(string model) =>
        Assert.That((Attractor.Settle(Parse(model), LinearAlgebra.Managed, default) as Attractor.Unsettled)?.Reason,
            Does.Contain("unstable"));
}
