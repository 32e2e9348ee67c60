namespace ContinuationKit;

/// <summary>Orbits with the multiplier −1.</summary>
internal sealed class DoublingCurve(Curve surface, double[][] plane, Solution? neighbour)
    : RealMultiplierCurve(-1, surface, plane, neighbour)
{
    public override BranchKind Kind => BranchKind.PeriodDoublingCurve;

    public override Solution Describe(double[] u, Solution? neighbour) =>
        DegenerateDoublings.WithCoefficient(base.Describe(u, neighbour), Options);

    public override IEnumerable<Crossing> Crossings(Node a, Node b) => DegenerateDoublings.Crossings(a, b);

    protected override double Condition(double[] u) => Determinant(u);

    protected override CutCurve On(Curve surface, double[][] plane, Solution? neighbour) =>
        new DoublingCurve(surface, plane, neighbour);

    // The surface turns over at a fold, and not at a branch point.
    protected override bool IsFoldFlip(Node node) =>
        Chart.ProjectedArea(Vectors.Combine(1, node.U, Probe, node.Tangent))
        * Chart.ProjectedArea(Vectors.Combine(1, node.U, -Probe, node.Tangent)) < 0;
}
