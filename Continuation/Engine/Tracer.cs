namespace ContinuationKit;

/// <summary>The pseudo-arclength loop: one lazy sequence of steps for every kind of curve.</summary>
internal sealed class Tracer
{
    private readonly ContinuationOptions options;
    private readonly Stepper stepper;
    private readonly Landmarks landmarks;

    private Tracer(Node start) => (options, stepper, landmarks) = (start.Curve.Options, new(start), new(start));

    /// <summary>
    /// The steps along the start's tangent: first the start itself, and last one with an ending. Where a branch is born at
    /// a singular point, its first regular node may be given too. The start may be a known special point.
    /// </summary>
    public static IEnumerable<BranchStep> Follow(Node start, Node? first = null, SpecialPoint? point = null)
    {
        start.Curve.Options.Check();
        return new Tracer(start).Steps(start, first, point);
    }

    // A step is handed out once the next is known, since only then is it known whether it is the last.
    private IEnumerable<BranchStep> Steps(Node start, Node? first, SpecialPoint? point)
    {
        var labels = new Labels();
        var end = landmarks.IsNegative(start) ? new(BranchEnd.Bound, "a nonnegative state is negative.") : Landmarks.Exit(start);
        var visit = new Visit(start, [new(point, end), .. start.IsSingular && point is null ? [] : landmarks.MarksOn(start)]);
        var waiting = new Queue<Visit>();
        for (int index = 0; ; index++)
        {
            if (!visit.Ends && Interruption(visit.Node.Solution, index) is { } interruption)
                visit = new(visit.Node, [.. visit.Findings, new(null, interruption)]);
            while (!visit.Ends && (waiting.Count == 0 || ReferenceEquals(waiting.Peek().Node, visit.Node)))
            {
                if (waiting.Count == 0)
                    (waiting, first) = (new(Advance(first)), null);
                else
                    visit = new(visit.Node, [.. visit.Findings, .. waiting.Dequeue().Findings]);
            }

            var step = Report(visit, index, labels);
            options.Progress?.Report(step.Solution);
            yield return step;
            if (step.End is not null)
                yield break;
            visit = waiting.Dequeue();
        }
    }

    private Ending? Interruption(Solution solution, int index) =>
        options.StopWhen?.Invoke(solution) == true ? new(BranchEnd.Stopped)
        : index + 1 >= options.MaxPoints ? new(BranchEnd.PointLimit, $"it has reached the limit of {options.MaxPoints} points.")
        : stepper.IsCrawling ? new(BranchEnd.NoConvergence,
            "its steps stay too short to get anywhere, as where the equations are nearly singular.")
        : null;

    private static BranchStep Report(Visit visit, int index, Labels labels)
    {
        var points = visit.Findings.Select(finding => finding.Point).OfType<SpecialPoint>().ToList();

        // A point at which a branch ends on another holds that branch's solution, not this one's.
        var own = points.Find(point =>
            point.Solution.Model == visit.Node.Solution.Model && point.Solution.GetType() == visit.Node.Solution.GetType());
        return new(own?.Solution ?? visit.Node.Solution)
        {
            SpecialPoints = points.ConvertAll(point => point.Placed(labels.Next(point), index, visit.Node.Curve.Ranges)),
            Warnings = [.. visit.Findings.Select(finding => finding.Warning).OfType<string>()],
            End = visit.Findings.Select(finding => finding.End).OfType<Ending>().FirstOrDefault(),
        };
    }

    // One accepted step, as the events inside it and then its end; or the ending of the branch.
    private List<Visit> Advance(Node? given)
    {
        var a = stepper.Path[^1];
        Ending? obstacle = null;
        for (; !stepper.IsStuck && !options.Cancellation.IsCancellationRequested; stepper.Shorten(), given = null)
        {
            try
            {
                if (given is null && a.Curve.Finish(stepper.Path) is var (last, finding))
                    return [.. ReferenceEquals(last, a) ? [] : landmarks.Between(a, last) ?? [], new(last, finding)];
                if ((given ?? stepper.Propose()) is not { } b || Survey(a, b) is not { } visits)
                    continue;
                if (!visits[^1].Ends)
                    stepper.Accept(b);
                return visits;
            }
            catch (Exception fault) when (fault.IsFailure())
            {
                obstacle = (fault as ObstacleException)?.Ending
                    ?? new(fault is InputException ? BranchEnd.Bound : BranchEnd.NoConvergence, fault.Message);

                // The largest mesh is costly, and shorter steps gain little against it.
                if (stepper.IsAtResolution && fault is not ComputationException || obstacle.Reason == BranchEnd.MeshLimit)
                    break;
            }
        }
        var end = options.Cancellation.IsCancellationRequested ? new(BranchEnd.Cancelled, "the run was cancelled.")
            : obstacle ?? new(BranchEnd.NoConvergence, "Newton's method does not converge, even for the shortest step.");
        return [new(a, new Finding(null, end))];
    }

    // Null if the step must be shortened.
    private List<Visit>? Survey(Node a, Node b)
    {
        if (Bifurcations(a, b) is not { } stations)
            return null;
        if (Unexplained(a, b, stations) is { } warning)
            stations.Add(new(b, new Finding(null, null, warning)));
        stations.Add(new(b, new Finding(null, Landmarks.Exit(b))));

        var visits = new List<Visit>();
        foreach (var station in stations)
        {
            var findings = station.Findings;
            if (!ReferenceEquals(a, station.Node))
            {
                if (landmarks.Between(a, station.Node) is not { } between)
                    return null;
                visits.AddRange(between);
                findings = [.. findings, .. landmarks.MarksOn(station.Node)];
            }
            visits.Add(new(a = station.Node, findings));
            if (visits.FindIndex(visit => visit.Ends) is >= 0 and var last)
                return visits[..(last + 1)];
        }
        return visits;
    }

    private List<Visit>? Bifurcations(Node a, Node b)
    {
        var visits = new List<Visit>();
        var places = new List<double>();
        if (a.IsSingular || b.IsSingular)
            return visits;
        foreach (var crossing in b.Curve.Crossings(a, b).Concat(landmarks.Turns(a, b)))
        {
            var zero = Locator.Locate(a, b, crossing.Test, crossing.IsSingular);
            if (zero is null && !stepper.IsAtResolution)
                return null;
            if (zero is null || crossing.Name(zero.Node) is not { } finding)
                continue;

            // A turning point that is a bifurcation too needs no node of its own.
            if (finding is { Point: null, End: null, Warning: null } && places.Exists(s => Math.Abs(s - zero.S) < 1e-3))
                continue;
            int position = places.Count(s => s <= zero.S);
            places.Insert(position, zero.S);
            visits.Insert(position, new(zero.Node, finding));
        }
        return visits;
    }

    // Every change of stability has a special point that explains it, or a warning. Only the step that leaves
    // a bifurcation is excused.
    private string? Unexplained(Node a, Node b, List<Visit> found)
    {
        if (b.Curve.Ranges.Length > 1 || a.IsSingular && stepper.Path.Count == 1
            || found.Exists(v => v.Findings[0] is not { Point: null, Warning: null })
            || a.Curve.Watched(a) is not { } before || b.Curve.Watched(b) is not { } after || before.Unstable == after.Unstable)
            return null;
        int k = Math.Min(before.Unstable, after.Unstable);
        bool faint = k < Math.Min(before.Margins.Length, after.Margins.Length) &&
            (before.Margins[k] >= -before.Error && after.Margins[k] >= -after.Error
                || Math.Abs(before.Margins[k] - after.Margins[k]) < 1e-8 + 40 * Math.Max(before.Error, after.Error));
        if (faint)
            return null;
        return $"between {a.Curve.Place(a.Solution)} and {b.Curve.Place(b.Solution)} the number of unstable directions goes " +
            $"from {before.Unstable} to {after.Unstable}, and no smooth bifurcation was found there.";
    }
}
