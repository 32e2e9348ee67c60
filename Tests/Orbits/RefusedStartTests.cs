namespace ContinuationKit.Tests;

/// <summary>A call that cannot even be started throws an exception that a script can catch, with the reason.</summary>
public class RefusedStartTests
{
    private static readonly ParameterRange P = new("p", -0.5, 1), Q = new("q", -1, 2);

    // No orbit of Van der Pol's equation meets this tolerance on 16 points.
    private static readonly ContinuationOptions Cramped = new() { Tolerance = 1e-12, MaxMeshPoints = 16 };

    private static Model VanDerPol => Model.Parse("par p=0.8, q=1\ninit x=2\nx' = y\ny' = (p - x^2)*y - q*x");

    private static void AssertRefused(Action start, string reason) =>
        Assert.That(start, Throws.TypeOf<ComputationException>().With.Message.Contains(reason));

    [Test]
    public void An_orbit_that_needs_more_points_than_are_allowed_starts_no_branch()
    {
        var orbit = VanDerPol.FindOrbit();
        AssertRefused(() => orbit.Continue(P, Cramped), "more than 16 collocation points");
        AssertRefused(() => orbit.Follow(P, 1, Cramped), "more than 16 collocation points");
        AssertRefused(() => orbit.ContinueWhere(other => other.Period - orbit.Period, P, Q, Cramped), "more than 16");
    }

    [Test]
    public void A_fold_of_orbits_that_needs_more_points_than_are_allowed_starts_no_curve()
    {
        var model = Model.Parse("par p=-0.05, q=1\nx' = y\ny' = (p + q*x^2 - x^4)*y - x");
        var fold = model.FindEquilibrium().Continue(P).HopfPoints[0].ContinueOrbits(P).Folds[0];
        AssertRefused(() => fold.ContinueCurve(P, Q, Cramped), "more than 16 collocation points");
    }

    [Test]
    public void A_cycle_of_a_map_has_no_Floquet_function() => AssertRefused(
        () => Model.Parse("par r=3.2\ninit x=0.5\nx(t+1) = r*x*(1 - x)").FindCycle(2).FloquetFunction(), "a cycle of a map");
}
