namespace ContinuationKit;

/// <summary>
/// Curves of equilibria in two parameters. Each is followed both ways, until it leaves the ranges or ceases to exist. The ranges
/// must hold the point, or <see cref="InputException"/> is thrown. A curve that cannot be started throws
/// <see cref="ComputationException"/>.
/// </summary>
public static class EquilibriumCurves
{
    /// <summary>
    /// The curve of Hopf points through this one. Its points have an <see cref="Equilibrium.Omega"/> and a
    /// <see cref="Equilibrium.FirstLyapunovCoefficient"/>.
    /// </summary>
    public static EquilibriumBranch ContinueCurve(
        this HopfPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        Follow(() => CurveStarts.Hopf(
            point.Equilibrium, point.Omega, ParameterRange.Around(point.Solution, first, second), options ?? new()));

    /// <summary>The curve of folds through this one.</summary>
    public static EquilibriumBranch ContinueCurve(
        this FoldPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        ZeroRoot(point, first, second, options);

    /// <summary>
    /// The curve of branch points through this one; or that of folds, if the second parameter pulls the branches apart.
    /// </summary>
    public static EquilibriumBranch ContinueCurve(
        this BranchPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        ZeroRoot(point, first, second, options);

    /// <summary>The curve on which the root 0 persists: of folds, or of branch points if this is one.</summary>
    public static EquilibriumBranch ContinueFoldCurve(
        this BogdanovTakensPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        ZeroRoot(point, first, second, options);

    /// <summary>The curve on which the root 0 persists: of folds, or of branch points if this is one.</summary>
    public static EquilibriumBranch ContinueFoldCurve(
        this ZeroHopfPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        ZeroRoot(point, first, second, options);

    /// <summary>The Hopf curves that end here: one at a fold, and at a branch point one for each branch that has any.</summary>
    public static IReadOnlyList<EquilibriumBranch> ContinueHopfCurves(
        this BogdanovTakensPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        Distinct(CurveStarts.HopfBesideZeroRoot(
            point.Equilibrium, 0, ParameterRange.Around(point.Solution, first, second), options ?? new()));

    /// <summary>The Hopf curves through this point: one at a fold, and at a branch point one for each branch.</summary>
    public static IReadOnlyList<EquilibriumBranch> ContinueHopfCurves(
        this ZeroHopfPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        Distinct(CurveStarts.HopfBesideZeroRoot(
            point.Equilibrium, point.Omega, ParameterRange.Around(point.Solution, first, second), options ?? new()));

    /// <summary>The Hopf curve of <see cref="DoubleHopfPoint.OtherOmega"/>.</summary>
    public static EquilibriumBranch ContinueOtherHopfCurve(
        this DoubleHopfPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null) =>
        Follow(() => CurveStarts.OtherHopf(point, ParameterRange.Around(point.Solution, first, second), options ?? new()));

    /// <summary>
    /// The equilibria at which a smooth function is 0, such as <c>e =&gt; e.LeadingRoots[0].Real + 0.1</c>. If it is not 0
    /// here, the curve is first sought by moving either parameter alone.
    /// </summary>
    public static EquilibriumBranch ContinueWhere(
        this Equilibrium equilibrium, Func<Equilibrium, double> condition, ParameterRange first, ParameterRange second,
        ContinuationOptions? options = null) =>
        new(Failures.ForCaller(() => ConditionCurve.Follow(
            equilibrium, solution => condition((Equilibrium)solution), ParameterRange.Around(equilibrium, first, second),
            options ?? new(), EquilibriumProblem.Near)));

    private static EquilibriumBranch Follow(Func<Node> start) => new(Failures.ForCaller(() => BranchAssembly.BothWays(start())));

    private static EquilibriumBranch ZeroRoot(
        EquilibriumPoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options) =>
        Follow(() => CurveStarts.ZeroRoot(
            point.Equilibrium, ParameterRange.Around(point.Solution, first, second), options ?? new()));

    private static List<EquilibriumBranch> Distinct(IEnumerable<Node> starts) => Failures.ForCaller(() =>
    {
        var curves = new List<EquilibriumBranch>();
        foreach (var start in starts)
            if (!curves.Exists(curve => curve.Holds(start.Solution) != false))
                curves.Add(Follow(() => start));
        return curves;
    });
}
