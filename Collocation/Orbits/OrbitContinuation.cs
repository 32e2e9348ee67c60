namespace ContinuationKit;

/// <summary>Branches of periodic orbits.</summary>
public static class OrbitContinuation
{
    /// <summary>The orbits that are born at a Hopf point. Theorem A gives the first, and collocation the rest.</summary>
    public static OrbitBranch ContinueOrbits(this HopfPoint hopf, ParameterRange range, ContinuationOptions? options = null) =>
        OneWay(OrbitStarts.AtHopfPoint(hopf, ParameterRange.Around(hopf.Solution, range), options ?? new()), BranchEnd.HopfPoint);

    /// <summary>The same orbits, lazily, one step at a time.</summary>
    public static IEnumerable<BranchStep> FollowOrbits(
        this HopfPoint hopf, ParameterRange range, ContinuationOptions? options = null)
    {
        var (start, first) = OrbitStarts.AtHopfPoint(hopf, ParameterRange.Around(hopf.Solution, range), options ?? new());
        return Tracer.Follow(start, first);
    }

    /// <summary>Cushing's path: the orbits that keep the period of a Hopf point while two parameters move.</summary>
    public static OrbitBranch ContinueAtFixedPeriod(
        this HopfPoint hopf, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        OneWay(
            OrbitStarts.AtHopfPoint(hopf, ParameterRange.Around(hopf.Solution, first, second), options ?? new()),
            BranchEnd.HopfPoint);

    /// <summary>The branch through an orbit, both ways.</summary>
    public static OrbitBranch Continue(this Orbit orbit, ParameterRange range, ContinuationOptions? options = null) =>
        new(BranchAssembly.BothWays(OrbitStarts.NodeAt(orbit, ParameterRange.Around(orbit, range), options ?? new())));

    /// <summary>
    /// The branch through an orbit, lazily: for the direction +1 towards larger values of the parameter, for −1 smaller.
    /// </summary>
    public static IEnumerable<BranchStep> Follow(
        this Orbit orbit, ParameterRange range, int direction = 1, ContinuationOptions? options = null)
    {
        var start = OrbitStarts.NodeAt(orbit, ParameterRange.Around(orbit, range), options ?? new());
        return Tracer.Follow(start.Heading(direction));
    }

    /// <summary>The orbits of twice the period, subharmonics in a forced model, that are born at a period doubling.</summary>
    public static OrbitBranch ContinueDoubled(
        this PeriodDoublingPoint point, ParameterRange range, ContinuationOptions? options = null) => OneWay(
        OrbitStarts.AtDoubling(point.Orbit, ParameterRange.Around(point.Orbit, range), options ?? new()), BranchEnd.Bifurcation);

    /// <summary>The other branch through a branch point of orbits, both ways.</summary>
    public static OrbitBranch SwitchBranch(this OrbitBranchPoint point, ParameterRange range, ContinuationOptions? options = null)
    {
        var curve = new OrbitProblem(point.Orbit, ParameterRange.Around(point.Orbit, range), options ?? new());
        if (point.Direction?.Length != curve.Size || point.Ranges is not [var found] || found.Name != curve.Ranges[0].Name)
            throw new InputException(
                $"{point.Label} was not found by varying '{range.Name}' alone, so it is no branch point in that parameter.");

        Departure Across(int side) => OrbitStarts.Across(curve, point.Orbit, point.Direction, side);
        var ahead = Across(1);
        var origin = new OrbitBranchPoint(curve.Kind, point.Orbit) { Direction = ahead.Start.Tangent };
        return new(BranchAssembly.BothWays(ahead, () => Across(-1), origin.AsAccurateAs(point)));
    }

    internal static OrbitBranch OneWay(Departure from, BranchEnd origin) => new(BranchAssembly.OneWay(from, origin));
}
