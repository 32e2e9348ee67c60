namespace ContinuationKit;

/// <summary>Looks for the starts of further branches. It goes where the user has not asked to, so it may well fail.</summary>
internal abstract record SearchJob : Job
{
    public sealed override Outcome Run(ParameterRange[] ranges, DiagramOptions options)
    {
        try
        {
            return Search(ranges[0], (DiagramOptions)options.Unobserved());
        }
        catch (Exception fault) when (fault is not (OutOfMemoryException or OperationCanceledException))
        {
            // Out there a user's own function may throw anything.
            return new() { Doubts = Failure(fault, ranges) };
        }
    }

    protected abstract Outcome Search(ParameterRange range, DiagramOptions options);

    protected virtual Doubt[] Failure(Exception fault, ParameterRange[] ranges) =>
        fault.IsFailure() ? [] : [new(DoubtKind.NotFollowed, $"a try of the search was given up: {fault.Message}")];
}

/// <summary>Finds the branches that leave a multiple root.</summary>
internal sealed record FanJob(EquilibriumPoint Point, Lineage Lineage) : SearchJob
{
    protected override Outcome Search(ParameterRange range, DiagramOptions options)
    {
        var fan = Fan.Of(Point, range, options);
        return new()
        {
            Leads = [.. fan.Rays.Select(ray => new RayJob(Point, ray) { Lineage = Lineage })],
            Doubts = fan.IsWhole ? [] : [Incomplete(
                "Their solutions are not isolated or cannot be told apart, as under a continuous symmetry.", [range])],
        };
    }

    protected override Doubt[] Failure(Exception fault, ParameterRange[] ranges) =>
        [Incomplete($"Their equations cannot be solved: {fault.Message}", ranges)];

    private Doubt Incomplete(string cause, ParameterRange[] ranges) => new(DoubtKind.Degenerate,
        $"at the {Point.Noun()} at {Point.Solution.Where(ranges)} several roots are critical together, and not all the " +
        $"branches that start there are followed. {cause} Start from other initial values to find those that are stable.",
        Point.Solution.Place(ranges));
}

/// <summary>Follows a branch beyond the range from one of its ends, and finds where it comes back.</summary>
internal sealed record ReturnJob(Branch Branch, bool IsLastPoint, int Doublings, int Returns) : SearchJob
{
    // How many widths of the range it goes, usually and in a thorough search.
    public const int Widths = 2, WidthsIfThorough = 6;

    // A curve may come back without end, as a snaking one does.
    private const int MostReturns = 6;

    /// <summary>For each end on a limit, of a branch that came of a job.</summary>
    public static IEnumerable<ReturnJob> From(Branch branch, BranchJob origin)
    {
        bool Leaves(Ending end) => end.Reason == BranchEnd.Range && branch.Points.Count > 1 && origin.Returns < MostReturns;

        if (Leaves(branch.Start))
            yield return new(branch, IsLastPoint: false, origin.Doublings, origin.Returns + 1);
        if (Leaves(branch.End))
            yield return new(branch, IsLastPoint: true, origin.Doublings, origin.Returns + 1);
    }

    protected override Outcome Search(ParameterRange range, DiagramOptions options)
    {
        Solution? entry = Excursion.Return(Branch, IsLastPoint, options.Search ? WidthsIfThorough : Widths, options) switch
        {
            Orbit orbit => OrbitStarts.Solve(orbit, options),
            Equilibrium coarse => Solved(coarse, options.LinearAlgebra),
            _ => null,
        };
        return entry is null
            ? new()
            : new() { Leads = [new ThroughJob(entry) { Lineage = Lineage.Found, Doublings = Doublings, Returns = Returns }] };
    }

    private static Equilibrium? Solved(Equilibrium coarse, LinearAlgebra algebra) =>
        new SteadySolver(coarse.Model, coarse.Scales, algebra).Solve(coarse.X) is { } x
            ? Equilibrium.Of(coarse.Model, x, coarse.Scales, algebra)
            : null;
}

/// <summary>Takes up the rotations in the other sense, where even ones have slowed to a stop.</summary>
internal sealed record ReversalJob(Orbit Before, Orbit Last, Lineage Lineage) : SearchJob
{
    public static IEnumerable<ReversalJob> From(Branch branch, BranchJob origin)
    {
        foreach (var (end, before, last) in (IEnumerable<(Ending, Index, Index)>)[(branch.Start, 1, 0), (branch.End, ^2, ^1)])
            if (end.Reason == BranchEnd.Unbounded && branch.Points.Count > 1
                && branch.Points[last] is Orbit orbit && Standstill.IsEven(orbit))
                yield return new((Orbit)branch.Points[before], orbit, origin.Lineage);
    }

    protected override Outcome Search(ParameterRange range, DiagramOptions options) =>
        Standstill.Reversed(Before, Last, range, options) is { } reversed
            ? new() { Leads = [new ThroughJob(reversed) { Lineage = Lineage == Lineage.Found ? Lineage : Lineage.Fanned }] }
            : new() { Doubts = [BranchJob.Missing("the rotation in the other sense", Last, [range], "none is found there.")] };
}

/// <summary>Newton's method from many starts, at the model's parameter values.</summary>
/// <param name="Model">With those values.</param>
/// <param name="Box">Where the starts lie.</param>
/// <param name="Starts">How many there are.</param>
/// <param name="Seed">Chooses them.</param>
internal sealed record NewtonJob(Model Model, SearchBox Box, int Starts, int Seed) : SearchJob
{
    // One bifurcation makes up to this many roots unstable. A quick search leaves what is further than that from stable.
    private const int NearlyStable = 2;

    protected override Outcome Search(ParameterRange range, DiagramOptions options)
    {
        var starts = Box.Starts(Model, Seed).Take(Starts);
        var found = FirstPoint.All(Model, starts, Box.Scales, options).Where(Box.Allows)
            .Select(point => point.AsSolution(options))
            .Where(point => point.HasAtMost(options.Search ? DiagramBuilder.Unseen - 1 : NearlyStable, options.LinearAlgebra))
            .Where(point => point.IsHyperbolic);
        return new()
        {
            Leads = [.. found.Select(point => new ThroughJob(point) { Lineage = Lineage.Found, MustAttract = !options.Search })],
        };
    }
}

/// <summary>Simulates from one start, and solves for what that settles on.</summary>
/// <param name="Model">With the parameter values.</param>
/// <param name="Start">The constant history, or null for the model's own.</param>
internal sealed record TrialJob(Model Model, double[]? Start) : SearchJob
{
    /// <summary>Whether time runs backwards, so that what repels is found.</summary>
    public bool IsBackwards { get; init; }

    /// <summary>How long it goes on forwards.</summary>
    public Effort Effort { get; init; } = Effort.Quick;

    /// <summary>What is known there of doublings. An orbit that the settings leave out is not solved for.</summary>
    public Cascade[] Cascades { get; init; } = [];

    protected override Outcome Search(ParameterRange range, DiagramOptions options) =>
        new() { Fate = new TrialRun(this, IsBackwards ? Effort.Backwards : Effort, options).Finish() };
}

/// <summary>Tells whether an irregular solution is chaotic.</summary>
internal sealed record DivergenceJob(Fate Fate) : SearchJob
{
    protected override Outcome Search(ParameterRange range, DiagramOptions options) =>
        new() { Fate = Fate.Measured(Effort.Quick, options) };
}
