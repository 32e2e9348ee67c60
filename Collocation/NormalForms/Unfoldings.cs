namespace ContinuationKit;

/// <summary>
/// The curves of orbits that begin at a point of codimension two. The ranges must hold the point, or <see cref="InputException"/>
/// is thrown. A curve that cannot be started throws <see cref="ComputationException"/>.
/// </summary>
public static class Unfoldings
{
    /// <summary>The curve of torus points that begins at a zero-Hopf point on a fold, where sθ is negative.</summary>
    /// <exception cref="InputException">The point is of another kind, or the curve lies outside the ranges.</exception>
    public static OrbitBranch ContinueTorusCurve(
        this ZeroHopfPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null)
    {
        var ranges = ParameterRange.Around(point.Solution, first, second);
        return UnfoldingStarts.HasTorusCurve(point, ranges, options ??= new())
            ? Follow(() => UnfoldingStarts.AtZeroHopf(point, ranges, options), point, "torus points")
            : throw new InputException($"no torus curve is started at {point.Label}: that needs a fold with s theta < 0.");
    }

    /// <summary>
    /// The two curves of torus points that begin at a double Hopf point: on the orbits of <see cref="DoubleHopfPoint.Omega"/>,
    /// then on those of the other frequency. One that lies outside the ranges is left out, and a linear model has none.
    /// </summary>
    public static IReadOnlyList<OrbitBranch> ContinueTorusCurves(
        this DoubleHopfPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null)
    {
        var (ranges, curves) = (ParameterRange.Around(point.Solution, first, second), new List<OrbitBranch>());
        foreach (double omega in new[] { point.Omega, point.OtherOmega })
            if (Failures.ForCaller(() => UnfoldingStarts.AtDoubleHopf(point, omega, ranges, options ?? new())) is { } start)
                curves.Add(OrbitBranch.BothWays(() => start));
        return curves;
    }

    /// <summary>The curve of folds of the doubled orbits that begins at a degenerate doubling.</summary>
    /// <exception cref="InputException">The curve lies outside the ranges.</exception>
    public static OrbitBranch ContinueOrbitFolds(
        this DegenerateDoublingPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        Follow(
            () => UnfoldingStarts.AtDoubling(point, ParameterRange.Around(point.Solution, first, second), options ?? new()),
            point, "folds of orbits");

    private static OrbitBranch Follow(Func<Node?> start, SpecialPoint point, string what) => OrbitBranch.BothWays(
        () => start() ?? throw new InputException($"the {what} of {point.Label} lie outside the ranges. Widen them."));
}
