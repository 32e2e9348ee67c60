namespace ContinuationKit;

/// <summary>A homoclinic curve.</summary>
/// <param name="Origin">The special point that leads to it.</param>
/// <param name="Loop">A loop on it.</param>
internal sealed record HomoclinicJob(SpecialPoint Origin, Orbit Loop) : BranchJob(Loop)
{
    public override string Goal => CurveJob.GoalFrom(Origin);

    public override string Name => NameOf(BranchKind.HomoclinicCurve.Word(), Loop);

    /// <summary>The homoclinic curves that leave a point, and the folds or doublings that leave a neutral saddle.</summary>
    public static IEnumerable<BranchJob> From(SpecialPoint point, ParameterRange[] box, DiagramOptions options)
    {
        if (point is LoopPoint { Type: PointType.NeutralSaddle, Orbit: var neutral })
            return NeutralFolds.Near(neutral, box, options) is { } found
                ? [new CurveJob(point, found.Orbit, OrbitCurveStarts.KindOf(found)!.Value)]
                : [];
        var loops = point switch
        {
            HomoclinicPoint end => LoopStarts.At(end, box, options),
            BogdanovTakensPoint origin => TakensLoops.Beside(origin, box, options),
            _ => [],
        };
        return loops.Select(loop => new HomoclinicJob(point, loop));
    }

    /// <summary>The ends at which a curve of orbits runs into a homoclinic curve, as points to start that from.</summary>
    public static IEnumerable<SpecialPoint> EndsOf(Branch curve) =>
        from end in new[] { (Ending: curve.Start, Last: curve.Points[0]), (Ending: curve.End, Last: curve.Points[^1]) }
        where end.Ending == Merging.End && curve.Kind != BranchKind.HomoclinicCurve
        select new HomoclinicPoint(curve.Kind, end.Last.With("fold", 0));

    public override bool? IsDoneBy(Branch known, ParameterRange[] ranges) =>
        known.Kind == BranchKind.HomoclinicCurve ? known.Holds(Loop) : false;

    protected override Branch Follow(ParameterRange[] ranges, ContinuationOptions options) =>
        HomoclinicCurves.Through(Loop, ranges, options);
}
