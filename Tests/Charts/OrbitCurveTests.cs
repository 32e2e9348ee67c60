using NUnit.Framework;

namespace ContinuationKit.Tests;

public class OrbitCurveTests
{
    private static readonly ParameterRange P = new("p", -1, 1), Q = new("q", -1, 1.8);

    private static HopfPoint BautinsHopf => ChartModels.Bautin.FindEquilibrium().Continue(P).HopfPoints[0];

    [Test]
    public void Folds_of_orbits_begin_at_the_Bautin_point()
    {
        var bautin = (BautinPoint)BautinsHopf.ContinueCurve(P, Q).SpecialPoints.Single();
        Assert.That(bautin.SecondLyapunovCoefficient, Is.EqualTo(-4).Within(1e-9));

        var folds = bautin.ContinueOrbitFolds(P, Q);
        Assert.That(folds.Start.Reason, Is.EqualTo(BranchEnd.HopfPoint));
        Assert.That(folds.Points[^1].Parameters["q"], Is.EqualTo(1.8));
        foreach (var orbit in folds.Points)
        {
            double q = orbit.Parameters["q"];
            Assert.That(new[] { orbit.Parameters["p"], Math.Pow(orbit["x"].Max, 2) },
                Is.EqualTo(new[] { -q * q / 4, q / 2 }).Within(1e-6));
            Assert.That(orbit.Unstable, Is.Zero);
        }
    }

    [Test]
    public void A_torus_curve_ends_at_the_double_Hopf_point()
    {
        ParameterRange p = new("p", -0.5, 1), q = new("q", -0.3, 0.45);
        var curve = ChartModels.TwoOscillators.FindEquilibrium().Continue(p).HopfPoints[0].ContinueOrbits(p)
            .TorusPoints[0].ContinueCurve(p, q);
        Assert.That(
            curve.Points.Select(orbit => orbit.Parameters["q"] - orbit.Parameters["p"] / 2), Is.All.EqualTo(0).Within(1e-7));
        Assert.That(curve.Points.Select(orbit => orbit.Coefficients["angle"]),
            Is.All.EqualTo(2 * Math.PI * (Math.Sqrt(2) - 1)).Within(1e-6));
        Assert.That(curve.Points[0].Parameters["p"], Is.EqualTo(0).Within(1e-7));
    }

    // The orbits have the period 2π, in which the second oscillator turns by 2π√2.
    [Test]
    public void The_torus_angle_is_the_turn_of_the_second_oscillator_in_a_period()
    {
        ParameterRange p = new("p", -0.5, 1), q = new("q", -0.3, 0.45);
        var orbits = ChartModels.TwoOscillators.FindEquilibrium().Continue(p).HopfPoints[0].ContinueOrbits(p);
        var torus = orbits.TorusPoints[0];
        Assert.That(torus.ContinueCurve(p, q).Points.Append(torus.Orbit).Select(orbit => orbit.TorusAngle.Value),
            Is.All.EqualTo(2 * Math.PI * (Math.Sqrt(2) - 1)).Within(1e-6));
        Assert.That(orbits.Points[^1].TorusAngle, Is.Null);
    }

    // The response 0 has the exponents (a ± √(a² − 4b))/2: a pair on the axis for a = 0 and b > 0, and a neutral
    // saddle for b < 0.
    [Test]
    public void A_torus_curve_ends_where_its_pair_turns_real()
    {
        var model = Model.Parse("par a=-0.3, b=0.04\nforcing 2*pi\nx' = y\ny' = a*y - b*x - x^3*(2 + cos(t))");
        ParameterRange a = new("a", -0.3, 0.3), b = new("b", -0.1, 0.1);
        var curve = model.FindResponse().Continue(a).TorusPoints[0].ContinueCurve(a, b);
        Assert.That(
            new[] { curve.Start.Reason, curve.End.Reason }, Is.EquivalentTo(new[] { BranchEnd.Bifurcation, BranchEnd.Range }));
        Assert.That(curve.Points.Min(orbit => orbit.Parameters["b"]), Is.EqualTo(0).Within(1e-7));
    }

    [Test]
    public void Both_sides_of_Cushings_tongue_reach_its_tip()
    {
        ParameterRange b = new("b", 3.5, 4.3), eps = new("eps", 0, 0.3);
        var sides = ChartModels.Subharmonic.FindResponse().Continue(b)
            .PeriodDoublings.Select(point => point.ContinueCurve(b, eps)).ToList();
        Assert.That(sides, Has.Count.EqualTo(2));
        Assert.That(sides.SelectMany(side => side.Warnings), Is.Empty);
        Assert.That(sides.Select(side => side.At("eps", 0).Single().Parameters["b"]), Is.All.EqualTo(31.0 / 8).Within(1e-6));
    }

    // The radius 0.8 needs p + 0.64 q = 0.64².
    [Test]
    public void Orbits_of_a_given_amplitude_form_a_curve()
    {
        var curve = BautinsHopf.ContinueOrbits(P).Points[^2].ContinueWhere(orbit => orbit["x"].Max - 0.8, P, Q);
        Assert.That(new[] { curve.Start.Reason, curve.End.Reason }, Is.All.EqualTo(BranchEnd.Range));
        Assert.That(curve.Points.Select(orbit => orbit.Parameters["p"] + 0.64 * orbit.Parameters["q"]),
            Is.All.EqualTo(0.4096).Within(1e-6));
    }
}
