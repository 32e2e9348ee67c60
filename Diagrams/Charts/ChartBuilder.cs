namespace ContinuationKit;

/// <summary>Follows the curves through special points, and those that start from their own special points, each once.</summary>
internal sealed class ChartBuilder(ParameterRange[] box, DiagramOptions options, Journal journal)
{
    // A curve that is shorter than this, in the scales, only touches the box or ends at once, and cannot be drawn.
    private const double Speck = 1e-3;

    private readonly JobQueue queue = new(box, options, journal);
    private readonly List<SpecialPoint> planned = [];

    public List<Branch> Curves => queue.Branches;

    public List<Doubt> Doubts => queue.Doubts;

    public void Follow(IEnumerable<SpecialPoint> points)
    {
        foreach (var point in points)
            Plan(point);
        queue.Finish();
    }

    /// <summary>Cushing's path from each Hopf point.</summary>
    public void FollowFixedPeriods(IEnumerable<HopfPoint> points)
    {
        foreach (var hopf in points)
            Queue(hopf, BranchKind.FixedPeriod);
        queue.Finish();
    }

    public void WarnOfRemoteCurves() => Doubts.Add(new(DoubtKind.NotFollowed,
        $"curves with over {Scans.MostUnstable} unstable roots were followed only if the first sweep met them."));

    private void Plan(SpecialPoint point)
    {
        if (point.Type is PointType.At or PointType.User || planned.Exists(other => Identity.AreSame(other, point, box)))
            return;
        planned.Add(point);
        switch (point)
        {
            case HopfPoint:
                Queue(point, BranchKind.HopfCurve);
                break;
            case FoldPoint or BranchPoint:
                Queue(point, BranchKind.FoldCurve);
                break;
            case BogdanovTakensPoint or ZeroHopfPoint:
                var rest = (Equilibrium)point.Solution;
                Queue(point, BranchKind.FoldCurve);
                PlanFrom(point, () => CurveStarts.HopfBesideZeroRoot(rest, (point as ZeroHopfPoint)?.Omega ?? 0, box, options));
                break;
            case DoubleHopfPoint remote when remote.Solution.Unstable > Scans.MostUnstable:
                WarnOfRemoteCurves();
                break;
            case DoubleHopfPoint both:
                PlanFrom(point, () => [CurveStarts.OtherHopf(both, box, options)]);
                break;
            case BautinPoint bautin when options.Orbits:
                PlanFrom(point, () => OrbitCurveStarts.AtBautin(bautin, box, options) is { } start ? [start] : []);
                break;
            case OrbitPoint orbit when OrbitCurveStarts.KindOf(orbit) is { } kind:
                Queue(point, kind);
                break;
        }
        if (options.Orbits)
            PlanJobs(point, () => [.. HomoclinicJob.From(point, box, options), .. UnfoldingJob.From(point, box, options)]);
    }

    private void Queue(SpecialPoint point, BranchKind kind) => queue.Add(new CurveJob(point, point.Solution, kind), Judge);

    // A job has a cancellation of its own, so its curve is set up anew at the solution that was found.
    private void PlanFrom(SpecialPoint origin, Func<IEnumerable<Node>> starts) =>
        PlanJobs(origin, () => starts().Select(start => new CurveJob(origin, start.Solution, start.Curve.Kind)));

    private void PlanJobs(SpecialPoint origin, Func<IEnumerable<BranchJob>> jobs)
    {
        try
        {
            foreach (var job in jobs())
                queue.Add(job, Judge);
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            Doubts.Add(BranchJob.Missing(CurveJob.GoalFrom(origin), origin.Solution, box, fault.Message));
        }
    }

    private void Judge(Outcome outcome)
    {
        if (outcome.Branch is not { } curve || curve.Points.All(point => Identity.Distance(point, curve.Points[0], box) < Speck))
        {
            Doubts.AddRange(outcome.Doubts);
            return;
        }
        queue.Keep(curve);
        foreach (var point in curve.SpecialPoints)
            Plan(point);
    }
}
