namespace ContinuationKit;

/// <summary>
/// Curves of homoclinic loops in two parameters. Each is followed both ways, until it leaves the ranges or ceases to exist. Its
/// points are orbits with a <see cref="Orbit.Saddle"/>.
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
        return First(LoopStarts.At(point, ranges, options ??= new()), point, ranges, options);
    }

    /// <summary>The homoclinic curve that begins here. Where several do, as at a branch point, the first.</summary>
    public static OrbitBranch ContinueHomoclinicCurve(
        this BogdanovTakensPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null)
    {
        var ranges = ParameterRange.Around(point.Solution, first, second);
        return First(TakensLoops.Beside(point, ranges, options ??= new()), point, ranges, options);
    }

    internal static OrbitBranch Through(Orbit loop, ParameterRange[] ranges, ContinuationOptions options) =>
        new(BranchAssembly.BothWays(LoopStarts.NodeAt(loop, ranges, options)));

    private static OrbitBranch First(
        List<Orbit> loops, SpecialPoint point, ParameterRange[] ranges, ContinuationOptions options) =>
        loops is [var loop, ..]
            ? Through(loop, ranges, options)
            : throw new InputException($"no homoclinic curve of {point.Label} lies inside the ranges. Widen them.");
}
