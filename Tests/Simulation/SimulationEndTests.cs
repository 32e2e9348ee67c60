using static ContinuationKit.Tests.ExactSolutionTests;

namespace ContinuationKit.Tests;

public class SimulationEndTests
{
    [TestCase("init x=1; x'=x^2", SimulationEnd.BlowUp, 2, "blows up")]
    [TestCase("x'=exp(x)", SimulationEnd.BlowUp, 0.69314718056, "blows up")]
    [TestCase("x'=1/(t-1)", SimulationEnd.BlowUp, -0.69314718056, "blows up")]
    [TestCase("x(0)=0; x(t)=1+conv(uniform(0,5),5*x^2)", SimulationEnd.BlowUp, 2, "blows up")]
    [TestCase("x(t)=1/(t-1)", SimulationEnd.BlowUp, -2, "blows up")]
    [TestCase("x(t)=1/sqrt(abs(t-1))", SimulationEnd.BlowUp, 1.41421356237, "blows up")]
    [TestCase("init x=1; x'=-1; y'=delay(x,x)", SimulationEnd.NegativeDelay, 0.5, "delay x turns negative")]
    [TestCase("init x=1; x'=-1; y'=sqrt(x)", SimulationEnd.Undefined, 0.5, "equation of y")]
    [TestCase("init x=0.5; x'=0.5-flr(x)", SimulationEnd.Chattering, 0.75, "chatters")]
    [TestCase("x(t)=x^2+t/4", SimulationEnd.NoConvergence, 0.14644660941, "renewal")]
    public void A_solution_that_ends_at_time_one_says_why_and_keeps_what_came_before(
        string model, SimulationEnd end, double halfway, string words)
    {
        var trajectory = Parse(model).Simulate(3);
        Assert.That(trajectory.End, Is.EqualTo(end));
        Assert.That(trajectory.Until, Is.EqualTo(1).Within(1e-6));
        Assert.That(trajectory.Message, Does.Contain(words));
        Assert.That(trajectory.Warnings, Does.Contain(trajectory.Message));
        Assert.That(trajectory["x"].At(0.5), Is.EqualTo(halfway).Within(1e-8));
        Assert.Throws<InputException>(() => trajectory.At(1.1));
    }

    // The solution escapes along y = x, where x' = x, until x² is no longer a double.
    [Test]
    public void Growth_that_overflows_the_equations_is_a_blow_up(
        [Values("-1", "-0.5", "-0.03", "0.03")] string constant) => Assert.That(
        Parse($"init x=1; x'=y; y'={constant}-0.005*x+x^2-x*y").Simulate(1000, new() { MaxSteps = 2000 }).End,
        Is.EqualTo(SimulationEnd.BlowUp));

    [TestCase("x(t)=x+conv(exponential(1),x)", "does not determine 'x'")]
    [TestCase("par tau=0; x(t)=delay(x,tau)", "does not determine 'x'")]
    [TestCase("x(t)=y; y(t)=x", "does not determine")]
    [TestCase("x(t)=x^2+1", "does not determine 'x'")]
    [TestCase("x'=1/x", "no finite value at t = 0")]
    [TestCase("x(0)=exp(-2*t); x'=-conv(exponential(1),x)", "grows into the past")]
    public void A_model_that_cannot_start_is_bad_input(string model, string words) =>
        Assert.That(() => Parse(model).Simulate(1), Throws.TypeOf<InputException>().With.Message.Contains(words));

    [TestCase(-1, 1e-7)]
    [TestCase(double.PositiveInfinity, 1e-7)]
    [TestCase(1, 0)]
    [TestCase(1, double.NaN)]
    public void A_span_or_tolerance_out_of_range_is_bad_input(double until, double tolerance) =>
        Assert.Throws<InputException>(() => Parse("x'=1").Simulate(until, new() { Tolerance = tolerance }));

    [Test]
    public void A_span_of_zero_gives_the_initial_values() =>
        Assert.That(Complete("init x=2; x'=-x; aux y=3*delay(x,1)", 0).At(0)["y"], Is.EqualTo(6));

    [Test]
    public void The_step_limit_keeps_the_steps_taken()
    {
        var trajectory = Parse("init x=1; x'=y; y'=-x").Simulate(1000, new() { MaxSteps = 30 });
        Assert.That((trajectory.End, trajectory.Times.Count), Is.EqualTo((SimulationEnd.StepLimit, 31)));
        Assert.That(LargestError(trajectory, "x", Math.Cos), Is.LessThan(1e-7));
    }

    [Test]
    public void Cancelling_keeps_the_steps_taken()
    {
        using var source = new CancellationTokenSource();
        var options = new SimulationOptions { Cancellation = source.Token, Progress = new Canceller(source) };
        var trajectory = Parse("init x=1; x'=y; y'=-x").Simulate(1000, options);
        Assert.That(trajectory.End, Is.EqualTo(SimulationEnd.Cancelled));
        Assert.That(trajectory.Until, Is.InRange(100, 900));
        Assert.That(LargestError(trajectory, "x", Math.Cos), Is.LessThan(1e-7));
    }

    [Test]
    public void Chaos_is_simulated_with_a_warning()
    {
        var trajectory = Parse("init x=1; x'=10*(y-x); y'=28*x-y-x*z; z'=x*y-8*z/3").Simulate(60);
        Assert.That(trajectory.End, Is.EqualTo(SimulationEnd.Completed));
        Assert.That(trajectory.Warnings, Has.One.Contains("may exceed the tolerance"));
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<double>
    {
        public void Report(double value)
        {
            if (value > 0.2)
                source.Cancel();
        }
    }
}
