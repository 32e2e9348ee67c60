namespace ContinuationKit;

/// <summary>
/// Curves of periodic orbits in two parameters. Each is followed both ways, until it leaves the ranges or ceases to exist.
/// </summary>
public static class OrbitCurves
{
    /// <summary>The curve of folds of orbits through this one.</summary>
    public static OrbitBranch ContinueCurve(
        this OrbitFoldPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        Through(point, first, second, options);

    /// <summary>
    /// The curve of branch points of orbits through this one; or of folds, if the second parameter pulls the branches apart.
    /// </summary>
    public static OrbitBranch ContinueCurve(
        this OrbitBranchPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        Through(point, first, second, options);

    /// <summary>The curve of period doublings through this one.</summary>
    public static OrbitBranch ContinueCurve(
        this PeriodDoublingPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        Through(point, first, second, options);

    /// <summary>The curve of torus points through this one. Its points carry the coefficient <c>angle</c>.</summary>
    public static OrbitBranch ContinueCurve(
        this TorusPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        Through(point, first, second, options);

    /// <summary>
    /// The other curve through a resonance 1:1 or 1:2: the torus curve if the point was found on folds or doublings, and those if
    /// it was found on a torus curve.
    /// </summary>
    public static OrbitBranch ContinueOtherCurve(
        this ResonancePoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        Other(point, first, second, options);

    /// <summary>
    /// The other curve through a fold-flip point: of period doublings if it was found on folds, and else of folds.
    /// </summary>
    public static OrbitBranch ContinueOtherCurve(
        this FoldFlipPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        Other(point, first, second, options);

    /// <summary>The curve of folds of orbits that begins at a Bautin point.</summary>
    public static OrbitBranch ContinueOrbitFolds(
        this BautinPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        new(BranchAssembly.BothWays(
            OrbitCurveStarts.AtBautin(point, ParameterRange.Around(point.Solution, first, second), options ?? new())
            ?? throw new InputException($"the folds of orbits of {point.Label} lie outside the ranges. Widen them.")));

    /// <summary>
    /// The orbits at which a smooth function is 0, such as <c>o =&gt; o["x"].Max - o["x"].Min - 1</c>. If it is not 0 here, the
    /// curve is first sought by moving either parameter alone.
    /// </summary>
    public static OrbitBranch ContinueWhere(
        this Orbit orbit, Func<Orbit, double> condition, ParameterRange first, ParameterRange second,
        ContinuationOptions? options = null) =>
        new(ConditionCurve.Follow(
            orbit, solution => condition((Orbit)solution), ParameterRange.Around(orbit, first, second), options ?? new(),
            (near, ranges, settings) => new OrbitProblem((Orbit)near, ranges, settings)));

    private static OrbitBranch Other(
        OrbitPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options)
    {
        var (kind, angle) = OrbitCurveStarts.OtherThrough(point)
            ?? throw new InputException(
                $"only the torus curve passes through {point.Label}. Call ContinueTongue for its tongue.");
        var ranges = ParameterRange.Around(point.Solution, first, second);
        return new(BranchAssembly.BothWays(OrbitCurveStarts.Beside(kind, point.Orbit, angle, ranges, options ?? new())
            ?? throw new InputException($"the other curve through {point.Label} lies outside the ranges. Widen them.")));
    }

    private static OrbitBranch Through(
        OrbitPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options) =>
        new(BranchAssembly.BothWays(
            OrbitCurveStarts.At(point, ParameterRange.Around(point.Solution, first, second), options ?? new())));
}
