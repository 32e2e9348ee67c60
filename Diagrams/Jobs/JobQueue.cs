namespace ContinuationKit;

/// <summary>
/// The work of a diagram or a chart, and the branches that have come of it. Outcomes are judged in the order of their jobs. A job
/// is dropped once a known branch has done it, or a limit is reached.
/// </summary>
internal sealed class JobQueue(ParameterRange[] ranges, DiagramOptions options, Journal? journal)
{
    private readonly OrderedWork<Outcome> work = new(options.Threads, options.Cancellation);

    // Those that were kept and those that were not: neither need be followed again.
    private readonly List<Branch> followed = [];

    public List<Branch> Branches { get; } = [];

    public List<Doubt> Doubts { get; } = [];

    /// <summary>Whether a further branch may be followed.</summary>
    public bool HasRoom => Branches.Count < options.MaxBranches && !options.Cancellation.IsCancellationRequested;

    /// <summary>The judge is called on this thread, and may add jobs. The veto may say why the job is to be left.</summary>
    public void Add(Job job, Action<Outcome> judge, Func<Doubt?>? veto = null)
    {
        var (examined, isDone) = (0, (bool?)false);
        bool IsWanted()
        {
            if (job is not BranchJob branchJob)
                return !options.Cancellation.IsCancellationRequested;
            for (; examined < followed.Count && isDone != true; examined++)
                isDone |= branchJob.IsDoneBy(followed[examined], ranges);
            var objection = isDone == true ? null : veto?.Invoke();
            if (isDone != true && (objection ?? Excuse(branchJob, isDone)) is { } doubt)
                Doubts.Add(doubt);
            if (isDone == false && HasRoom && objection is null)
                return true;
            journal?.Close(job, null);
            return false;
        }

        Outcome Run(CancellationToken cancellation)
        {
            var own = options with { Cancellation = cancellation };
            return journal?.Run(job, ranges, own) ?? job.Run(ranges, own);
        }

        work.Add(IsWanted, Run, outcome =>
        {
            judge(outcome);
            journal?.Close(job, outcome);
        });
    }

    /// <summary>Returns when every job has been judged or dropped.</summary>
    public void Finish() => work.Finish();

    /// <summary>Accepts a branch into the result.</summary>
    public void Keep(Branch branch)
    {
        branch = branch.With(branch.Data with { Options = options });
        Branches.Add(branch);
        followed.Add(branch);
        journal?.Add(branch);
        if (options.Accepted is { } observer)
            Failures.Calling(() => observer.Report(branch));
    }

    /// <summary>Notes a branch that is not part of the result.</summary>
    public void Discard(Branch branch) => followed.Add(branch);

    // Why a job that may have something to give is not done.
    private Doubt? Excuse(BranchJob job, bool? isDone)
    {
        bool isChart = ranges.Length > 1;
        if (isDone is null)
            return job.Lineage == Lineage.Found ? null : new(DoubtKind.NotFollowed,
                $"{job.Goal} at {job.Start.Where(ranges)} was not followed, since a known one passes very near. If they " +
                "differ, it is missing: try a shorter step.", job.Start.Place(ranges));
        if (options.Cancellation.IsCancellationRequested)
            return Cancelled(isChart);
        return HasRoom ? null : new(DoubtKind.NotFollowed, isChart
            ? $"the chart has reached the limit of {options.MaxBranches} curves. Raise it to follow the rest."
            : $"the diagram has reached the limit of {options.MaxBranches} branches, and more bifurcate. " +
                "Raise that limit to follow them.", job.Start.Place(ranges));
    }

    public static Doubt Cancelled(bool isChart) =>
        new(DoubtKind.NotFollowed, $"the run was cancelled before every {(isChart ? "curve" : "branch")} was followed.");
}
