using static ContinuationKit.Tests.ExactSolutionTests;
using static ContinuationKit.Terms;

namespace ContinuationKit.Tests;

/// <summary>Independent routes to one solution, and how error and cost scale.</summary>
public class SimulationLawTests
{
    private static Model Logistic(double rate, Kernel kernel) => Model.Define("logistic", m =>
    {
        var x = m.State("x", 0.5);
        m.Rate(x, rate * x * (1 - Conv(kernel, x)));
    });

    [Test]
    public void An_Erlang_kernel_acts_as_its_chain_of_ODEs_both_by_its_filter_and_by_its_density([Range(1, 4)] int seed)
    {
        var random = new Random(seed);
        int shape = 1 + seed;
        double rate = 1 + 3 * random.NextDouble(), scale = (0.5 + random.NextDouble()) / shape;
        var chain = Model.Define("chain", m =>
        {
            Expr x = m.State("x", 0.5), last = x;
            for (int j = 0; j < shape; j++)
            {
                var stage = m.State($"y{j}", 0.5);
                m.Rate(stage, (last - stage) / scale);
                last = stage;
            }
            m.Rate(x, rate * x * (1 - last));
        }).Simulate(30);

        // A shape that is not quite whole has no filter.
        foreach (double excess in new[] { 0, 1e-11 })
        {
            var model = Logistic(rate, Kernel.Gamma(shape + excess, scale));
            Assert.That(model.Equations.Bind(model.P)[0].Filter is null, Is.EqualTo(excess > 0));
            Assert.That(LargestError(model.Simulate(30), "x", chain["x"].At), Is.LessThan(1e-7));
        }
    }

    [Test]
    public void A_uniform_kernel_acts_as_the_difference_of_two_lags()
    {
        var lags = Complete("init x=0.5, z=0.5; x'=2*x*(1-z); z'=delay(x,0.5)-delay(x,1.5)", 60);
        Assert.That(LargestError(Logistic(2, Kernel.Uniform(0.5, 1.5)).Simulate(60), "x", lags["x"].At), Is.LessThan(1e-7));
    }

    [Test]
    public void A_population_that_falls_below_1e_minus_19_recovers_when_its_logarithm_says()
    {
        var logarithm = Complete("u(0)=ln(0.5); u'=4*(1-exp(delay(u,1))); aux x=exp(u)", 60);
        var population = Complete("init x=0.5; x'=4*x*(1-delay(x,1))", 60);
        Assert.That(population.Times.Min(population["x"].At), Is.LessThan(1e-19));
        Assert.That(LargestError(population, "x", logarithm["x"].At), Is.LessThan(1e-7 * 20));
    }

    [Test]
    public void The_error_stays_below_the_tolerance([Values(1e-3, 1e-5, 1e-7, 1e-9, 1e-11)] double tolerance)
    {
        var trajectory = Parse("x(0)=cos(t); x'=-delay(x,pi/2)").Simulate(40, new() { Tolerance = tolerance });
        Assert.That(trajectory.Warnings, Is.Empty);
        Assert.That(LargestError(trajectory, "x", Math.Cos), Is.LessThan(tolerance));
    }

    [Test]
    public void The_error_between_the_steps_is_of_order_eight()
    {
        var model = Parse("init x=1; x'=y; y'=-x");
        var coarse = model.Simulate(300, new() { Tolerance = 1e-5 });
        var fine = model.Simulate(300, new() { Tolerance = 1e-9 });
        double gain = LargestError(coarse, "x", Math.Cos) / LargestError(fine, "x", Math.Cos);
        Assert.That(Math.Log(gain) / Math.Log((double)fine.Times.Count / coarse.Times.Count), Is.EqualTo(8).Within(0.7));
    }

    // The jump at 0 returns after every lag, halved. Then x = Im e^(it) / (1 − e^(−iτ)/2).
    [Test]
    public void Steps_outgrow_a_short_lag_once_its_echoes_have_faded()
    {
        var trajectory = Complete("init x=1; x(t)=delay(x,0.001)/2+sin(t)", 20);
        var exact = Complex.Exp(new(0, 20)) / (1 - Complex.Exp(new(0, -0.001)) / 2);
        Assert.That(trajectory["x"].At(20), Is.EqualTo(exact.Imaginary).Within(1e-7));
        Assert.That(trajectory.Times, Has.Count.LessThan(500));
    }

    [TestCase("gamma(2.5,0.4)")]
    [TestCase("uniform(1,20)")]
    public void Ten_times_the_span_is_at_most_thirteen_times_the_work(string kernel) =>
        Assert.That(Work(kernel, 4000) / Work(kernel, 400), Is.InRange(5, 13));

    // This tail reaches past 1e5, so every step sees all earlier ones: summed one by one, the work per unit of time would
    // grow fourfold with each fourfold span. Merged into blocks, it grows by the same amount each time.
    [Test]
    public void With_a_heavy_tail_the_work_per_unit_of_time_grows_only_by_the_logarithm()
    {
        double[] work = Array.ConvertAll([200.0, 800, 3200], until => Work("lognormal(0,1.5)", until) / until);
        Assert.That(work[2] - work[1], Is.LessThan(1.3 * (work[1] - work[0])));
    }

    private static double Work(string kernel, double until)
    {
        var integrator = new Integrator(Parse($"x'=sin(t)-x-conv({kernel},x)/2"), until, new(1e-7), LinearAlgebra.Managed);
        integrator.Advance(int.MaxValue, default);
        return integrator.Past.Convolutions[0]!.Work;
    }
}
