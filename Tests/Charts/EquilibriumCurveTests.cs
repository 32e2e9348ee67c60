using NUnit.Framework;

namespace ContinuationKit.Tests;

public class EquilibriumCurveTests
{
    private static IEnumerable<double> Of(Branch curve, Func<NamedValues, double> function) =>
        curve.Points.Select(point => function(point.Parameters));

    [Test]
    public void A_kernels_shape_can_be_a_parameter_of_a_Hopf_curve()
    {
        var model = Model.Parse("par r=1, k=2.5\ninit x=1\nx' = r*x*(1 - conv(gamma(k, 1/k), x))");
        var curve =
            model.FindEquilibrium().Continue(new("r", 1, 12)).HopfPoints[0].ContinueCurve(new("r", 1, 12), new("k", 1.2, 40));
        foreach (var point in curve.Points.Concat(curve.At("k", 7.3)))
        {
            double k = point.Parameters["k"], omega = k * Math.Tan(Math.PI / (2 * k));
            Assert.That(point.Coefficients["omega"], Is.EqualTo(omega).Within(1e-8));
            Assert.That(point.Parameters["r"], Is.EqualTo(omega / Math.Pow(Math.Cos(Math.PI / (2 * k)), k)).Within(1e-8));
            Assert.That(point.Unstable, Is.Zero);
        }
        Assert.That(curve.At("k", 7.3), Has.Count.EqualTo(1));
    }

    [Test]
    public void A_fold_curve_and_a_Hopf_curve_lead_to_each_other_at_a_Bogdanov_Takens_point()
    {
        ParameterRange a = new("a", -1, 1), b = new("b", -1.5, 1);
        var folds = ChartModels.BogdanovTakens.FindEquilibrium().Continue(a).Folds[0].ContinueCurve(a, b);
        Assert.That(Of(folds, p => p["a"] - p["b"] * p["b"] / 4), Is.All.EqualTo(0).Within(1e-9));

        var point = (BogdanovTakensPoint)folds.SpecialPoints.Single();
        Assert.That(new[] { point.Parameters["b"], point.A, point.B }, Is.EqualTo(new[] { 0.0, 1, -1 }).Within(1e-9));

        var hopf = point.ContinueHopfCurves(a, b).Single();
        Assert.That(
            hopf.Points.Select(e => Math.Pow(e.Coefficients["omega"], 2) + e.Parameters["b"]), Is.All.EqualTo(0).Within(1e-9));
        Assert.That(
            new[] { hopf.Start.Reason, hopf.End.Reason }, Is.EquivalentTo(new[] { BranchEnd.Bifurcation, BranchEnd.Range }));
        Assert.That(((BogdanovTakensPoint)hopf.SpecialPoints.Single()).ContinueFoldCurve(a, b).Holds(folds.Points[3]), Is.True);
    }

    [Test]
    public void A_zero_Hopf_point_joins_a_fold_curve_and_a_Hopf_curve_and_is_no_Bautin_point()
    {
        ParameterRange p = new("p", -1, 1), q = new("q", -0.8, 0.8);
        var folds = ChartModels.ZeroHopf.FindEquilibrium().Continue(p).Folds[0].ContinueCurve(p, q);
        var hopf = ((ZeroHopfPoint)folds.SpecialPoints.Single()).ContinueHopfCurves(p, q).Single();
        Assert.That(Of(hopf, at => at["p"] + at["q"] * at["q"]), Is.All.EqualTo(0).Within(1e-9));
        Assert.That(((ZeroHopfPoint)hopf.SpecialPoints.Single()).Omega, Is.EqualTo(2).Within(1e-9));
    }

    // The branches x = sin a + b and x = sin a + b + a − b² cross on a = b².
    [Test]
    public void Branch_points_need_not_lie_on_a_coordinate_subspace()
    {
        var model = Model.Parse("par a=-1, b=0.3\ninit x=-0.5, y=0.3\nu = x - sin(a) - b\nx' = u*(a - b^2 - u)\ny' = x^2 - y");
        ParameterRange a = new("a", -1, 1), b = new("b", -0.9, 0.9);
        var curve = model.FindEquilibrium().Continue(a).BranchPoints[0].ContinueCurve(a, b);
        Assert.That(curve.Kind, Is.EqualTo(BranchKind.BranchCurve));
        Assert.That(Of(curve, p => p["a"] - p["b"] * p["b"]), Is.All.EqualTo(0).Within(1e-9));
        Assert.That(curve.At("a", 0.25).Select(e => e.Parameters["b"]).Order(), Is.EqualTo(new[] { -0.5, 0.5 }).Within(1e-9));
    }

    [Test]
    public void A_pitchfork_that_the_second_parameter_breaks_is_the_cusp_of_a_fold_curve()
    {
        ParameterRange a = new("a", -1, 1), b = new("b", -1, 1);
        var curve =
            Model.Parse("par a=-1, b=0\nx' = b + a*x - 2*x^3").FindEquilibrium().Continue(a).BranchPoints[0].ContinueCurve(a, b);
        Assert.That(curve.Kind, Is.EqualTo(BranchKind.FoldCurve));
        Assert.That(Of(curve, p => 2 * Math.Pow(p["a"], 3) - 27 * p["b"] * p["b"]), Is.All.EqualTo(0).Within(1e-8));
        Assert.That(((CuspPoint)curve.SpecialPoints.Single()).CubicCoefficient, Is.EqualTo(-2).Within(1e-9));
    }

    // det Δ(0) = 0 at a21 = 2.25, and its slope too at taus = 1.3. The origin has one Hopf curve, and each mirror image one.
    [Test]
    public void Three_Hopf_curves_end_at_a_symmetric_Bogdanov_Takens_point()
    {
        ParameterRange a = new("a21", 0.01, 3), tau = new("taus", 0.5, 2.2);
        var pitchforks = ChartModels.Neurons.FindEquilibrium().Continue(a).BranchPoints[0].ContinueCurve(a, tau);
        var curves = ((BogdanovTakensPoint)pitchforks.SpecialPoints.Single()).ContinueHopfCurves(a, tau);
        Assert.That(
            curves.Select(curve => Math.Sign(Math.Round(curve.Points[10]["x1"], 9))), Is.EquivalentTo(new[] { -1, 0, 1 }));
        foreach (var end in curves.Select(curve => curve.SpecialPoints.Single().Parameters))
            Assert.That(new[] { end["a21"], end["taus"] }, Is.EqualTo(new[] { 2.25, 1.3 }).Within(1e-7));
    }

    // The two modes that break the ring's symmetry both have λ + 1 + (b − a) e^(−λ) = 0: a double root 0, or a double pair.
    [Test]
    public void Roots_that_a_symmetry_makes_double_have_curves_too()
    {
        var ring = Model.Parse(
            "par a=0.2, b=0.1\nx0 = x3\nx4 = x1\nx[1..3]' = -x[j] - delay(b*tanh(x[j]) + a*tanh(x[j-1] + x[j+1]), 1)");
        ParameterRange a = new("a", 0.1, 2), b = new("b", 0, 0.5), wide = new("b", 0, 4);
        var crossings = ring.FindEquilibrium().Continue(a).BranchPoints[0].ContinueCurve(a, b);
        Assert.That(new[] { crossings.Start.Reason, crossings.End.Reason }, Is.All.EqualTo(BranchEnd.Range));
        Assert.That(Of(crossings, p => p["a"] - p["b"]), Is.All.EqualTo(1).Within(1e-9));

        var pairs = ring.FindEquilibrium().Continue(wide).HopfPoints[1].ContinueCurve(a, wide);
        Assert.That(Of(pairs, p => p["b"] - p["a"]), Is.All.EqualTo(2.261826334).Within(1e-8));
        Assert.That(pairs.Points.Select(point => point.Coefficients["l1"]), Is.All.Zero);
        Assert.That(new[] { pairs.Start.Reason, pairs.End.Reason }, Is.All.EqualTo(BranchEnd.Range));
    }

    [Test]
    public void A_double_Hopf_point_leads_to_the_other_Hopf_curve()
    {
        ParameterRange p = new("p", -0.5, 1), q = new("q", -0.3, 0.45);
        var first = ChartModels.TwoOscillators.FindEquilibrium().Continue(p).HopfPoints[0].ContinueCurve(p, q);
        var other = ((DoubleHopfPoint)first.SpecialPoints.Single()).ContinueOtherHopfCurve(p, q);
        Assert.That(Of(other, at => at["q"]), Is.All.EqualTo(0).Within(1e-9));
        Assert.That(other.Points.Select(point => point.Coefficients["omega"]), Is.All.EqualTo(Math.Sqrt(2)).Within(1e-9));
    }

    // λ = −0.1 + iω solves λ + r e^(−λτ) = 0 where ωτ = atan2(ω, 0.1) and r = |λ| e^(−0.1τ).
    [Test]
    public void Equilibria_of_a_given_decay_rate_form_a_curve()
    {
        var curve = ChartModels.Hutchinson.FindEquilibrium()
            .ContinueWhere(e => e.LeadingRoots[0].Real + 0.1, new("r", 0.5, 3), new("tau", 0.5, 3));
        Assert.That(curve.Points, Has.Count.GreaterThan(8));
        foreach (var point in curve.Points)
        {
            double tau = point.Parameters["tau"],
                omega = Math.Sqrt(Math.Pow(point.Parameters["r"] * Math.Exp(0.1 * tau), 2) - 0.01);
            Assert.That(omega * tau, Is.EqualTo(Math.Atan2(omega, 0.1)).Within(1e-7));
        }
    }

    [Test]
    public void A_condition_that_never_holds_is_reported() => Assert.Throws<ComputationException>(
        () => ChartModels.Hutchinson.FindEquilibrium().ContinueWhere(e => e["x"] - 2, new("r", 0.5, 1.2), new("tau", 0.5, 1.2)));

    [Test]
    public void A_curve_must_start_inside_its_ranges()
    {
        var hopf = ChartModels.Hutchinson.FindEquilibrium().Continue(new("r", 1, 2)).HopfPoints[0];
        Assert.That(() => hopf.ContinueCurve(new("r", 1, 2), new("tau", 2, 3)),
            Throws.TypeOf<InputException>().With.Message.Contains("outside"));
    }

    [Test]
    public void A_Hopf_curve_can_be_extended()
    {
        var hopf = ChartModels.Hutchinson.FindEquilibrium().Continue(new("r", 1, 2)).HopfPoints[0];
        var curve = hopf.ContinueCurve(new("r", 1, 2), new("tau", 0.5, 2)).Extend(new("r", 1, 9)).Extend(new("tau", 0.1, 2));
        Assert.That(curve.Points[^1].Parameters["tau"], Is.EqualTo(Math.PI / 18).Within(1e-9));
    }
}
