namespace ContinuationKit;

/// <summary>A piece of a study's work, as plain data. What it gives depends on nothing but itself and the settings.</summary>
internal abstract record Job
{
    /// <summary>May be called on any thread. A failure is an outcome too, since it must not end the study.</summary>
    public abstract Outcome Run(ParameterRange[] ranges, DiagramOptions options);
}

/// <summary>What a job gave.</summary>
internal sealed record Outcome
{
    /// <summary>The branch or curve that it followed.</summary>
    public Branch? Branch { get; init; }

    /// <summary>What there is to say if no branch is kept.</summary>
    public IReadOnlyList<Doubt> Doubts { get; init; } = [];

    /// <summary>The branches that it found a start for.</summary>
    public IReadOnlyList<BranchJob> Leads { get; init; } = [];

    /// <summary>What became of its simulation.</summary>
    public Fate? Fate { get; init; }

    /// <summary>The simulations that it found worth making.</summary>
    public IReadOnlyList<TrialJob> Trials { get; init; } = [];

    /// <summary>The attractor that it measured.</summary>
    public AttractorSample? Attractor { get; init; }

    public static Outcome Of(Branch branch) => new() { Branch = branch, Doubts = branch.Doubts };
}

/// <summary>How a branch came to be in a diagram. Those that bifurcate from it have come the same way.</summary>
internal enum Lineage
{
    /// <summary>It is connected to the first branch, inside the range.</summary>
    Connected,

    /// <summary>It is one of several that leave a multiple root of such a branch.</summary>
    Fanned,

    /// <summary>It comes back from outside the range, or the search met it.</summary>
    Found,
}

/// <summary>Follows one branch or curve.</summary>
/// <param name="Start">Where it sets out.</param>
internal abstract record BranchJob(Solution Start) : Job
{
    public Lineage Lineage { get; init; }

    /// <summary>How many period doublings lie between the branch and one that was born otherwise.</summary>
    public int Doublings { get; init; }

    /// <summary>How often its curve has come back from outside the range on the way to it.</summary>
    public int Returns { get; init; }

    /// <summary>What is missing if it fails, as in "the branch from the Hopf point".</summary>
    public abstract string Goal { get; }

    /// <summary>The same in every run of the study, and no other job's.</summary>
    public abstract string Name { get; }

    public static Doubt Missing(
        string goal, Solution start, ParameterRange[] ranges, string cause, DoubtKind kind = DoubtKind.NotFollowed) =>
        new(kind, $"{goal} at {start.Where(ranges)} is missing: {cause}", start.Place(ranges));

    /// <summary>
    /// Whether a known branch is the one that it would follow. Null if that is likely, and cannot be made sure.
    /// </summary>
    public abstract bool? IsDoneBy(Branch known, ParameterRange[] ranges);

    public sealed override Outcome Run(ParameterRange[] ranges, DiagramOptions options)
    {
        try
        {
            return Outcome.Of(Named(ranges, options));
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            return new() { Doubts = [Missing(Goal, Start, ranges, fault.Message)] };
        }
        catch (Exception fault) when (fault.IsAccident())
        {
            return new() { Doubts = [Missing(Goal, Start, ranges, Failures.Describe(fault), DoubtKind.Failed)] };
        }
    }

    /// <summary>The branch, or as much of it as the draft holds after an accident. A failure is thrown.</summary>
    public Branch Named(ParameterRange[] ranges, ContinuationOptions options)
    {
        try
        {
            return Marked(Follow(ranges, options).Data);
        }
        catch (Exception fault) when (!fault.IsFailure() && fault.IsAccident() && options.Draft?.Count > 0)
        {
            Ending end = new(BranchEnd.Failed, Failures.Describe(fault));
            Doubt doubt =
                new(DoubtKind.Failed, $"{Goal} at {Start.Where(ranges)} stops early: {end.Message}", Start.Place(ranges));
            return Marked(options.Draft.Snapshot()! with { Start = end, End = end, Doubts = [doubt] });
        }
    }

    /// <summary>The branch of this data, marked with the job's name.</summary>
    public Branch Marked(BranchData data) => BranchOf(data with { Job = Name });

    public static Branch BranchOf(BranchData data) =>
        data.Points[0] is Orbit ? new OrbitBranch(data) : new EquilibriumBranch(data);

    /// <summary>
    /// A word for the kind of job, and six digits of all the numbers of a solution that tells it from others, hashed.
    /// </summary>
    protected static string NameOf(string kind, Solution solution)
    {
        // Fowler, Noll and Vo's hash.
        const ulong Basis = 14695981039346656037, Prime = 1099511628211;
        const double Digits = 1e6;

        ulong hash = Basis;
        void Add(double value, double scale) => hash = (hash ^ (ulong)(long)Math.Round(Digits * value / scale)) * Prime;
        void AddAlone(double value) => Add(Math.Asinh(Digits * value), Math.Log(Digits));

        Array.ForEach(solution.Model.P, AddAlone);
        foreach (var (_, value) in solution.Coefficients.Where(coefficient => coefficient.Key is "omega" or "angle"))
            AddAlone(value);
        double[] values = solution is Orbit orbit ? orbit.Data.Values : ((Equilibrium)solution).X;
        for (int e = 0; e < values.Length; e++)
            Add(values[e], solution.Scales[e * (long)solution.Scales.Length / values.Length]);
        return $"{kind}-{hash:x16}";
    }

    protected abstract Branch Follow(ParameterRange[] ranges, ContinuationOptions options);
}
