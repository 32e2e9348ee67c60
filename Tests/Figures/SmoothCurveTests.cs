using CsCheck;
using OxyPlot;

namespace ContinuationKit.Tests;

public class SmoothCurveTests
{
    // The length of a step, and the decimal logarithm of its rise.
    private static readonly Gen<(double, double)> Steps = Gen.Select(Gen.Double[0.01, 1], Gen.Double[-8, 1]);

    private static DataPoint[] Through(double[] xs, double[] ys) =>
        [.. Spline.Through([.. xs.Select((x, i) => new Knot(x, x, ys[i]))], turnsAtKnots: true).SelectMany(piece => piece)];

    [TestCase(1)]
    [TestCase(1e-9)]
    public void A_fold_through_seven_points_is_its_parabola(double scale)
    {
        var points = BranchScene.Of(new(ClosedForms.Fold(scale)), "x").Strokes.SelectMany(stroke => stroke.Points).ToList();
        Assert.That(points, Has.Count.GreaterThan(50));
        Assert.That(points.Select(point => point.X - Math.Pow(point.Y / scale, 2)), Is.All.EqualTo(0).Within(1e-9));
    }

    [Test]
    public void The_style_changes_exactly_at_the_fold()
    {
        var strokes = BranchScene.Of(new(ClosedForms.Fold()), "x").Strokes;
        var (solid, dashed) =
            (strokes.Single(stroke => stroke.Pen.Dashes is null), strokes.Single(stroke => stroke.Pen.Dashes is not null));
        Assert.That((solid.Points.Min(point => point.Y), dashed.Points.Max(point => point.Y)), Is.EqualTo((0.0, 0.0)));
    }

    [Test]
    public void Orbits_are_drawn_by_both_extremes_and_leave_their_Hopf_point_vertically()
    {
        var strokes = BranchScene.Of(ClosedForms.Bautin(), "x").Strokes.Where(stroke => stroke.Name.ToString().Contains("orbits"))
            .ToList();
        Assert.That(strokes, Has.Count.EqualTo(4));
        foreach (var stroke in strokes)
        {
            // The orbits of r′ = r (μ + 2r² − 2r⁴) lie on μ = 2r⁴ − 2r², and are stable where r² > 1/2.
            Assert.That(stroke.Points.Select(at => at.X - 2 * at.Y * at.Y * (at.Y * at.Y - 1)), Is.All.EqualTo(0).Within(0.02));
            Assert.That(stroke.Pen.Dashes is null, Is.EqualTo(Math.Abs(stroke.Points[5].Y) > Math.Sqrt(0.5)));
            if (stroke.Points[0] is { X: 0, Y: 0 })
                Assert.That(Math.Abs(stroke.Points[1].X / stroke.Points[1].Y), Is.LessThan(0.03));
        }
    }

    [Test]
    public void A_closed_loop_through_twelve_points_is_round_where_it_closes()
    {
        double[] angles = [.. Enumerable.Range(0, 13).Select(k => 0.3 + k % 12 * Math.PI / 6)];
        var knots = angles.Select(angle => ClosedForms.Equilibrium(Math.Cos(angle), 0, -1, Math.Sin(angle)));
        var loop = ClosedForms.Branch(BranchKind.FoldCurve, [.. knots], BranchEnd.ClosedLoop, BranchEnd.ClosedLoop);
        var points = ChartScene.Of(new(loop)).Strokes.Single().Points;
        Assert.That(points.Select(point => double.Hypot(point.X, point.Y)), Is.All.EqualTo(1).Within(1e-3));
    }

    [Test]
    public void A_true_corner_is_kept()
    {
        double[] xs = [-1, -0.7, -0.3, 0, 0.2, 0.6, 1];
        var points = Through(xs, [.. xs.Select(x => Math.Max(x, -0.3 * x))]);
        Assert.That(points.Select(point => point.Y - Math.Max(point.X, -0.3 * point.X)), Is.All.EqualTo(0).Within(1e-12));
    }

    [Test]
    public void A_straight_line_stays_straight_up_to_the_step_that_holds_its_corner()
    {
        double[] xs = [-4, -3, -2, -1, 0.02, 1, 2, 3];
        var points = Through(xs, [.. xs.Select(x => -Math.Abs(x))]).Where(point => point.X <= -1);
        Assert.That(points.Select(point => point.Y - point.X), Is.All.EqualTo(0).Within(1e-12));
    }

    [Test]
    public void Rising_data_give_a_rising_curve() => Steps.Array[2, 12].ForAll(steps =>
    {
        var (x, y) = (0.0, 0.0);
        var points =
            Through([.. steps.Select(step => x += step.Item1)], [.. steps.Select(step => y += Math.Pow(10, step.Item2))]);
        Assert.That(points.Zip(points.Skip(1), (a, b) => Math.Min(b.X - a.X, b.Y - a.Y)), Is.All.GreaterThan(-1e-12));
    }, draws: 500);

    [Test]
    public void Doubt_and_unexplained_changes_of_stability_are_drawn_as_unresolved()
    {
        var branch = ClosedForms.Branch(BranchKind.Equilibrium,
        [
            ClosedForms.Equilibrium(-1, 1, -1), ClosedForms.Equilibrium(-0.5, 1, -1), ClosedForms.Equilibrium(0, 1, 1),
            ClosedForms.Equilibrium(0.5, 1, 1), ClosedForms.Equilibrium(1, 1, 1, doubt: "the count failed"),
        ]);
        Assert.That(Verdicts.ByStability(branch),
            Is.EqualTo(new[] { Verdict.Stable, Verdict.Unresolved, Verdict.Unstable, Verdict.Unresolved }));
    }

    [Test]
    public void One_step_between_two_Hopf_points_of_a_stable_branch_is_unstable()
    {
        // The growth rate is 1/4 − μ², and the branch has no point between its zeros.
        static SpecialPoint Hopf(Solution point) => new HopfPoint(BranchKind.Equilibrium, point.With("omega", 1).With("l1", -1));
        var points = new[] { -1, -0.5, 0.5, 1 }.Select(mu => ClosedForms.Equilibrium(mu, 1, 0.25 - mu * mu));
        var branch = ClosedForms.Branch(BranchKind.Equilibrium, [.. points], special: [(1, Hopf), (2, Hopf)]);
        Assert.That(Verdicts.ByStability(branch), Is.EqualTo(new[] { Verdict.Stable, Verdict.Unstable, Verdict.Stable }));
    }

    [Test]
    public void A_dashed_line_begins_and_ends_with_a_whole_dash() => Gen.Double[10, 500].ForAll(length =>
    {
        double[] dashes = DashFitting.Fit(new(Palette.Black, 1, Palette.DashDot), length).Dashes;
        double periods = (length - dashes[0]) / dashes.Sum();
        Assert.That(periods, Is.EqualTo(Math.Round(periods)).Within(1e-9));
    }, draws: 100);

    [Test]
    public void Mirror_images_that_coincide_are_dashed_once()
    {
        // A subcritical pitchfork, μ = −x², whose two halves have the same norm.
        var points = new[] { -1, -0.7, -0.4, -0.2, 0, 0.1, 0.3, 0.6, 0.8 }.Select(x => ClosedForms.Equilibrium(-x * x, x, x * x));
        var branch = ClosedForms.Branch(BranchKind.Equilibrium, [.. points],
            special: (4, point => new BranchPoint(BranchKind.Equilibrium, point)));
        Assert.That(branch.Plot("norm").Layout().Panels[0].Strokes, Has.Count.EqualTo(1));
    }
}
