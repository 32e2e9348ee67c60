namespace ContinuationKit;

/// <summary>What a study can take over from an earlier run of it.</summary>
internal sealed class EarlierRun(Diagram run, ParameterRange[] ranges, DiagramOptions options)
{
    // Any other setting only changes which jobs there are.
    private readonly bool isSameStudy = run.Ranges.Select(Limits).SequenceEqual(ranges.Select(Limits))
        && Accuracy(run.Options) == Accuracy(options) && Marks(run.Options).SequenceEqual(Marks(options));

    /// <summary>What a job gave then, if that is whole.</summary>
    public Outcome? Recall(Job job)
    {
        if (!isSameStudy)
            return null;
        if (job is AttractorJob { Model.P: var p })
            return run.Attractors.FirstOrDefault(known => known.Model.P.SequenceEqual(p)) is { } attractor
                ? new() { Attractor = attractor }
                : null;
        string? name = (job as BranchJob)?.Name;
        var whole = run.Branches.Where(branch => !branch.WasCutShort());
        return name is not null && whole.FirstOrDefault(branch => branch.Data.Job == name) is { } done ? Outcome.Of(done) : null;
    }

    /// <summary>The attractors that follow so many.</summary>
    public IEnumerable<AttractorSample> AttractorsAfter(int count) =>
        isSameStudy && run.Options.Attractors == options.Attractors ? run.Attractors.Skip(count) : [];

    /// <summary>
    /// The branches that a new run must not lose: those that came of no job, which a user may have added, unless a known branch
    /// holds them; and if it has stopped, those that its jobs have not come to.
    /// </summary>
    public IEnumerable<Branch> Left(IReadOnlyList<Branch> known, bool hasStopped)
    {
        bool IsHeld(Branch old) => known.Any(branch => AreAlike(branch, old) && branch.Holds(old.Middle()) != false);

        return run.Branches.Where(old => old.Data.Job is null
            ? IsInside(old.Middle()) && !IsHeld(old)
            : hasStopped && isSameStudy && !known.Any(branch => branch.Data.Job == old.Data.Job));
    }

    private static (string, double, double) Limits(ParameterRange range) => (range.Name, range.Low, range.High);

    private static (double, double, OrbitMethod, int, bool) Accuracy(DiagramOptions of) =>
        (of.Tolerance, of.MaxStep, of.Method, of.Tongues, of.Turns);

    private static IEnumerable<(string, double)> Marks(DiagramOptions of) =>
        of.At.SelectMany(list => list.Values.Select(value => (list.Name, value)));

    // Of one kind, in the same parameters, and at the same values of the others.
    private static bool AreAlike(Branch a, Branch b)
    {
        string[] varied = [.. a.Ranges.Select(range => range.Name)];
        return a.Kind == b.Kind && varied.SequenceEqual(b.Ranges.Select(range => range.Name))
            && a.Points[0].Parameters.All(own => varied.Contains(own.Key) || b.Points[0].Parameters[own.Key] == own.Value);
    }

    private bool IsInside(Solution solution) =>
        Array.TrueForAll(ranges, range => range.Contains(solution.Parameters[range.Name]));
}
