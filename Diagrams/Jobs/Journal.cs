namespace ContinuationKit;

/// <summary>
/// What a study has done so far, and what an earlier run of it has left. A study is finished by running it again: its jobs come
/// in the same order, and each whose branch the earlier run holds whole takes that branch and computes nothing.
/// </summary>
internal sealed class Journal
{
    private readonly Model model;
    private readonly ParameterRange[] ranges;
    private readonly DiagramOptions options;
    private readonly Diagram? earlier;

    // All under the one lock. The drafts are those of jobs that have not been judged, the oldest first.
    private readonly Lock guard = new();
    private readonly List<Branch> branches = [];
    private readonly List<AttractorSample> attractors = [];
    private readonly List<(Job Job, Draft Draft)> drafts = [];

    private Journal(Model model, ParameterRange[] ranges, DiagramOptions options, Diagram? earlier) =>
        (this.model, this.ranges, this.options, this.earlier) = (model, ranges, options, earlier);

    // Any other setting only changes which jobs there are.
    private bool IsSameStudy => earlier is not null && earlier.Ranges.SequenceEqual(ranges.Select(range => range with { From = range.Low, To = range.High }))
        && (earlier.Options.Tolerance, earlier.Options.MaxStep, earlier.Options.Method) == (options.Tolerance, options.MaxStep, options.Method)
        && earlier.Options.At.Count == options.At.Count
        && earlier.Options.At.Zip(options.At, (a, b) => a.Name == b.Name && a.Values.SequenceEqual(b.Values)).All(isSame => isSame);

    /// <summary>Runs a study, with its checkpoints. Whatever stops it, the result holds all that was done.</summary>
    public static Diagram Of(Model model, ParameterRange[] ranges, DiagramOptions options, Diagram? earlier, Func<Journal, Diagram> study)
    {
        var journal = new Journal(model, ranges, options, earlier);
        var checkpoints = options.Checkpoint is { } save ? new Checkpoints(journal.Saving(save), options.CheckpointInterval) : null;
        Diagram diagram;
        try
        {
            diagram = study(journal);
        }
        catch (Exception fault) when (Draft.IsAccident(fault) && journal.branches.Count > 0)
        {
            return journal.Snapshot(DoubtKind.Failed, $"the run stopped before its end: {Draft.Describe(fault)}")!;
        }
        finally
        {
            checkpoints?.Dispose();
        }
        bool wasStopped = options.Cancellation.IsCancellationRequested || diagram.Doubts.Any(doubt => doubt.Kind == DoubtKind.Failed);
        var left = journal.Left(diagram.Branches, wasStopped);
        return wasStopped || left.Count > 0 || checkpoints?.Doubts.Length > 0 ? diagram.With(left, checkpoints?.Doubts ?? [], wasStopped) : diagram;
    }

    /// <summary>Does a job, unless the earlier run has done it. May be called on any thread.</summary>
    public Outcome Run(Job job, ParameterRange[] varied, DiagramOptions settings)
    {
        if (job is AttractorJob sample && IsSameStudy
            && earlier!.Attractors.FirstOrDefault(known => known.Model.P.SequenceEqual(sample.Model.P)) is { } attractor)
            return new() { Attractor = attractor };
        if (job is not BranchJob branchJob)
            return job.Run(varied, settings);
        return Recalled(branchJob) is { } branch ? Outcome.Of(branch) : job.Run(varied, settings with { Draft = Open(job) });
    }

    /// <summary>The same for a first branch, without which there is no study: its failure is thrown.</summary>
    public Branch Follow(BranchJob job, ParameterRange[] varied, DiagramOptions settings)
    {
        lock (guard)
            drafts.Clear();
        return Recalled(job) ?? job.Named(varied, settings with { Draft = Open(job) });
    }

    /// <summary>Notes that a job has been judged, or dropped.</summary>
    public void Close(Job job, Outcome? outcome)
    {
        lock (guard)
        {
            drafts.RemoveAll(each => ReferenceEquals(each.Job, job));
            if (outcome?.Attractor is { } attractor && !options.Cancellation.IsCancellationRequested)
                attractors.Add(attractor);
        }
    }

    public void Add(Branch branch)
    {
        lock (guard)
        {
            drafts.RemoveAll(each => ((BranchJob)each.Job).Name == branch.Data.Job);
            branches.Add(branch);
        }
    }

    private Draft Open(Job job)
    {
        var draft = new Draft();
        lock (guard)
            drafts.Add((job, draft));
        return draft;
    }

    private Branch? Recalled(BranchJob job) => IsSameStudy && job.Name is var name
        ? earlier!.Branches.FirstOrDefault(branch => branch.Data.Job == name && !branch.Start.IsCutShort && !branch.End.IsCutShort)
        : null;

    private Action Saving(Action<Diagram> save)
    {
        var saved = (0, 0, 0);
        return () =>
        {
            (int, int, int) state;
            lock (guard)
                state = (branches.Count, attractors.Count, drafts is [var oldest, ..] ? oldest.Draft.Count : 0);
            if (state == saved || Snapshot(DoubtKind.Unfinished, "the run was saved before its end.") is not { } diagram)
                return;
            save(diagram);
            saved = state;
        };
    }

    // Null if there is no branch yet.
    private Diagram? Snapshot(DoubtKind kind, string cause)
    {
        lock (guard)
        {
            List<Branch> known = [.. branches];
            if (drafts is [var (job, draft), ..] && draft.Snapshot() is { } data)
                known.Add(BranchOf(data with { Options = options, Job = ((BranchJob)job).Name }));
            known.AddRange(Left(known, wasStopped: true));
            Doubt doubt = new(kind, $"{cause} It is unfinished, and branches are missing.");
            return known.Count == 0 ? null : new(known, model, options, [doubt], ranges)
            {
                Attractors = [.. attractors, .. IsSameStudy && earlier!.Options.Attractors == options.Attractors ? earlier.Attractors.Skip(attractors.Count) : []],
                WasStopped = true,
            };
        }
    }

    private static Branch BranchOf(BranchData data) => data.Points[0] is Orbit ? new OrbitBranch(data) : new EquilibriumBranch(data);

    // The branches of the earlier run that this one must not lose: those that its jobs have not come to yet, and those that came
    // of no job, if no known branch holds them. A user may have added them.
    private List<Branch> Left(IReadOnlyList<Branch> known, bool wasStopped)
    {
        bool IsAlike(Branch a, Branch b) => a.Kind == b.Kind && a.Ranges.Select(range => range.Name).SequenceEqual(b.Ranges.Select(range => range.Name))
            && a.Points[0].Parameters.All(held => a.Ranges.Any(range => range.Name == held.Key) || b.Points[0].Parameters[held.Key] == held.Value);

        return
        [
            .. earlier?.Branches.Where(old => old.Data.Job is { } job
                ? wasStopped && IsSameStudy && !known.Any(branch => branch.Data.Job == job)
                : !known.Any(branch => IsAlike(branch, old) && branch.Holds(old.Middle()) != false)) ?? [],
        ];
    }
}
