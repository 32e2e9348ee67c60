namespace ContinuationKit;

/// <summary>
/// Folds of locked orbits of order q. Towards its tip a tongue narrows as the (q − 2)-th power of their amplitude, and the
/// function of a fold fades with it. An edge keeps its phase there, so the thin part is followed by holding that.
/// </summary>
internal sealed class TongueEdge(int order, Curve surface, double[][] plane, Solution? neighbour)
    : OrbitFoldCurve(surface, plane, neighbour)
{
    // A tongue is thin below this many tolerances. A phase that is off by δ then moves an edge by only (qδ)² times that.
    private const double ThinTolerances = 100;

    // A step goes at most this part of the way to the tip.
    private const double Approach = 0.7;

    // Null where the tongue is wide.
    private Func<Solution, double>? Phase { get; init; }

    public static TongueEdge Near(int order, Curve surface, double[][] plane, double[] u) =>
        new TongueEdge(order, surface, plane, null).FrozenIfThin(u);

    public override Solution Describe(double[] u, Solution? neighbour) => base.Describe(u, neighbour).With("order", order);

    public override double StepLimit(Node node) =>
        Math.Min(base.StepLimit(node), node.IsSingular ? double.PositiveInfinity : Approach * Part(Below(node)).Distance);

    public override IEnumerable<Crossing> Crossings(Node a, Node b) => Phase is null ? base.Crossings(a, b) : [];

    // The edge of a tongue of order 3 passes its resonance at a distance.
    protected override Visit? EndOfSurface(IReadOnlyList<Node> path) => (order == Locking.LeastOrder ? null : SurfaceEnds.Where(
        path, Part, orbit => Locking.Repeating(orbit, order), new(BranchEnd.Bifurcation, "the tongue ends in its tip.")))
        ?? base.EndOfSurface(path);

    protected override double Condition(double[] u) => Phase is null ? ProjectedArea(u) : Phase(Surface.Describe(u, null));

    protected override CutCurve On(Curve surface, double[][] plane, Solution? neighbour) =>
        new TongueEdge(order, surface, plane, neighbour) { Phase = Phase };

    protected override OrbitFoldCurve Suited(Node node) =>
        Phase is null && Part(Below(node)).Rate < 0 ? FrozenIfThin(node.U) : this;

    private OrbitCollapse.Part Part(Node node) =>
        OrbitCollapse.Measure(node, Locking.Subharmonic((OrbitProblem)node.Curve, node.U, order));

    // The parameters swing by w sin qθ round a circle of amplitude r, so the area's slope there is w (q/r)² times their speed.
    private TongueEdge FrozenIfThin(double[] u)
    {
        double radius = Norm(Locking.Subharmonic((OrbitProblem)Surface, u, order));
        double width = Steepness(u) * Math.Pow(radius / order, 2) / ProjectedSpeed(u);
        if (order == Locking.LeastOrder || !(width < ThinTolerances * Options.Tolerance))
            return this;
        var phase = Locking.SamePhaseAs((Orbit)Surface.Describe(u, null), order);
        return Recut((surface, plane, near) => new TongueEdge(order, surface, plane, near) { Phase = phase });
    }
}
