using static ContinuationKit.Tests.ExactSolutionTests;

namespace ContinuationKit.Tests;

/// <summary>
/// Turns of curves. Most models bifurcate where one quantity a has a known value, and a is a formula in the two parameters, so
/// the curve is a level line of that formula.
/// </summary>
public class TurnTests : ScratchFixture
{
    private const string Hopf = "g=a-x^2-y^2; x'=g*x-y; y'=g*y+x;";

    // A circle of radius 1 and period 2π, beside which other modes can bifurcate.
    private const string Circle = "init x=1; x'=x*(1-x^2-y^2)-y; y'=y*(1-x^2-y^2)+x;";

    private static readonly ParameterRange P = new("p", -0.2, 0.1), Q = new("q", 0, 0.7);

    private static readonly TestCaseData[] Kinds =
    [
        new(BranchKind.HopfCurve, Hopf),
        new(BranchKind.HopfCurve, "init x=1; x'=(pi/2+a)*x*(1-delay(x,1))"),
        new(BranchKind.FoldCurve, "init x=1; x'=-a-(x-q)^2"),
        new(BranchKind.BranchCurve, "x'=a*x-x^2"),
        new(BranchKind.OrbitFoldCurve, "init x=1.1; g=-a-(x^2+y^2-1-q)^2; x'=g*x-y; y'=g*y+x"),
        new(BranchKind.OrbitBranchCurve, Circle + "u'=(a+q*x)*u-u^2"),
        new(BranchKind.TorusCurve, Circle + "g=a+q*x-u^2-v^2; u'=g*u-0.37*v; v'=g*v+0.37*u"),
        new(BranchKind.PeriodDoublingCurve, Circle + "g=a-0.5-u^2-v^2; u'=g*u+(x*u+y*v-v)/2; v'=g*v+(y*u-x*v+u)/2"),
        new(BranchKind.HomoclinicCurve, "init x=1.2; x'=y; y'=x-x^2-y*(y^2/2-x^2/2+x^3/3-a)"),
    ];

    [TestCaseSource(nameof(Kinds))]
    public void Every_kind_of_curve_has_its_turn_to_the_tolerance(BranchKind kind, string lines)
    {
        var turn = CurveOf(kind, "p+(q-0.3)^2*exp(q)/2", lines).PointsOf<TurnPoint>().Single();
        Assert.That((turn.Parameter, turn.IsMaximum, turn.On), Is.EqualTo(("p", true, kind)));
        Assert.That(turn.Value, Is.Zero.Within(3e-8));
        Assert.That(turn.Parameters["q"], Is.EqualTo(0.3).Within(7e-8).And.EqualTo(0.3).Within(turn.Error["q"]));
    }

    [TestCaseSource(nameof(Kinds))]
    public void A_straight_curve_has_no_turn(BranchKind kind, string lines) =>
        Assert.That(CurveOf(kind, "p", lines).PointsOf<TurnPoint>(), Is.Empty);

    [Test]
    public void Noise_from_cancellation_makes_no_turn() =>
        Assert.That(CurveOf(BranchKind.HopfCurve, "p+(exp(q+12)*exp(-q)-exp(12))", Hopf).SpecialPoints, Is.Empty);

    [TestCaseSource(nameof(Kinds))]
    public void A_curve_reaches_its_true_range_without_the_list(BranchKind kind, string lines)
    {
        var curve = CurveOf(kind, "p+(q-0.3)^2*exp(q)/2", lines, turns: false);
        Assert.That(curve.PointsOf<TurnPoint>(), Is.Empty);
        Assert.That(curve.Points.Max(point => point.Parameters["p"]), Is.Zero.Within(3e-8));
    }

    [TestCase("p+(q-0.1)^2/4", 0.1)]
    [TestCase("p+(q-0.699)^2/4", 0.699)]
    [TestCase("p+(q-0.0003)^2/4", 0.0003)]
    [TestCase("p+abs(q-0.3)/40", 0.3)]
    [TestCase("p+abs(q-0.3)/3", 0.3)]
    [TestCase("p+(q-0.3)^3-0.0003*(q-0.3)", 0.29, 0.31)]
    public void A_turn_is_found_at_the_start_beside_an_end_at_a_corner_and_beside_another(string a, params double[] places)
    {
        var turns = CurveOf(BranchKind.HopfCurve, a, Hopf).PointsOf<TurnPoint>();
        Assert.That(turns.Select(turn => turn.Parameters["q"]).Order(), Is.EqualTo(places).Within(1e-7));
    }

    [Test]
    public void A_turn_with_no_curvature_is_listed_with_an_honest_error()
    {
        var chart = Parse("par p=-0.1,q=0.1; a=p+(q-0.3)^4;" + Hopf).Chart(P, Q, new() { Orbits = false, Turns = true });
        var turn = chart.PointsOf<TurnPoint>().Single();
        Assert.That(turn.Value, Is.Zero.Within(1e-9));
        Assert.That(turn.Parameters["q"], Is.EqualTo(0.3).Within(turn.Error["q"]));
        Assert.That(chart.Warnings, Has.One.Contains("is placed only to about"));
    }

    // On p² + pq + q² = 3/4 each parameter reaches ±1 where the other is ∓1/2. The second start is one of those places.
    [TestCase(0.1)]
    [TestCase(0.5)]
    public void A_closed_curve_has_each_of_its_turns_once_and_keeps_them_in_a_file(double q)
    {
        var model = Parse("par p=0,q=0; a=0.75-p^2-p*q-q^2;" + Hopf).With("q", q);
        model.Chart(new("p", -2, 2), new("q", -2, 2), new() { Orbits = false, Turns = true }).Save(folder["chart.json"]);
        var chart = SavedRun.Load<Diagram>(folder["chart.json"]);
        var turns = chart.PointsOf<TurnPoint>();
        Assert.That(turns.Select(turn => turn.Parameter + (turn.IsMaximum ? "+" : "-")), Is.EquivalentTo("p+ p- q+ q-".Split()));
        foreach (var turn in turns)
        {
            Assert.That(turn.Value, Is.EqualTo(turn.IsMaximum ? 1 : -1).Within(1e-9));
            Assert.That(turn.Parameters[turn.Parameter == "p" ? "q" : "p"], Is.EqualTo(-turn.Value / 2).Within(1e-7));
        }
        Assert.That((chart.Options.Turns, chart.Warnings.Count), Is.EqualTo((true, 0)));
        Assert.That(chart.Summary().ToString(), Does.Match(@"hopf-curve +\d+ +-1 to 1 +-1 to 1 "));
    }

    // The folds are q = 3x² and p + q/2 = −2x³. Both stop at x = 0, and p alone at x = −1/2.
    [Test]
    public void A_cusp_is_no_turn()
    {
        var model = Parse("par p=0,q=1.5; init x=2; x'=p+q/2+q*x-x^3");
        var chart = model.Chart(new("p", -3, 1), new("q", -1, 2), new() { Turns = true });
        var turn = chart.PointsOf<TurnPoint>().Single();
        Assert.That(turn.Value, Is.EqualTo(-0.125).Within(1e-9));
        Assert.That(turn.Parameters["q"], Is.EqualTo(0.75).Within(1e-7));
    }

    [Test]
    public void An_extended_curve_keeps_its_turn_and_gains_one_where_it_had_ended()
    {
        var model = Parse("par p=-0.1,q=0.1; a=p+cos(pi*(q-0.3)/0.4)/20;" + Hopf);
        var options = new ContinuationOptions { Turns = true };
        var curve = model.FindEquilibrium().Continue(P).HopfPoints[0].ContinueCurve(P, Q, options).Extend(new("q", 0, 1));
        Assert.That(curve.SpecialPoints.Select(point => point.Parameters["q"]).Order().ToArray(), Has.Length.EqualTo(2)
            .And.ItemAt(0).EqualTo(0.3).Within(1e-7).And.ItemAt(1).EqualTo(0.7).Within(1e-7));
    }

    // The periods near the Bogdanov-Takens point are so long that the mesh moves far more than the parameters do.
    [Test]
    public void A_curve_of_loops_that_runs_into_a_Takens_point_has_no_turn_and_no_doubt()
    {
        var model = Model.Load(Repository.PathOf("Tests/Cases/global/takens-symmetric.ode"));
        var chart = model.Chart(new("b", -0.5, 0.5), new("a", -1, 0.3), new() { Turns = true });
        Assert.That(chart.Curves(BranchKind.HomoclinicCurve), Is.Not.Empty);
        Assert.That(chart.PointsOf<TurnPoint>(), Is.Empty);
        Assert.That(chart.Warnings, Is.Empty);
    }

    // The largest q is c², wherever the curve takes it.
    [Test]
    public void The_sensitivities_of_a_turn_are_those_of_its_extreme()
    {
        var model = Parse("par p=-0.2,q=0.2,c=0.5; a=c^2-q-4*(p+c/10)^2;" + Hopf);
        var turn = model.Chart(P, Q, new() { Orbits = false, Turns = true }).PointsOf<TurnPoint>().Single();
        Assert.That(turn.Sensitivities().Values.Names, Is.EqualTo(new[] { "q" }));
        Assert.That(turn.Sensitivities()["q"]["c"], Is.EqualTo(1).Within(1e-7));
    }

    // The orbits have the radius √a.
    [Test]
    public void A_curve_of_a_condition_has_its_turn()
    {
        var orbit = Parse("par p=0,q=0.1; init x=1; a=1+p+(q-0.3)^2*exp(q)/2;" + Hopf).FindOrbit();
        var turn = orbit.ContinueWhere(one => one["x"].Max - 1, P, Q, new() { Turns = true }).PointsOf<TurnPoint>().Single();
        Assert.That(new[] { turn.Value, turn.Parameters["q"] }, Is.EqualTo(new[] { 0, 0.3 }).Within(5e-8));
    }

    private static Branch CurveOf(BranchKind kind, string a, string lines, bool turns = true)
    {
        var model = Parse($"par p=-0.1,q=0.1; a={a};{lines}");
        var options = new ContinuationOptions { Turns = turns };
        Branch first = kind is BranchKind.HopfCurve or BranchKind.FoldCurve or BranchKind.BranchCurve
            ? model.FindEquilibrium().Continue(P)
            : model.FindOrbit().Continue(P);
        Branch curve = first.SpecialPoints.MinBy(point => Math.Abs(point.Parameters["p"])) switch
        {
            HopfPoint point => point.ContinueCurve(P, Q, options),
            FoldPoint point => point.ContinueCurve(P, Q, options),
            BranchPoint point => point.ContinueCurve(P, Q, options),
            OrbitFoldPoint point => point.ContinueCurve(P, Q, options),
            OrbitBranchPoint point => point.ContinueCurve(P, Q, options),
            TorusPoint point => point.ContinueCurve(P, Q, options),
            PeriodDoublingPoint point => point.ContinueCurve(P, Q, options),
            var point => ((HomoclinicPoint)point).ContinueCurve(P, Q, options),
        };
        Assert.That(curve.Kind, Is.EqualTo(kind));
        Assert.That(curve.Warnings, Is.Empty);
        return curve;
    }
}
