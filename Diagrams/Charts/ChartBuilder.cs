namespace ContinuationKit;

/// <summary>Follows the curves through special points, and those that start from their own special points, each once.</summary>
internal sealed class ChartBuilder(ParameterRange[] box, DiagramOptions options)
{
    // A curve that is shorter than this, in the scales, only touches the box or ends at once, and cannot be drawn.
    private const double Speck = 1e-3;

    private readonly OrderedWork<BranchOutcome> work = new(options.Threads, options.Cancellation);
    private readonly List<SpecialPoint> planned = [];

    public List<Branch> Curves { get; } = [];

    public List<Doubt> Doubts { get; } = [];

    public void Follow(IEnumerable<SpecialPoint> points)
    {
        foreach (var point in points)
            Plan(point);
        work.Finish();
    }

    /// <summary>Cushing's path from each Hopf point.</summary>
    public void FollowFixedPeriods(IEnumerable<HopfPoint> points)
    {
        foreach (var hopf in points)
            Queue(hopf, hopf.Solution, [], own => hopf.ContinueAtFixedPeriod(box[0], box[1], own));
        work.Finish();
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
            case HopfPoint hopf:
                Queue(point, hopf.Solution, [BranchKind.HopfCurve], own => hopf.ContinueCurve(box[0], box[1], own));
                break;
            case FoldPoint or BranchPoint:
                PlanZeroRoot(point);
                break;
            case BogdanovTakensPoint or ZeroHopfPoint:
                var rest = (Equilibrium)point.Solution;
                PlanZeroRoot(point);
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
                Queue(point, orbit.Solution, [kind], own => Trace(OrbitCurveStarts.At(orbit, box, own)));
                break;
        }
    }

    private void PlanZeroRoot(SpecialPoint point) => Queue(
        point, point.Solution, [BranchKind.FoldCurve, BranchKind.BranchCurve],
        own => Trace(CurveStarts.ZeroRoot((Equilibrium)point.Solution, box, own)));

    // A job has a cancellation of its own, so its curve is set up anew at the solution that was found.
    private void PlanFrom(SpecialPoint origin, Func<IEnumerable<Node>> starts)
    {
        try
        {
            foreach (var start in starts())
                Queue(origin, start.Solution, [start.Curve.Kind], own => Trace(start.Solution is Orbit orbit
                    ? OrbitCurveStarts.At(new OrbitFoldPoint(start.Curve.Kind, orbit), box, own)
                    : CurveStarts.Hopf((Equilibrium)start.Solution, start.Solution.Coefficients["omega"], box, own)));
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            Doubts.Add(BranchOutcome.Missing(CurveFrom(origin), origin.Solution, box, fault));
        }
    }

    private void Queue(SpecialPoint origin, Solution start, BranchKind[] kinds, Func<ContinuationOptions, Branch> follow)
    {
        var (examined, isDrawn) = (0, false);
        bool IsWanted()
        {
            for (; examined < Curves.Count && !isDrawn; examined++)
                isDrawn = Array.IndexOf(kinds, Curves[examined].Kind) >= 0 && Curves[examined].Holds(start);
            if (!isDrawn && Curves.Count >= options.MaxBranches)
                Doubts.Add(new(DoubtKind.NotFollowed,
                    $"the chart has reached the limit of {options.MaxBranches} curves. Raise it to follow the rest.",
                    start.Place(box)));
            return !isDrawn && Curves.Count < options.MaxBranches && !options.Cancellation.IsCancellationRequested;
        }

        BranchOutcome Run(CancellationToken cancellation) =>
            BranchOutcome.Of(() => follow(options with { Cancellation = cancellation }), CurveFrom(origin), origin.Solution, box);

        work.Add(IsWanted, Run, Accept);
    }

    private static string CurveFrom(SpecialPoint origin) => $"a curve from the {origin.Noun()}";

    private void Accept(BranchOutcome outcome)
    {
        if (outcome.Branch is not { } curve || curve.Points.All(point => Identity.Distance(point, curve.Points[0], box) < Speck))
        {
            Doubts.AddRange(outcome.Doubts);
            return;
        }
        Curves.Add(curve.With(curve.Data with { Options = options }));
        foreach (var point in curve.SpecialPoints)
            Plan(point);
    }

    private static Branch Trace(Node start) =>
        start.Solution is Orbit
            ? new OrbitBranch(BranchAssembly.BothWays(start))
            : new EquilibriumBranch(BranchAssembly.BothWays(start));
}
