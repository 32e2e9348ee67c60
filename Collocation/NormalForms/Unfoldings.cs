namespace ContinuationKit;

/// <summary>The curves of orbits that the normal form of a point of codimension two calls for.</summary>
public static class Unfoldings
{
    /// <summary>The curve of torus points that begins at a zero-Hopf point on a fold, where sθ is negative.</summary>
    public static OrbitBranch ContinueTorusCurve(
        this ZeroHopfPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null)
    {
        var ranges = ParameterRange.Around(point.Solution, first, second);
        return UnfoldingStarts.HasTorusCurve(point, ranges, options ??= new())
            ? Follow(UnfoldingStarts.AtZeroHopf(point, ranges, options), point, "torus points")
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
            if (UnfoldingStarts.AtDoubleHopf(point, omega, ranges, options ?? new()) is { } start)
                curves.Add(new(BranchAssembly.BothWays(start)));
        return curves;
    }

    /// <summary>The curve of folds of the doubled orbits that begins at a degenerate doubling.</summary>
    public static OrbitBranch ContinueOrbitFolds(
        this DegenerateDoublingPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        Follow(
            UnfoldingStarts.AtDoubling(point, ParameterRange.Around(point.Solution, first, second), options ?? new()), point,
            "folds of orbits");

    private static OrbitBranch Follow(Node? start, SpecialPoint point, string what) => new(BranchAssembly.BothWays(
        start ?? throw new InputException($"the {what} of {point.Label} lie outside the ranges. Widen them.")));
}
