namespace ContinuationKit;

/// <summary>
/// What a study has done so far, and what an earlier run of it has left. A study is finished by running it again: its jobs come
/// in the same order, and each whose branch the earlier run holds whole takes that branch and computes nothing.
/// </summary>
internal sealed class Journal(Model model, ParameterRange[] ranges, DiagramOptions options, EarlierRun? earlier)
{
    // With more unknowns, a part of a step that cannot be cancelled may take a second. It is waited for this many milliseconds.
    private const int SlowToStop = 2000, Grace = 400;

    // All under the one lock. The drafts are those of jobs that have not been judged, the oldest first.
    private readonly Lock guard = new();
    private readonly List<Branch> branches = [];
    private readonly List<AttractorSample> attractors = [];
    private readonly List<(BranchJob Job, Draft Draft)> drafts = [];

    // How many branches, attractors and steps of the oldest draft the last checkpoint had.
    private (int, int, int) saved;

    private bool IsSlowToStop => model.Equations.Size > SlowToStop && options.Cancellation.CanBeCanceled;

    /// <summary>What a checkpoint says of itself.</summary>
    public static Doubt Unfinished() =>
        new(DoubtKind.Unfinished, "the run was saved before its end. It is unfinished, and branches may be missing.");

    /// <summary>Runs the study, with its checkpoints. Whatever stops it, the result holds all that was done.</summary>
    public Diagram Record(Func<Diagram> study)
    {
        var checkpoints = options.Checkpoint is null ? null : new Checkpoints(Save, options.CheckpointInterval);
        Diagram diagram;
        try
        {
            diagram = IsSlowToStop ? Await(study) : study();
        }
        catch (Exception fault) when (fault.IsAccident() && branches.Count > 0)
        {
            return Snapshot(
                new(DoubtKind.Failed, $"the run is unfinished, and branches are missing: {Failures.Describe(fault)}"))!;
        }
        finally
        {
            checkpoints?.Dispose();
        }
        bool hasFailed = diagram.Doubts.Any(doubt => doubt.Kind == DoubtKind.Failed);
        bool wasStopped = hasFailed || options.Cancellation.IsCancellationRequested;
        List<Branch> left = [.. earlier?.Left(diagram.Branches, wasStopped) ?? []];
        Doubt[] doubts = checkpoints?.Doubts ?? [];
        return wasStopped || left.Count + doubts.Length > 0 ? diagram.With(left, doubts, wasStopped) : diagram;
    }

    /// <summary>Does a job, unless the earlier run has done it. May be called on any thread.</summary>
    public Outcome Run(Job job, ParameterRange[] varied, DiagramOptions settings) =>
        earlier?.Recall(job)
            ?? job.Run(varied, job is BranchJob branchJob ? settings with { Draft = Open(branchJob) } : settings);

    /// <summary>The same for a first branch, without which there is no study: its failure is thrown.</summary>
    public Branch Follow(BranchJob job, ParameterRange[] varied, DiagramOptions settings)
    {
        lock (guard)
            drafts.Clear();
        return earlier?.Recall(job)?.Branch ?? job.Named(varied, settings with { Draft = Open(job) });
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

    /// <summary>Notes a branch of the result.</summary>
    public void Add(Branch branch)
    {
        lock (guard)
        {
            drafts.RemoveAll(each => each.Job.Name == branch.Data.Job);
            branches.Add(branch);
        }
    }

    // A cancelled study that is slow to stop is left to do so by itself, and what it has done so far is its result.
    private Diagram Await(Func<Diagram> study)
    {
        var running =
            Task.Factory.StartNew(study, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var ended = ((IAsyncResult)running).AsyncWaitHandle;
        WaitHandle.WaitAny([ended, options.Cancellation.WaitHandle]);
        return !ended.WaitOne(Grace) && Snapshot(JobQueue.Cancelled(isChart: ranges.Length > 1)) is { } unfinished
            ? unfinished
            : running.GetAwaiter().GetResult();
    }

    private Draft Open(BranchJob job)
    {
        var draft = new Draft(isToBeSaved: options.Checkpoint is not null || IsSlowToStop);
        lock (guard)
            drafts.Add((job, draft));
        return draft;
    }

    private void Save()
    {
        (int, int, int) state;
        lock (guard)
            state = (branches.Count, attractors.Count, drafts is [var oldest, ..] ? oldest.Draft.Count : 0);
        if (state == saved || Snapshot(Unfinished()) is not { } diagram)
            return;
        options.Checkpoint!(diagram);
        saved = state;
    }

    // Null if there is no branch yet.
    private Diagram? Snapshot(Doubt doubt)
    {
        List<Branch> known;
        List<AttractorSample> samples;
        lock (guard)
        {
            (known, samples) = ([.. branches], [.. attractors]);
            if (drafts is [var (job, draft), ..] && draft.Snapshot() is { } data)
                known.Add(job.Marked(data with { Options = options }));
        }
        known = [.. known, .. earlier?.Left(known, hasStopped: true) ?? []];
        return known.Count == 0 ? null : new(known, model, options, [doubt], ranges)
        {
            Attractors = [.. samples, .. earlier?.AttractorsAfter(samples.Count) ?? []],
            WasStopped = true,
        };
    }
}
