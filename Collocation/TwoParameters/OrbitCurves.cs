namespace ContinuationKit;

/// <summary>
/// Curves of periodic orbits in two parameters. Each is followed both ways, until it leaves the ranges or ceases to exist. The
/// ranges must hold the point, or <see cref="InputException"/> is thrown. A curve that cannot be started throws
/// <see cref="ComputationException"/>.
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

    /// <summary>The curve of torus points through this one. Its points have a <see cref="Orbit.TorusAngle"/>.</summary>
    public static OrbitBranch ContinueCurve(
        this TorusPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        Through(point, first, second, options);

    /// <summary>
    /// The other curve through a resonance 1:1 or 1:2. If the point was found on folds or period doublings, that is the torus
    /// curve. If it was found on a torus curve, it is the folds for 1:1 and the period doublings for 1:2.
    /// </summary>
    /// <exception cref="InputException">The resonance is of a higher order, or the curve lies outside the ranges.</exception>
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
        OrbitBranch.BothWays(() =>
            OrbitCurveStarts.AtBautin(point, ParameterRange.Around(point.Solution, first, second), options ?? new())
            ?? throw new InputException($"the folds of orbits of {point.Label} lie outside the ranges. Widen them."));

    /// <summary>
    /// The orbits at which a smooth function is 0, such as <c>o =&gt; o["x"].Max - o["x"].Min - 1</c>. If it is not 0 here, the
    /// curve is first sought by moving either parameter alone.
    /// </summary>
    public static OrbitBranch ContinueWhere(
        this Orbit orbit, Func<Orbit, double> condition, ParameterRange first, ParameterRange second,
        ContinuationOptions? options = null) =>
        new(Failures.ForCaller(() => ConditionCurve.Follow(
            orbit, solution => condition((Orbit)solution), ParameterRange.Around(orbit, first, second), options ?? new(),
            (near, ranges, settings) => OrbitProblem.Near((Orbit)near, ranges, settings))));

    private static OrbitBranch Other(
        OrbitPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options)
    {
        var (kind, angle) = OrbitCurveStarts.OtherThrough(point)
            ?? throw new InputException(
                $"only the torus curve passes through {point.Label}. Call ContinueTongue for its tongue.");
        var ranges = ParameterRange.Around(point.Solution, first, second);
        return OrbitBranch.BothWays(() => OrbitCurveStarts.Beside(kind, point.Orbit, angle, ranges, options ?? new())
            ?? throw new InputException($"the other curve through {point.Label} lies outside the ranges. Widen them."));
    }

    private static OrbitBranch Through(
        OrbitPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options) =>
        OrbitBranch.BothWays(
            () => OrbitCurveStarts.At(point, ParameterRange.Around(point.Solution, first, second), options ?? new()));
}
