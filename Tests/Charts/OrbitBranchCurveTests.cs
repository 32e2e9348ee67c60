using CsCheck;

namespace ContinuationKit.Tests;

[Parallelizable(ParallelScope.Children)]
public class OrbitBranchCurveTests
{
    // The cycle has x² + y² = p, so the mean of x² is p/2, and the invader's growth rate is p/2 − q. Its own memory has the mass
    // 1.
    [TestCase("z")]
    [TestCase("delay(z, 0.7)")]
    [TestCase("conv(gamma(1.5, 0.4), z)")]
    public void A_species_invades_a_cycle_where_its_mean_growth_rate_vanishes(string crowding)
    {
        var model = Model.Parse($"""
            par p=-0.2, q=0.3
            nonnegative z
            g = p - x^2 - y^2 - z
            x' = g*x - y
            y' = g*y + x
            z' = z*(conv(uniform(0.2, 1), x^2) - q - {crowding})
            """);
        ParameterRange p = new("p", -0.2, 1), q = new("q", 0.1, 0.45);
        var curve = model.FindEquilibrium().Continue(p).HopfPoints[0].ContinueOrbits(p).SpecialPoints
            .OfType<OrbitBranchPoint>().Single().ContinueCurve(p, q);
        Assert.That((curve.Kind, curve.Warnings.Count), Is.EqualTo((BranchKind.OrbitBranchCurve, 0)));
        Assert.That(curve.Points.Select(orbit => orbit.Parameters["p"] - 2 * orbit.Parameters["q"]), Is.All.Zero.Within(1e-7));
        Assert.That(new[] { curve.Start.Reason, curve.End.Reason }, Is.All.EqualTo(BranchEnd.Range));
    }

    [Test]
    public void A_simulation_dies_out_on_just_one_side_of_random_points_of_a_seasonal_threshold()
    {
        var model = Model.Load(Path.Combine(CaseRun.Root, "global", "seasonal-blowflies.ode"));
        var curve = model.Chart(new("b", 0.5, 2), new("e", 0, 1)).Curves(BranchKind.OrbitBranchCurve).Single();
        Gen.Double[0, 1].ForAll(e =>
        {
            var threshold = curve.At("e", e).Single();
            double Growth(double shift)
            {
                var run = threshold.Model.With("b", threshold.Parameters["b"] + shift).WithInitial("x", 1e-8).Simulate(120);
                return run["x"].At(120) / run["x"].At(80);
            }

            Assert.That(Growth(-1e-5), Is.LessThan(1));
            Assert.That(Growth(1e-5), Is.GreaterThan(1));
        }, draws: 3);
    }

    [Test]
    public void Scans_meet_the_broken_symmetry_of_Duffings_oscillator_at_random_points_of_its_curve()
    {
        var model = Model.Parse("par F=1, k=0.2\nforcing 2*pi\nx' = y\ny' = -k*y - x^3 + F*cos(t)");
        ParameterRange force = new("F", 1, 4), damping = new("k", 0.1, 0.3);
        var curve = model.FindResponse().Continue(force).SpecialPoints.OfType<OrbitBranchPoint>().First()
            .ContinueCurve(force, damping);
        Assert.That(curve.Kind, Is.EqualTo(BranchKind.OrbitBranchCurve));
        Gen.Double[0.1, 0.3].ForAll(k =>
        {
            var met = model.With("k", k).FindResponse().Continue(force).SpecialPoints.OfType<OrbitBranchPoint>().First();
            Assert.That(curve.At("k", k).Single().Parameters["F"], Is.EqualTo(met.Parameters["F"]).Within(1e-6));
        }, draws: 3);
    }

    // With w′ = h + pw − w³ beside the forced u, the folds lie on 27h² = 4p³.
    [Test]
    public void A_parameter_that_breaks_the_symmetry_gives_a_curve_of_folds()
    {
        var model = Model.Parse("par p=-0.5, h=0\nforcing 2*pi\nu' = cos(t) - u\nw' = h + p*w - w^3");
        ParameterRange p = new("p", -0.5, 0.4), h = new("h", -0.2, 0.2);
        var curve = model.FindResponse().Continue(p).SpecialPoints.OfType<OrbitBranchPoint>().Single().ContinueCurve(p, h);
        Assert.That(curve.Kind, Is.EqualTo(BranchKind.OrbitFoldCurve));
        Assert.That(
            curve.Points.Select(orbit => 27 * Math.Pow(orbit.Parameters["h"], 2) - 4 * Math.Pow(orbit.Parameters["p"], 3)),
            Is.All.Zero.Within(1e-7));
        Assert.That(new[] { curve.Points[0], curve.Points[^1] }.Select(orbit => orbit.Parameters["p"]), Is.All.EqualTo(0.4));
    }
}
