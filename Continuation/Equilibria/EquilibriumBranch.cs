namespace ContinuationKit;

/// <summary>A branch of equilibria, or a curve of their bifurcations.</summary>
public sealed class EquilibriumBranch : Branch
{
    internal EquilibriumBranch(BranchData data) : base(data) => Points = [.. data.Points.Cast<Equilibrium>()];

    /// <inheritdoc/>
    public override IReadOnlyList<Equilibrium> Points { get; }

    /// <summary>The Hopf points, in order.</summary>
    public IReadOnlyList<HopfPoint> HopfPoints => [.. SpecialPoints.OfType<HopfPoint>()];

    /// <summary>The folds, in order.</summary>
    public IReadOnlyList<FoldPoint> Folds => [.. SpecialPoints.OfType<FoldPoint>()];

    /// <summary>The branch points, in order.</summary>
    public IReadOnlyList<BranchPoint> BranchPoints => [.. SpecialPoints.OfType<BranchPoint>()];

    /// <inheritdoc/>
    public override IReadOnlyList<Equilibrium> At(string parameter, double value) =>
        [.. base.At(parameter, value).Cast<Equilibrium>()];

    /// <inheritdoc/>
    public override EquilibriumBranch Extend(ParameterRange range, ContinuationOptions? options = null) =>
        (EquilibriumBranch)base.Extend(range, options);

    internal override Branch With(BranchData data) => new EquilibriumBranch(data);

    internal override Curve CurveNear(Solution point, ParameterRange[] ranges, ContinuationOptions options) => Kind switch
    {
        BranchKind.FoldCurve => FoldCurve.Near((Equilibrium)point, ranges, options),
        BranchKind.BranchCurve => BranchPointCurve.Near((Equilibrium)point, ranges, options),
        BranchKind.HopfCurve => HopfCurve.Near((Equilibrium)point, Points, ranges, options),
        BranchKind.ConditionCurve => ConditionCurve.Near(EquilibriumProblem.Near(point, ranges, options), point, Data.Condition),
        _ => EquilibriumProblem.Near(point, ranges[0], options),
    };
}
