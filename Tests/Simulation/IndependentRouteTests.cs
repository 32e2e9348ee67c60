using static ContinuationKit.Tests.Written;

namespace ContinuationKit.Tests;

/// <summary>Two independent routes to one result, on random models.</summary>
public class IndependentRouteTests
{
    // Just past a Hopf point the leading multiplier is real and far larger than the next, so peaks approach at its rate.
    [TestCase("delay(x, {0})")]
    [TestCase("conv(gamma(4 + {0}, 0.2), x)")]
    [TestCase("conv(uniform(0.5, 0.5 + {0}), x)")]
    public void A_simulation_nears_a_stable_orbit_at_the_rate_of_its_multiplier(string memory) => ForSeeds(2, random =>
    {
        string term = memory.Replace("{0}", Invariant($"{random.Between(0.8, 1.3)}"), StringComparison.Ordinal);
        var model = Model.Parse(Invariant($"par p=0.5\ninit x=1\nx' = p*x*(1 - {term} - {random.Between(0, 0.1)}*x)"));
        var hopf = model.FindEquilibrium().Continue(new("p", 0.5, 5)).HopfPoints[0];
        double p = hopf.Parameters["p"] * random.Between(1.06, 1.1);
        var orbit = (Orbit)hopf.ContinueOrbits(new("p", 0.5, 1.01 * p), new() { Tolerance = 1e-10 }).At("p", p).Single();
        double multiplier = orbit.Multipliers[0].Real;
        Assert.That(orbit.IsStable && orbit.Multipliers[0].Imaginary == 0);

        int turns = (int)(Math.Log(1e-5) / Math.Log(multiplier));
        var x = model.With("p", p).WithInitial("x", orbit["x"].Max)
            .Simulate((turns + 3) * orbit.Period, new() { Tolerance = 1e-9 })["x"];
        var early = Peak(x, turns / 2 * orbit.Period, orbit.Period);
        var last = Peak(x, turns * orbit.Period, orbit.Period);
        var next = Peak(x, early.Time + orbit.Period / 2, orbit.Period);
        Assert.That((next.Height - orbit["x"].Max) / (early.Height - orbit["x"].Max), Is.EqualTo(multiplier).Within(2e-3));
        Assert.That(last.Height, Is.EqualTo(orbit["x"].Max).Within(1e-5));
        Assert.That(Peak(x, last.Time + orbit.Period / 2, orbit.Period).Time - last.Time, Is.EqualTo(orbit.Period).Within(1e-4));
    });

    // The survival under the death rate d + ka is exp(−da − ka²/2).
    [Test]
    public void A_population_has_the_Hopf_point_and_the_orbit_of_its_renewal_equation() => ForSeeds(2, random =>
    {
        var (d, k, n) = (random.Between(0.05, 0.3), random.Between(0.02, 0.1), random.Next(5, 8));
        string Weight(string age) => Invariant($"({age}/{n})^{n}*exp({n} - {age})");
        string survival = Invariant($"exp(-{d}*s - {k}*s^2/2)");
        double[] Results(string equations) => NearHopf(Model.Parse($"par p=100\ninit B=10\n{equations}"), new("p", 5, 2000));

        Assert.That(
            Results(Invariant($"population B\nW = total(B, {Weight("age")})\ndeath(B) = {d} + {k}*age\nbirths(B) = p*W*exp(-W)")),
            Is.EqualTo(Results($"W = conv(density({Weight("s")}*{survival}, 0, inf), B)\nB(t) = p*W*exp(-W)"))
                .Within(1e-4).Percent);
    });

    [Test]
    public void A_written_density_has_the_Hopf_point_and_the_orbit_of_the_named_kernel() => ForSeeds(2, random =>
    {
        string parameters = Invariant($"par p=1, k={random.Between(2.5, 6)}, c={random.Between(0.2, 0.5)}");
        double[] Results(string kernel) =>
            NearHopf(Model.Parse($"{parameters}\ninit B=1\nB' = p*B*(1 - conv({kernel}, B))"), new("p", 0.3, 8));

        Assert.That(Results("density(s^(k - 1)*exp(-s/c - lgamma(k))/c^k, 0, inf)"),
            Is.EqualTo(Results("gamma(k, c)")).Within(1e-4).Percent);
    });

    // The first Hopf point, and the orbit a fifth beyond it.
    private static double[] NearHopf(Model model, ParameterRange range)
    {
        var hopf = model.FindEquilibrium().Continue(range).HopfPoints[0];
        double p = 1.2 * hopf.Parameters["p"];
        var orbit = (Orbit)hopf.ContinueOrbits(new("p", range.Low, 1.01 * p)).At("p", p).Single();
        return [p, hopf.Omega, orbit.Period, orbit["B"].Max, orbit.Multipliers[0].Magnitude];
    }

    // The greatest of 64 samples, polished by parabolas.
    private static (double Time, double Height) Peak(TimeCourse x, double from, double length)
    {
        double time = Enumerable.Range(0, 64).Select(i => from + length * i / 64).MaxBy(x.At), h = 1e-4 * length;
        for (int i = 0; i < 4; i++)
            time -= h / 2 * (x.At(time + h) - x.At(time - h)) / (x.At(time + h) - 2 * x.At(time) + x.At(time - h));
        return (time, x.At(time));
    }
}
