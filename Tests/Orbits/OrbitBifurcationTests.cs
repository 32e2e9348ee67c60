namespace ContinuationKit.Tests;

public class OrbitBifurcationTests
{
    private static readonly ParameterRange Range = new("p", 0.1, 1);

    private static double[] Places(IEnumerable<SpecialPoint> points) =>
        [.. points.Select(point => point.Parameters["p"]).Order()];

    [Test]
    public void Two_doublings_closer_than_a_step_are_both_found()
    {
        var branch = ExactOrbits.Twisted("(1e-5 - (p - 0.6)^2)").FindOrbit().Continue(Range);
        Assert.That(
            Places(branch.PeriodDoublings),
            Is.EqualTo(new[] { 0.6 - Math.Sqrt(1e-5), 0.6 + Math.Sqrt(1e-5) }).Within(1e-7));
    }

    [Test]
    public void Both_edges_of_a_narrow_Mathieu_tongue_are_found()
    {
        // To first order in ε, x″ + cx′ + (1 + ε cos ωt) x = 0 has a multiplier −1 at ω = 2 ± √(ε²/4 − c²). Here c < 0, and the
        // pair is complex and unstable on both sides.
        var model = Model.Parse("par w=1.5\nforcing 2*pi/w\nx' = v\nv' = 0.001*v - (1 + 0.004*cos(w*t))*x - x^3");
        var edges = model.Orbits("w", 1.5, 2.5, new() { Doublings = 0 }).PeriodDoublings.Select(point => point.Parameters["w"]);
        Assert.That(edges, Is.EqualTo(new[] { 2 - Math.Sqrt(3e-6), 2 + Math.Sqrt(3e-6) }).Within(1e-5));
    }

    [Test]
    public void Two_multipliers_that_pass_minus_one_in_turn_are_two_doublings()
    {
        // Damping that changes sign inside the tongue: the multipliers are −e^(π(p ± 0.001)) there, to first order.
        var model = Model.Parse("par p=-0.5\nforcing pi\nx' = v\nv' = 2*p*v - (1 + 6*p^2 + 0.004*cos(2*t))*x - x^3");
        Assert.That(
            Places(model.Orbits("p", -0.5, 0.5, new() { Doublings = 0 }).PeriodDoublings),
            Is.EqualTo(new[] { -1e-3, 1e-3 }).Within(1e-5));
    }

    [Test]
    public void A_doubled_branch_joins_its_two_doublings_and_is_drawn_once()
    {
        var diagram = ExactOrbits.Twisted("(0.04 - (p - 0.6)^2)").Diagram(Range, new() { Start = StartFrom.Orbit });
        var widest = diagram.OrbitBranches[1].At("p", 0.6).Single();
        using (Assert.EnterMultipleScope())
        {
            Assert.That(diagram.Branches, Has.Count.EqualTo(2));
            Assert.That(diagram.Branches[1].End.Reason, Is.EqualTo(BranchEnd.Bifurcation));
            Assert.That(Places(diagram.SpecialPoints), Is.EqualTo(new[] { 0.4, 0.8 }).Within(1e-7));
            Assert.That(new[] { widest.Period, widest["u"].Max }, Is.EqualTo(new[] { 4 * Math.PI, 0.2 }).Within(1e-7));
        }
    }

    [TestCase("u*(x^2 + y^2 - 0.5 - u^2)", new[] { -0.5, 0, 0.5 }, TestName = "Both sides of a pitchfork of orbits are followed")]
    [TestCase("u*(x^2 + y^2 - 0.5 - u)", new[] { 0, 0.25 }, TestName = "A transcritical branch of orbits is followed")]
    public void Branch_points_of_orbits_are_switched_at(string rate, double[] levels)
    {
        var diagram = ExactOrbits.Circle($"u' = {rate}").With("p", 0.2).WithInitial("x", 0.4)
            .Diagram(Range, new() { Start = StartFrom.Orbit, At = [new("p", 0.75)] });
        Assert.That(
            Places(diagram.SpecialPoints.Where(point => point.Type != PointType.At)),
            Is.EqualTo(new[] { 0.5 }).Within(1e-7));
        var marks = diagram.SpecialPoints.Where(point => point.Type == PointType.At);
        Assert.That(marks.Select(point => point.Solution.Mean["u"]).Order(), Is.EqualTo(levels).Within(1e-7));
    }

    [Test]
    public void A_pitchfork_met_along_its_side_is_no_fold()
    {
        var branch = ExactOrbits.Circle("u' = u*(x^2 + y^2 - 0.5 - u^2)")
            .With("p", 0.9).WithInitial("x", 1).WithInitial("u", 1)
            .FindOrbit().Continue(Range);
        Assert.That(branch.SpecialPoints.Select(point => point.Type), Is.EqualTo(new[] { PointType.Branch }));
        Assert.That(Places(branch.SpecialPoints), Is.EqualTo(new[] { 0.5 }).Within(1e-7));
    }

    [Test]
    public void A_torus_point_has_the_angle_of_its_second_frequency()
    {
        var torus = ExactOrbits.Circle("g = x^2 + y^2 - 0.3\nu' = g*u - 1.2*v\nv' = g*v + 1.2*u")
            .Orbits("p", -0.5, 1).TorusPoints.Single();
        Assert.That(new[] { torus.Parameters["p"], torus.Angle }, Is.EqualTo(new[] { 0.3, 0.4 * Math.PI }).Within(1e-7));
    }

    [Test]
    public void A_fold_very_near_its_Hopf_point_is_not_stepped_over()
    {
        var model = Model.Parse("par p=-0.5\nr = x^2 + y^2\ng = p + 0.002*r - r^2\nx' = g*x - y\ny' = g*y + x");
        Assert.That(Places(model.Orbits("p", -0.5, 0.5).Folds), Is.EqualTo(new[] { -1e-6 }).Within(1e-10));
    }

    [Test]
    public void A_conservative_family_has_no_bifurcations_from_noise()
    {
        var branch = Model.Parse("par p=-0.2\nx' = y\ny' = -x - x^3 + p*y")
            .Orbits("p", -0.2, 0.2, new() { StopWhen = orbit => orbit.Max["x"] > 5 });
        Assert.That((branch.End.Reason, branch.SpecialPoints.Count), Is.EqualTo((BranchEnd.Stopped, 0)));
    }
}
