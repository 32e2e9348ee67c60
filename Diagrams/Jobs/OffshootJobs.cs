namespace ContinuationKit;

/// <summary>Looks for the starts of curves near a point of codimension two.</summary>
/// <param name="Origin">That point.</param>
internal abstract record OffshootJob(SpecialPoint Origin) : Job
{
    /// <summary>What is missing if it fails.</summary>
    protected virtual string Goal => CurveJob.GoalFrom(Origin);

    public sealed override Outcome Run(ParameterRange[] ranges, DiagramOptions options)
    {
        try
        {
            return new() { Leads = [.. Leads(ranges, options)] };
        }
        catch (OperationCanceledException) when (options.Cancellation.IsCancellationRequested)
        {
            return new();
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            return new() { Doubts = [BranchJob.Missing(Goal, Origin.Solution, ranges, fault.Message)] };
        }
    }

    protected abstract IEnumerable<CurveJob> Leads(ParameterRange[] ranges, DiagramOptions options);
}

/// <summary>The curve that keeps another of a point's critical multipliers on the circle.</summary>
internal sealed record CrossingJob(SpecialPoint Origin, BranchKind Kind, double Angle) : OffshootJob(Origin)
{
    /// <summary>
    /// Where a curve of orbits ceases to bound the stable ones, at a point of no listed type, another curve takes over. Two
    /// curves that both hold the multiplier 1 cannot be told apart there.
    /// </summary>
    public static IEnumerable<CrossingJob> WhereStabilityEnds(Branch curve)
    {
        bool holdsOne = curve.Kind is BranchKind.OrbitFoldCurve or BranchKind.OrbitBranchCurve;
        if (!holdsOne && curve.Kind is not (BranchKind.PeriodDoublingCurve or BranchKind.TorusCurve))
            yield break;
        for (int i = 1; i < curve.Points.Count - 1; i++)
        {
            var (orbit, spectrum) = (curve.Points[i], curve.Points[i].Spectrum);
            if (!orbit.IsStable || Array.IndexOf(spectrum.Roles, Role.Critical) is not (>= 0 and var k)
                || curve.SpecialPoints.Any(point => point.Index == i && point.IsBifurcation))
                continue;
            var (kind, angle) = OrbitCurveStarts.Holding(spectrum.Values[k]);
            if (!holdsOne || kind != BranchKind.OrbitBranchCurve)
                yield return new(new(PointType.At, curve.Kind, orbit), kind, angle);
        }
    }

    protected override IEnumerable<CurveJob> Leads(ParameterRange[] ranges, DiagramOptions options) =>
        OrbitCurveStarts.Beside(Kind, (Orbit)Origin.Solution, Angle, ranges, options) is { } start
            ? [new(Origin, start.Solution, start.Curve.Kind)]
            : [];
}

/// <summary>The edges of a resonance's tongue.</summary>
internal sealed record TongueJob(ResonancePoint Point) : OffshootJob(Point)
{
    protected override string Goal => $"the tongue of the resonance {Point.Ratio}";

    protected override IEnumerable<CurveJob> Leads(ParameterRange[] ranges, DiagramOptions options) =>
        TongueStarts.Edges(Point, ranges, options).Select(orbit => new CurveJob(Point, orbit, BranchKind.OrbitFoldCurve));
}

/// <summary>
/// The curves that leave a point on the orbits that are born there: the torus points of doubled orbits from a fold-flip or a
/// resonance 1:2, and the branch and torus points of small orbits from a zero-Hopf point at which branches cross.
/// </summary>
/// <param name="Origin">The point.</param>
/// <param name="Curve">The curve of period doublings or of Hopf points that it lies on.</param>
internal sealed record NewbornJob(SpecialPoint Origin, Branch Curve) : OffshootJob(Origin)
{
    public static bool AppliesTo(SpecialPoint point, ParameterRange[] ranges, DiagramOptions options) => point switch
    {
        FoldFlipPoint or ResonancePoint => point.On == BranchKind.PeriodDoublingCurve,
        ZeroHopfPoint { On: BranchKind.HopfCurve } zeroHopf =>
            ZeroRootCurve.Through(zeroHopf.Equilibrium, ranges, options).Kind == BranchKind.BranchCurve,
        _ => false,
    };

    protected override IEnumerable<CurveJob> Leads(ParameterRange[] ranges, DiagramOptions options) =>
        NewbornOrbits.Bifurcations(Origin, Curve, IsWanted, options)
            .Select(point => new CurveJob(Origin, point.Solution, OrbitCurveStarts.KindOf(point)!.Value)
            {
                Doublings = Origin is ZeroHopfPoint ? 0 : 1,
            });

    private bool IsWanted(SpecialPoint point) => point is TorusPoint || Origin is ZeroHopfPoint && point is OrbitBranchPoint;
}
