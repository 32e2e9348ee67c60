namespace ContinuationKit;

/// <summary>Follows the curves through special points, and those that start from their own special points, each once.</summary>
internal sealed class ChartBuilder(ParameterRange[] box, DiagramOptions options, Journal journal)
{
    // A curve that is shorter than this, in the scales, only touches the box or ends at once, and cannot be drawn.
    private const double Speck = 1e-3;

    // Near chaos each curve of orbits leads to several more, without end. Those from points that are unstable anyway wait for all
    // others, and are left once the chart's orbits hold this many numbers: a few seconds' work with memory.
    private const int MostEffort = 150_000;

    // Nor may they use up the limit on curves before the main ones are met. Past the first part of it all wait for the scans
    // along the edges, and past the second for the whole survey.
    private const double BeforeEdges = 0.25, BeforeSurvey = 0.6;

    private readonly List<(SpecialPoint Origin, Job Job, int Doublings)> waiting = [];
    private readonly JobQueue queue = new(box, options, journal);
    private readonly List<SpecialPoint> planned = [];

    public List<Branch> Curves => queue.Branches;

    public List<Doubt> Doubts => queue.Doubts;

    public void Follow(IEnumerable<SpecialPoint> points)
    {
        foreach (var point in points)
            Plan(point, doublings: 0);
        queue.Finish();
    }

    /// <summary>Cushing's path from each Hopf point.</summary>
    public void FollowFixedPeriods(IEnumerable<HopfPoint> points)
    {
        foreach (var hopf in points)
            Queue(new CurveJob(hopf, hopf.Solution, BranchKind.FixedPeriod), doublings: 0);
        queue.Finish();
    }

    public void WarnOfRemoteCurves() => Doubts.Add(new(DoubtKind.NotFollowed,
        $"curves with over {Scans.MostUnstable} unstable roots were followed only if the first scan met them."));

    /// <summary>The curves that have waited: from the most stable points first, and of those from the shortest orbits.</summary>
    public void FollowWaiting(bool isSurveyed)
    {
        while (waiting.Count > 0 && (isSurveyed || HasUsedLess(BeforeSurvey)) && !options.Cancellation.IsCancellationRequested)
        {
            var next = waiting.MinBy(each => (each.Origin.Solution.Unstable, each.Origin.Solution.Duration));
            long effort = Curves.OfType<OrbitBranch>().SelectMany(curve => curve.Points)
                .Sum(orbit => (long)orbit.Data.Values.Length);
            if (effort > MostEffort && !options.Search && !next.Origin.Solution.IsStable)
            {
                Doubts.Add(new(DoubtKind.NotFollowed,
                    "the chart has many curves of orbits, so not all were started from points that are unstable anyway. " +
                    "A thorough search (--search) starts them."));
                waiting.Clear();
                return;
            }
            waiting.Remove(next);
            Queue(next.Job, next.Doublings);
            queue.Finish();
        }
    }

    // The doublings are those that the chart itself has switched at on the way to the point.
    private void Plan(SpecialPoint point, int doublings)
    {
        if (!point.IsBifurcation || planned.Exists(other => Identity.AreSame(other, point, box)))
            return;
        planned.Add(point);
        Attempt(point, () =>
        {
            foreach (var job in JobsAt(point))
                Queue(job, doublings);
            foreach (var job in options.Orbits ? UnfoldingJob.From(point, box, options) : [])
                Offer(point, job, doublings);
        });
        if (OrbitCurveStarts.OtherThrough(point) is var (kind, angle))
            Offer(point, new CrossingJob(point, kind, angle), doublings);
    }

    private IEnumerable<Job> JobsAt(SpecialPoint point)
    {
        CurveJob Through(BranchKind kind) => new(point, point.Solution, kind);

        // A job has a cancellation of its own, so its curve is set up anew at the solution that was found.
        CurveJob From(Node start) => new(point, start.Solution, start.Curve.Kind);

        switch (point)
        {
            case HopfPoint:
                yield return Through(BranchKind.HopfCurve);
                break;
            case FoldPoint or BranchPoint:
                yield return Through(BranchKind.FoldCurve);
                break;
            case BogdanovTakensPoint or ZeroHopfPoint:
                yield return Through(BranchKind.FoldCurve);
                double omega = (point as ZeroHopfPoint)?.Omega ?? 0;
                foreach (var start in CurveStarts.HopfBesideZeroRoot((Equilibrium)point.Solution, omega, box, options))
                    yield return From(start);
                break;
            case DoubleHopfPoint remote when remote.Solution.Unstable > Scans.MostUnstable:
                WarnOfRemoteCurves();
                break;
            case DoubleHopfPoint both:
                yield return From(CurveStarts.OtherHopf(both, box, options));
                break;
            case BautinPoint bautin when options.Orbits && OrbitCurveStarts.AtBautin(bautin, box, options) is { } start:
                yield return From(start);
                break;
            case ResonancePoint { Order: >= Locking.LeastOrder } resonance when resonance.Order <= options.Tongues:
                yield return new TongueJob(resonance);
                break;
            // One parameter meets both only where they always coincide, and the curve of branch points then stands for them.
            case PeriodDoublingPoint or TorusPoint when Synchrony.HoldsAt(point.Solution):
                break;
            case OrbitPoint when OrbitCurveStarts.KindOf(point) is { } kind:
                yield return Through(kind);
                break;
        }
        foreach (var job in options.Orbits ? HomoclinicJob.From(point, box, options) : [])
            yield return job;
    }

    private void Offer(SpecialPoint origin, Job job, int doublings)
    {
        if (origin.Solution.IsStable && HasUsedLess(BeforeEdges))
            Queue(job, doublings);
        else
            waiting.Add((origin, job, doublings));
    }

    private bool HasUsedLess(double part) => Curves.Count < part * options.MaxBranches;

    private void Attempt(SpecialPoint origin, Action plan)
    {
        try
        {
            plan();
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            Doubts.Add(BranchJob.Missing(CurveJob.GoalFrom(origin), origin.Solution, box, fault.Message));
        }
    }

    private void Queue(Job job, int doublings)
    {
        doublings += (job as BranchJob)?.Doublings ?? 0;
        if (doublings <= options.Doublings)
            queue.Add(job, outcome => Judge(outcome, doublings));
    }

    private void Judge(Outcome outcome, int doublings)
    {
        foreach (var lead in outcome.Leads)
            Queue(lead, doublings);
        if (outcome.Branch is not { } curve || curve.Points.All(point => Identity.Distance(point, curve.Points[0], box) < Speck))
        {
            Doubts.AddRange(outcome.Doubts);
            return;
        }
        queue.Keep(curve);
        foreach (var point in curve.SpecialPoints)
        {
            Plan(point, doublings);
            if (options.Orbits && (point is ZeroHopfPoint || doublings < options.Doublings))
                Attempt(point, () =>
                {
                    if (NewbornJob.AppliesTo(point, box, options))
                        Offer(point, new NewbornJob(point, curve), doublings);
                });
        }
        foreach (var job in CrossingJob.WhereStabilityEnds(curve))
            Queue(job, doublings);
        foreach (var end in HomoclinicJob.EndsOf(curve))
            Plan(end, doublings);
    }
}
