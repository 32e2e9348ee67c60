namespace ContinuationKit;

/// <summary>
/// Curves of homoclinic loops in two parameters. Each is followed both ways, until it leaves the ranges or ceases to exist. Its
/// points are orbits with a <see cref="Orbit.Saddle"/>. The ranges must hold the point and a part of the curve, or
/// <see cref="InputException"/> is thrown. A curve that cannot be started throws <see cref="ComputationException"/>.
/// </summary>
public static class HomoclinicCurves
{
    /// <summary>
    /// The homoclinic curve through this end of a branch. If the orbits run into a fold, the curve that leaves that fold at a
    /// saddle-node loop. Of the two loops of a figure eight, the first.
    /// </summary>
    public static OrbitBranch ContinueCurve(
        this HomoclinicPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null)
    {
        var ranges = ParameterRange.Around(point.Solution, first, second);
        return First(LoopStarts.At, point, ranges, options ?? new());
    }

    /// <summary>The homoclinic curve that begins here. Where several do, as at a branch point, the first.</summary>
    public static OrbitBranch ContinueHomoclinicCurve(
        this BogdanovTakensPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null)
    {
        var ranges = ParameterRange.Around(point.Solution, first, second);
        return First(TakensLoops.Beside, point, ranges, options ?? new());
    }

    internal static OrbitBranch Through(Orbit loop, ParameterRange[] ranges, ContinuationOptions options) =>
        OrbitBranch.BothWays(() => LoopStarts.NodeAt(loop, ranges, options));

    private static OrbitBranch First<T>(
        Func<T, ParameterRange[], ContinuationOptions, List<Orbit>> loopsOf, T point, ParameterRange[] ranges,
        ContinuationOptions options) where T : SpecialPoint =>
        Failures.ForCaller(() => loopsOf(point, ranges, options)) is [var loop, ..]
            ? Through(loop, ranges, options)
            : throw new InputException($"no homoclinic curve of {point.Label} lies inside the ranges. Widen them.");
}
