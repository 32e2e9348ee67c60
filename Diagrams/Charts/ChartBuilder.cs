namespace ContinuationKit;

/// <summary>Follows the curves through special points, and those that start from their own special points, each once.</summary>
internal sealed class ChartBuilder(ParameterRange[] box, DiagramOptions options)
{
    private readonly OrderedWork<BranchOutcome> work = new(options.Threads, options.Cancellation);
    private readonly List<SpecialPoint> planned = [];

    public List<Branch> Curves { get; } = [];

    public List<string> Warnings { get; } = [];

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
            Queue(null, [], own => hopf.ContinueAtFixedPeriod(box[0], box[1], own));
        work.Finish();
    }

    public void WarnOfRemoteCurves() =>
        Warnings.Add($"curves with over {Scans.MostUnstable} unstable roots were followed only if the first sweep met them.");

    private void Plan(SpecialPoint point)
    {
        if (point.Type is PointType.At or PointType.User || planned.Exists(other => Diagram.IsSame(other, point, box)))
            return;
        planned.Add(point);
        switch (point)
        {
            case HopfPoint hopf:
                Queue(hopf.Solution, [BranchKind.HopfCurve], own => hopf.ContinueCurve(box[0], box[1], own));
                break;
            case FoldPoint or BranchPoint:
                PlanZeroRoot((Equilibrium)point.Solution);
                break;
            case BogdanovTakensPoint or ZeroHopfPoint:
                var rest = (Equilibrium)point.Solution;
                PlanZeroRoot(rest);
                PlanFrom(() => CurveStarts.HopfBesideZeroRoot(rest, (point as ZeroHopfPoint)?.Omega ?? 0, box, options));
                break;
            case DoubleHopfPoint remote when remote.Solution.Unstable > Scans.MostUnstable:
                WarnOfRemoteCurves();
                break;
            case DoubleHopfPoint both:
                PlanFrom(() => [CurveStarts.OtherHopf(both, box, options)]);
                break;
            case BautinPoint bautin when options.Orbits:
                PlanFrom(() => OrbitCurveStarts.AtBautin(bautin, box, options) is { } start ? [start] : []);
                break;
            case OrbitPoint orbit when OrbitCurveStarts.KindOf(orbit) is { } kind:
                Queue(orbit.Solution, [kind], own => Trace(OrbitCurveStarts.At(orbit, box, own)));
                break;
        }
    }

    private void PlanZeroRoot(Equilibrium point) =>
        Queue(point, [BranchKind.FoldCurve, BranchKind.BranchCurve], own => Trace(CurveStarts.ZeroRoot(point, box, own)));

    // A job has a cancellation of its own, so its curve is set up anew at the solution that was found.
    private void PlanFrom(Func<IEnumerable<Node>> starts)
    {
        try
        {
            foreach (var start in starts())
                Queue(start.Solution, [start.Curve.Kind], own => Trace(start.Solution is Orbit orbit
                    ? OrbitCurveStarts.At(new OrbitFoldPoint(start.Curve.Kind, orbit), box, own)
                    : CurveStarts.Hopf((Equilibrium)start.Solution, start.Solution.Coefficients["omega"], box, own)));
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            Warnings.Add(fault.Message);
        }
    }

    private void Queue(Solution? start, BranchKind[] kinds, Func<ContinuationOptions, Branch> follow)
    {
        var (examined, isDrawn) = (0, false);
        bool IsWanted()
        {
            for (; examined < Curves.Count && !isDrawn; examined++)
                isDrawn = Array.IndexOf(kinds, Curves[examined].Kind) >= 0 && Curves[examined].Holds(start!);
            if (!isDrawn && Curves.Count >= options.MaxBranches)
                Warnings.Add($"the chart has reached the limit of {options.MaxBranches} curves. Raise it to follow the rest.");
            return !isDrawn && Curves.Count < options.MaxBranches && !options.Cancellation.IsCancellationRequested;
        }

        work.Add(IsWanted, cancellation => BranchOutcome.Of(() => follow(options with { Cancellation = cancellation })), Accept);
    }

    private void Accept(BranchOutcome outcome)
    {
        if (outcome.Branch is not { } curve || curve.Points.All(point => point.Matches(curve.Points[0], box, 1e-3)))
        {
            Warnings.AddRange(outcome.Warnings);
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
