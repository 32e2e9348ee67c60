namespace ContinuationKit;

/// <summary>The branch through an ordinary solution, both ways.</summary>
internal sealed record ThroughJob(Solution Start) : BranchJob(Start)
{
    /// <summary>The branch is of interest only if it is stable somewhere.</summary>
    public bool MustAttract { get; init; }

    /// <summary>A simulation met the orbit, so it is not known after how many doublings its branch is born.</summary>
    public bool IsOfUnknownDescent { get; init; }

    public override string Goal => "a branch";

    public override string Name => NameOf("through", Start);

    public static Branch Through(Solution start, ParameterRange range, ContinuationOptions options) =>
        start is Orbit orbit ? orbit.Continue(range, options) : ((Equilibrium)start).Continue(range, options);

    public override bool? IsDoneBy(Branch known, ParameterRange[] ranges) => known.Holds(Start);

    protected override Branch Follow(ParameterRange[] ranges, ContinuationOptions options) => Through(Start, ranges[0], options);
}

/// <summary>The second branch through a special point of a known one.</summary>
internal abstract record PointJob(SpecialPoint Point) : BranchJob(Point.Solution)
{
    public override string Goal => $"the branch from the {Point.Noun()}";

    // A point that has been passed twice has nothing new to give.
    public override bool? IsDoneBy(Branch known, ParameterRange[] ranges) =>
        known.SpecialPoints.Any(other => other != Point && Identity.AreSame(other, Point, ranges));
}

/// <summary>The branch that is born at a bifurcation, or crosses there.</summary>
internal sealed record SwitchJob(SpecialPoint Point) : PointJob(Point)
{
    public override string Name => NameOf($"from-{Point.Type.Word()}", Start);

    protected override Branch Follow(ParameterRange[] ranges, ContinuationOptions options) => Point switch
    {
        BranchPoint crossing => crossing.SwitchBranch(ranges[0], options),
        HopfPoint hopf => hopf.ContinueOrbits(ranges[0], options),
        OrbitBranchPoint crossing => crossing.SwitchBranch(ranges[0], options),
        _ => ((PeriodDoublingPoint)Point).ContinueDoubled(ranges[0], options),
    };
}

/// <summary>The branch on which orbits were born, from the Hopf point or the doubling at which they end.</summary>
internal sealed record ParentJob(SpecialPoint Point) : PointJob(Point)
{
    public override string Name => NameOf("parent", Start);

    protected override Branch Follow(ParameterRange[] ranges, ContinuationOptions options) =>
        ThroughJob.Through(Start, ranges[0], options);
}

/// <summary>One of the branches that leave a multiple root.</summary>
internal sealed record RayJob(EquilibriumPoint Point, Ray Ray) : BranchJob(Point.Solution)
{
    public override string Goal => $"a branch from the {Point.Noun()}";

    public override string Name => NameOf("ray", Ray.Witness);

    public override bool? IsDoneBy(Branch known, ParameterRange[] ranges) => known.Holds(Ray.Witness) == true;

    protected override Branch Follow(ParameterRange[] ranges, ContinuationOptions options) =>
        Ray.Follow(Point, ranges[0], options);
}

/// <summary>A curve in two parameters.</summary>
/// <param name="Origin">The special point that leads to it.</param>
/// <param name="Start">A solution on it: that of the point, or one beside it.</param>
/// <param name="Kind">Of the curve. A curve of folds may turn out to be one of branch points, and the reverse.</param>
internal sealed record CurveJob(SpecialPoint Origin, Solution Start, BranchKind Kind) : BranchJob(Start)
{
    public override string Goal => GoalFrom(Origin);

    public override string Name => NameOf(Kind.Word(), Start);

    public static string GoalFrom(SpecialPoint origin) => $"a curve from the {origin.Noun()}";

    public override bool? IsDoneBy(Branch known, ParameterRange[] ranges) =>
        Kind != BranchKind.FixedPeriod && Family(Kind) == Family(known.Kind) ? known.Holds(Start) : false;

    protected override Branch Follow(ParameterRange[] ranges, ContinuationOptions options) => (Kind, Origin) switch
    {
        (BranchKind.FixedPeriod, HopfPoint hopf) => hopf.ContinueAtFixedPeriod(ranges[0], ranges[1], options),
        (BranchKind.HopfCurve, HopfPoint hopf) => hopf.ContinueCurve(ranges[0], ranges[1], options),
        (BranchKind.HopfCurve, _) => Trace(CurveStarts.Hopf((Equilibrium)Start, Start.Coefficients["omega"], ranges, options)),
        (BranchKind.FoldCurve, _) => Trace(CurveStarts.ZeroRoot((Equilibrium)Start, ranges, options)),
        _ => Trace(OrbitCurveStarts.At(Kind, (Orbit)Start, ranges, options)),
    };

    private static BranchKind Family(BranchKind kind) => kind switch
    {
        BranchKind.BranchCurve => BranchKind.FoldCurve,
        BranchKind.OrbitBranchCurve => BranchKind.OrbitFoldCurve,
        _ => kind,
    };

    private static Branch Trace(Node start) => BranchOf(BranchAssembly.BothWays(start));
}
