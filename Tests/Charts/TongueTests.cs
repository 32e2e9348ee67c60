using CsCheck;

namespace ContinuationKit.Tests;

[Parallelizable(ParallelScope.Children)]
public class TongueTests
{
    private static readonly ParameterRange M = new("m", -0.05, 0.12), W = new("w", 0.37, 0.43);

    private static readonly Lazy<ResonancePoint> TwoToFive = new(() => Case("tongue").FindResponse().Continue(M).TorusPoints[0]
        .ContinueCurve(M, W, new() { Tongues = 5 }).SpecialPoints.OfType<ResonancePoint>().Single());

    private static Model Case(string name) => Model.Load(Path.Combine(CaseRun.Root, "global", name + ".ode"));

    // The locked orbits of the case have (m − s)² + (w − 0.4)² = s³/4, where √s is the amplitude of y.
    private static double Defect(Orbit locked)
    {
        double s = Math.Pow(locked["y"].Max, 2);
        return double.Hypot(locked.Parameters["m"] - s, locked.Parameters["w"] - 0.4) - Math.Pow(s, 1.5) / 2;
    }

    [Test]
    public void Both_edges_of_a_tongue_are_folds_that_end_in_its_tip()
    {
        var edges = TwoToFive.Value.ContinueTongue(M, W);
        Assert.That(TwoToFive.Value.Ratio, Is.EqualTo("2:5"));
        Assert.That(edges.Select(edge => Math.Sign(edge.At("m", 0.1).Single().Parameters["w"] - 0.4)), Is.EquivalentTo([-1, 1]));
        foreach (var edge in edges)
        {
            Assert.That(edge.Points.Select(Defect), Is.All.Zero.Within(1e-6));
            var tip = edge.Points.MinBy(orbit => orbit.Parameters["m"]);
            Assert.That(new[] { tip.Parameters["m"], tip.Parameters["w"] - 0.4 }, Is.All.Zero.Within(1e-6));
            RandomScans.Confirm(edge, PointType.Fold, seed: 5);
        }
    }

    [TestCase(0)]
    [TestCase(0.3)]
    public void A_resonance_gives_its_locked_orbits_as_a_branch(double phase)
    {
        var branch = TwoToFive.Value.ContinueLockedOrbits(M, W, phase);
        Assert.That(branch.Warnings, Is.Empty);
        Assert.That(branch.End.Reason, Is.EqualTo(BranchEnd.Range));
        Assert.That(branch.Points.Select(orbit => orbit.Period), Is.All.EqualTo(5 * Math.Tau).Within(1e-9));
        Assert.That(branch.Points.Select(Defect), Is.All.Zero.Within(1e-6));
        Assert.That(branch.Points[^1].Continue(W).SpecialPoints.OfType<OrbitFoldPoint>().Count(), Is.EqualTo(2));
    }

    [Test]
    public void A_simulation_stays_locked_on_just_one_side_of_random_points_of_an_edge()
    {
        var chart = Case("tongue").Chart(M, W, new() { Tongues = 5 });
        Gen.Double[0.09, 0.12].ForAll(m =>
        {
            foreach (var fold in chart.Curves(BranchKind.OrbitFoldCurve).SelectMany(edge => edge.At("m", m)))
            {
                double Slip(double widening)
                {
                    var y = fold.Model.With("w", 0.4 + widening * (fold.Parameters["w"] - 0.4)).WithInitial("x", 0.3)
                        .Simulate(2500)["y"];
                    return Enumerable.Range(0, 1000).Max(k => Math.Abs(y.At(2500 - k) - y.At(2500 - k - 5 * Math.Tau)));
                }

                Assert.That(Slip(0.98), Is.LessThan(1e-4));
                Assert.That(Slip(1.02), Is.GreaterThan(0.05));
            }
        }, draws: 2);
    }

    [Test]
    public void The_other_curve_through_a_resonance_leads_back_to_the_first()
    {
        ParameterRange force = new("F", 0.3, 1), w = new("w", 1.05, 1.4);
        var torus = Case("van-der-pol-forced").FindResponse().Continue(force).TorusPoints[0].ContinueCurve(force, w);
        var resonance = torus.SpecialPoints.OfType<ResonancePoint>().Single();
        Assert.That(() => resonance.ContinueTongue(force, w), Throws.TypeOf<InputException>().With.Message.Contain("folds"));

        var folds = resonance.ContinueOtherCurve(force, w);
        RandomScans.Confirm(folds, PointType.Fold, seed: 11);
        var back = folds.SpecialPoints.OfType<ResonancePoint>().Single().ContinueOtherCurve(force, w);
        Assert.That(back.Holds(torus.Points[torus.Points.Count / 2]), Is.True);
    }

    // The doublings of the case lie on p = q², and its folds on p = 0.
    [Test]
    public void The_other_curve_through_a_fold_flip_is_one_of_folds()
    {
        ParameterRange p = new("p", -0.2, 0.6), q = new("q", -0.6, 0.7);
        var folds = Case("fold-flip").FindResponse().Continue(p).PeriodDoublings[0].ContinueCurve(p, q).SpecialPoints
            .OfType<FoldFlipPoint>().Single().ContinueOtherCurve(p, q);
        Assert.That(folds.Points.Select(orbit => orbit.Parameters["p"]), Is.All.Zero.Within(1e-7));
        Assert.That(folds.Points.Select(orbit => orbit.Parameters["q"]), Has.Some.EqualTo(-0.6).And.Some.EqualTo(0.7));
    }

    [Test]
    public void A_chart_with_tongues_is_saved_whole()
    {
        using var folder = new ScratchFolder();
        Case("tongue").Chart(M, W, new() { Tongues = 5 }).Save(folder["run.json"]);
        var loaded = SavedRun.Load<Diagram>(folder["run.json"]);
        Assert.That(loaded.SpecialPoints.OfType<ResonancePoint>().Single().ContinueTongue(M, W), Has.Count.EqualTo(2));
        foreach (var edge in loaded.Curves(BranchKind.OrbitFoldCurve))
            Assert.That(Defect((Orbit)edge.At("m", 0.05).Single()), Is.Zero.Within(1e-6));
    }

    // At a weak forcing, the pair of Kai and Tomita's response splits only in a narrow tongue at twice the free frequency.
    [Test]
    public void A_branch_steps_over_no_narrow_tongue_whatever_its_range()
    {
        var model = Case("brusselator-forced").With("F", 0.01);
        Gen.Select(Gen.Double[0.45, 0.7], Gen.Double[0.9, 1.6], Gen.Double[1.6, 2.6]).ForAll((low, start, high) => Assert.That(
            model.With("w", start).FindResponse().Continue(new("w", low, high)).PeriodDoublings,
            Has.Count.EqualTo(2)), draws: 30);
    }

    [Test]
    public void A_linear_model_has_resonances_but_no_tongues()
    {
        var chart = Case("mathieu").Chart(new("d", 0.57, 0.8), new("b", 0, 0.1), new() { Tongues = 5 });
        Assert.That(chart.SpecialPoints.OfType<ResonancePoint>().Select(point => point.Ratio), Has.Member("2:5"));
        Assert.That(chart.Curves(BranchKind.OrbitFoldCurve), Is.Empty);
    }

    [TestCase(-1)]
    [TestCase(33)]
    public void An_order_past_the_limit_is_refused(int order) => Assert.That(
        () => Case("tongue").Chart(M, W, new() { Tongues = order }), Throws.TypeOf<InputException>().With.Message.Contain("32"));
}
