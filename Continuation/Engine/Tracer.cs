namespace ContinuationKit;

/// <summary>A singular start, with the first regular node beside it if that is known.</summary>
internal sealed record Departure(Node Start, Node? First = null);

/// <summary>The pseudo-arclength loop: one lazy sequence of steps for every kind of curve.</summary>
internal sealed class Tracer
{
    // Each step takes most of the way to an end, so this many come as near to it as its singularity allows.
    private const int MostRefusals = 4;

    private readonly ContinuationOptions options;
    private readonly Stepper stepper;
    private readonly Landmarks landmarks;

    // The books, as they stand at the last accepted node, and at the end of the step that is being tried.
    private Reading? reading, surveyed;

    private Node? refusedAt;
    private int refusals;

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
        SpecialPoint? latest = null;
        for (int index = 0, counted = 0; ; index++)
        {
            counted += visit.Findings.Any(finding => finding.Point?.Type == PointType.At) ? 0 : 1;
            if (!visit.Ends && Interruption(visit.Node, counted) is { } interruption)
                visit = new(visit.Node, [.. visit.Findings, new(null, interruption)]);
            while (!visit.Ends && (waiting.Count == 0 || ReferenceEquals(waiting.Peek().Node.U, visit.Node.U)))
            {
                if (waiting.Count == 0)
                    (waiting, first) = (new(Advance(first)), null);
                else
                    visit = Merged(visit, waiting.Dequeue());
            }

            var step = Report(visit, index, labels, ref latest) with { Place = (start, index) };
            if (options.Progress is { } progress)
                Failures.Calling(() => progress.Report(step.Solution));
            yield return step;
            if (step.End is not null)
                yield break;
            visit = waiting.Dequeue();
        }
    }

    // Of two visits to one node, the solution that knows its critical values is kept.
    private static Visit Merged(Visit first, Visit second) => new(
        second.Node.Solution.KnownSpectrum?.CountOf(Role.Critical) > 0 ? second.Node : first.Node,
        [.. first.Findings, .. second.Findings]);

    private Ending? Interruption(Node node, int points)
    {
        if (options.StopWhen is { } rule && Failures.Calling(() => rule(node.Solution)))
            return new(BranchEnd.Stopped);
        if (points >= options.MaxPoints)
            return new(BranchEnd.PointLimit,
                $"it has reached the limit of {options.MaxPoints} points. Raise that limit to follow the rest.");
        if (stepper.IsCrawling)
            return Stalled(node, "its steps stay too short to get anywhere, as where the equations are nearly singular.");
        return null;
    }

    // A limit is often one of the model itself. A branch that comes within the tolerance of it has nothing more to give.
    private static Ending Stalled(Node node, string cause) => Landmarks.IsAboutToExit(node)
        ? new(BranchEnd.Range)
        : new(BranchEnd.NoConvergence, $"{cause} The rest of it is missing: start from a solution further on to follow it.");

    // A point that lies on a node may be seen from the steps on both sides of it, and is listed once.
    private static BranchStep Report(Visit visit, int index, Labels labels, ref SpecialPoint? latest)
    {
        var (points, ranges) = (new List<SpecialPoint>(), visit.Node.Curve.Ranges);
        foreach (var (point, _, _) in visit.Findings)
        {
            if (point is null || latest is not null && Identity.AreSame(latest, point, ranges)
                || points.Exists(other => Identity.AreSame(other, point, ranges)))
                continue;
            points.Add(point.Placed(labels.Next(point), index, ranges));
        }
        latest = points.FindLast(point => point.IsBifurcation) ?? latest;
        return new(visit.Solution)
        {
            Node = ranges.Length > 1 ? visit.Node : null,
            SpecialPoints = points,
            Doubts = [.. visit.Findings.Select(finding => finding.Doubt).OfType<Doubt>()],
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
                reading ??= Reading.Of(a, null);
                if (given is null && Finish(a) is { } last)
                    return last;
                if ((given ?? stepper.Propose()) is not { } b || Stations(a, b) is not { } stations
                    || Survey(a, stations, stepper.IsAtResolution || given is not null) is not { } visits)
                    continue;

                // The roots or multipliers of a large system are given up on cancellation, and leave the step unjudged.
                if (options.Cancellation.IsCancellationRequested && visits.Exists(visit => visit.Node.Watched is null))
                    break;
                if (!visits[^1].Ends)
                    stepper.Accept(b, visits.FindAll(visit => visit.IsFold).ConvertAll(visit => visit.Node));
                reading = surveyed;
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
        var end = options.Cancellation.IsCancellationRequested ? new(BranchEnd.Cancelled, "the run was cancelled.") : obstacle;
        end ??= Stalled(a, "Newton's method does not converge, even for the shortest step. The equations may be singular there.");
        return [new(a, new Finding(null, end))];
    }

    // The way to an end that the curve sees ahead. If something on it cannot be located from here, the branch first steps nearer.
    private List<Visit>? Finish(Node a)
    {
        bool mustStepNearer = ReferenceEquals(a, refusedAt) && !stepper.IsAtResolution;
        if (mustStepNearer || a.Curve.Finish(stepper.Path) is not { } last)
            return null;
        if (ReferenceEquals(last.Node, a))
            return [last];
        var visits = Survey(a, [last], mustBalance: stepper.IsAtResolution || refusals >= MostRefusals);
        (refusedAt, refusals) = (a, refusals + 1);
        return visits;
    }

    // The zeros of the curve's own test functions, in order, and then the step's end. Null if the step must be shortened.
    private List<Visit>? Stations(Node a, Node b)
    {
        var (stations, places) = (new List<Visit>(), new List<double>());
        var lost = new List<Finding>();
        foreach (var crossing in a.IsSingular || b.IsSingular ? [] : b.Curve.Crossings(a, b))
        {
            var zero = Locator.Locate(a, b, crossing.Test, crossing.IsSingular);
            if (zero is null && !stepper.IsAtResolution)
                return null;
            if (zero is null)
                lost.Add(Landmarks.Lost(b, "a special point"));
            else if (crossing.Name(zero.Node) is { } finding)
            {
                int position = places.Count(s => s <= zero.S);
                places.Insert(position, zero.S);
                stations.Insert(position, new(zero.Node, Proof.Estimated(finding, zero)));
            }
        }
        stations.Add(new(b, [.. lost, new(null, Landmarks.Exit(b))]));
        return stations;
    }

    // All that lies on the way through some stations. Null if the step must be shortened.
    private List<Visit>? Survey(Node a, List<Visit> stations, bool mustBalance)
    {
        var (visits, books) = (new List<Visit>(), reading!);
        foreach (var station in stations)
        {
            var node = station.Node with { Solution = station.Solution };
            var audit = ReferenceEquals(books.Node.U, node.U)
                ? new([], node.Solution == books.Node.Solution ? books : Reading.Of(node, books))
                : Books.Between(books, node, mustBalance, stations.Count == 1 ? stepper.Foretold : null);
            if (audit is null)
                return null;
            books = audit.End;
            foreach (var visit in (List<Visit>)[.. audit.Visits, station])
            {
                if (ReferenceEquals(a.U, visit.Node.U))
                    visits.Add(visit);
                else if (landmarks.Through(a, visit, mustBalance) is { } passed)
                    visits.AddRange(passed);
                else
                    return null;
                a = visit.Node;
                if (visits.FindIndex(each => each.Ends) is >= 0 and var last)
                    return visits[..(last + 1)];
            }
        }
        surveyed = books;
        return visits;
    }
}
