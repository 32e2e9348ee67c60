namespace ContinuationKit;

/// <summary>Looks for the start of a curve of orbits that the normal form of a point of codimension two calls for.</summary>
/// <param name="Origin">That point.</param>
/// <param name="Omega">At a double Hopf point, the frequency of the orbits.</param>
internal sealed record UnfoldingJob(SpecialPoint Origin, double Omega = 0) : OffshootJob(Origin)
{
    protected override string Goal => Origin is DegenerateDoublingPoint
        ? "the curve of folds from the degenerate doubling"
        : $"a torus curve from the {Origin.Noun()}";

    public static IEnumerable<Job> From(SpecialPoint point, ParameterRange[] box, DiagramOptions options) => point switch
    {
        ZeroHopfPoint zeroHopf when UnfoldingStarts.HasTorusCurve(zeroHopf, box, options) => [new UnfoldingJob(point)],
        DoubleHopfPoint both => [new UnfoldingJob(point, both.Omega), new UnfoldingJob(point, both.OtherOmega)],
        DegenerateDoublingPoint when options.Doublings > 0 => [new UnfoldingJob(point)],
        _ => [],
    };

    protected override IEnumerable<CurveJob> Leads(ParameterRange[] ranges, DiagramOptions options)
    {
        var start = Origin switch
        {
            ZeroHopfPoint zeroHopf => UnfoldingStarts.AtZeroHopf(zeroHopf, ranges, options),
            DoubleHopfPoint both => UnfoldingStarts.AtDoubleHopf(both, Omega, ranges, options),
            _ => UnfoldingStarts.AtDoubling((DegenerateDoublingPoint)Origin, ranges, options),
        };
        return start is null ? [] : [new(Origin, start.Solution, start.Curve.Kind)];
    }
}
