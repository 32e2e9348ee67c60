namespace ContinuationKit;

/// <summary>A branch of periodic orbits, or a curve of their bifurcations.</summary>
public sealed class OrbitBranch : Branch
{
    internal OrbitBranch(BranchData data) : base(data) => Points = [.. data.Points.Cast<Orbit>()];

    /// <inheritdoc/>
    public override IReadOnlyList<Orbit> Points { get; }

    /// <summary>The folds, in order.</summary>
    public IReadOnlyList<OrbitFoldPoint> Folds => [.. SpecialPoints.OfType<OrbitFoldPoint>()];

    /// <summary>The branch points, in order.</summary>
    public IReadOnlyList<OrbitBranchPoint> BranchPoints => [.. SpecialPoints.OfType<OrbitBranchPoint>()];

    /// <summary>The period doublings, in order.</summary>
    public IReadOnlyList<PeriodDoublingPoint> PeriodDoublings => [.. SpecialPoints.OfType<PeriodDoublingPoint>()];

    /// <summary>The torus points, in order.</summary>
    public IReadOnlyList<TorusPoint> TorusPoints => [.. SpecialPoints.OfType<TorusPoint>()];

    /// <inheritdoc/>
    public override IReadOnlyList<Orbit> At(string parameter, double value) => [.. base.At(parameter, value).Cast<Orbit>()];

    /// <inheritdoc/>
    public override OrbitBranch Extend(ParameterRange range, ContinuationOptions? options = null) =>
        (OrbitBranch)base.Extend(range, options);

    /// <summary>The branch through a node, for a public call.</summary>
    internal static OrbitBranch BothWays(Func<Node> start) => new(Failures.ForCaller(() => BranchAssembly.BothWays(start())));

    /// <summary>The branch that is born at a singular point, for a public call.</summary>
    internal static OrbitBranch OneWay(Func<Departure> from, BranchEnd origin) =>
        new(Failures.ForCaller(() => BranchAssembly.OneWay(from(), origin)));

    internal override Branch With(BranchData data) => new OrbitBranch(data);

    internal override Curve CurveNear(Solution point, ParameterRange[] ranges, ContinuationOptions options) => Kind switch
    {
        BranchKind.Orbit or BranchKind.FixedPeriod => OrbitProblem.Near((Orbit)point, ranges, options, Kind),
        BranchKind.ConditionCurve => ConditionCurve.Near(OrbitProblem.Near((Orbit)point, ranges, options), point, Data.Condition),
        BranchKind.HomoclinicCurve => HomoclinicCurve.Near((Orbit)point, ranges, options),
        _ => MultiplierCurve.Near(Kind, (Orbit)point, ranges, options),
    };
}
