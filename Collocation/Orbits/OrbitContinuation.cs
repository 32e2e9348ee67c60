namespace ContinuationKit;

/// <summary>
/// Branches of periodic orbits. The range must hold the point from which a branch starts, or <see cref="InputException"/> is
/// thrown. A branch that cannot be started throws <see cref="ComputationException"/>.
/// </summary>
public static class OrbitContinuation
{
    /// <summary>The orbits that are born at a Hopf point.</summary>
    public static OrbitBranch ContinueOrbits(this HopfPoint hopf, ParameterRange range, ContinuationOptions? options = null) =>
        OrbitBranch.OneWay(() => Born(hopf, options, range), BranchEnd.HopfPoint);

    /// <summary>The orbits that are born at a Hopf point, one step at a time. Each is computed when it is asked for.</summary>
    public static IEnumerable<BranchStep> FollowOrbits(
        this HopfPoint hopf, ParameterRange range, ContinuationOptions? options = null)
    {
        var (start, first) = Failures.ForCaller(() => Born(hopf, options, range));
        return Tracer.Follow(start, first);
    }

    /// <summary>The orbits that keep the period of a Hopf point while two parameters move, as in Cushing (1979).</summary>
    public static OrbitBranch ContinueAtFixedPeriod(
        this HopfPoint hopf, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        OrbitBranch.OneWay(() => Born(hopf, options, first, second), BranchEnd.HopfPoint);

    /// <summary>The branch through an orbit, both ways.</summary>
    public static OrbitBranch Continue(this Orbit orbit, ParameterRange range, ContinuationOptions? options = null) =>
        OrbitBranch.BothWays(() => NodeAt(orbit, range, options));

    /// <summary>
    /// The branch through an orbit, one step at a time. The direction +1 sets out towards larger values of the parameter, and −1
    /// towards smaller ones.
    /// </summary>
    public static IEnumerable<BranchStep> Follow(
        this Orbit orbit, ParameterRange range, int direction = 1, ContinuationOptions? options = null)
    {
        var start = Failures.ForCaller(() => NodeAt(orbit, range, options));
        return Tracer.Follow(start.Heading(direction));
    }

    /// <summary>The orbits of twice the period, subharmonics in a forced model, that are born at a period doubling.</summary>
    public static OrbitBranch ContinueDoubled(
        this PeriodDoublingPoint point, ParameterRange range, ContinuationOptions? options = null) => OrbitBranch.OneWay(
        () => OrbitStarts.AtDoubling(point.Orbit, ParameterRange.Around(point.Orbit, range), options ?? new()),
        BranchEnd.Bifurcation);

    /// <summary>
    /// The other branch through a branch point of orbits, both ways, in the parameter in which that point was found.
    /// </summary>
    public static OrbitBranch SwitchBranch(this OrbitBranchPoint point, ParameterRange range, ContinuationOptions? options = null)
    {
        var curve = OrbitProblem.Near(point.Orbit, ParameterRange.Around(point.Orbit, range), options ?? new());
        if (point.Direction?.Length != curve.Size || point.Ranges is not [var found] || found.Name != curve.Ranges[0].Name)
            throw new InputException(
                $"{point.Label} was not found by varying '{range.Name}' alone, so it is no branch point in that parameter.");

        Departure Across(int side) => Failures.ForCaller(() => OrbitStarts.Across(curve, point.Orbit, point.Direction, side));
        var ahead = Across(1);
        var origin = new OrbitBranchPoint(curve.Kind, point.Orbit) { Direction = ahead.Start.Tangent };
        return new(BranchAssembly.BothWays(ahead, () => Across(-1), origin.AsAccurateAs(point)));
    }

    private static Departure Born(HopfPoint hopf, ContinuationOptions? options, params ParameterRange[] ranges) =>
        OrbitStarts.AtHopfPoint(hopf, ParameterRange.Around(hopf.Solution, ranges), options ?? new());

    private static Node NodeAt(Orbit orbit, ParameterRange range, ContinuationOptions? options) =>
        OrbitStarts.NodeAt(orbit, ParameterRange.Around(orbit, range), options ?? new());
}
