namespace ContinuationKit;

/// <summary>
/// Folds of locked orbits of order q. A tongue narrows towards its tip, and as the forcing vanishes, and the function of a fold
/// fades with its width. So where it is thin, the function of a tongue of the least width is added. That holds the phase where
/// nothing else does, and moves an edge by no more than that width.
/// </summary>
internal sealed class TongueEdge(int order, Curve surface, double[][] plane, Solution? neighbour)
    : OrbitFoldCurve(surface, plane, neighbour)
{
    // The least width, in tolerances: well above what the error of a mesh alone would lock.
    private const double ThinTolerances = 3;

    // A step goes at most this part of the way to the tip.
    private const double Approach = 0.7;

    // A tip is ahead once the subharmonic part is below the first size, and shrinks at the second rate.
    private const double InSight = 0.15, Shrinking = 0.2;

    public override double Accuracy => Math.Max(base.Accuracy, Floor is null ? 0 : LeastWidth);

    // In a narrow tongue the multiplier is the steeper function too, but has far fewer digits.
    protected override double LeastSteepness => 1;

    // The error of a quadrature's derivative by the period fades with the tongue.
    protected override bool HasArea => true;

    private double LeastWidth => ThinTolerances * Options.Tolerance;

    // What is added. Null until the tongue has been thin.
    private Func<Solution, double>? Floor { get; init; }

    /// <summary>The order of the tip that a node of a surface is heading for; 0 if none is in sight.</summary>
    public static int OrderAhead(Node node) =>
        !node.IsSingular && Locking.Repeats((Orbit)node.Solution) is > 0 and var order
        && Part(node, order) is { Size: < InSight, Rate: < -Shrinking } ? order : 0;

    public override Solution Describe(double[] u, Solution? neighbour) => base.Describe(u, neighbour).With("order", order);

    public override double StepLimit(Node node) => Math.Min(
        base.StepLimit(node),
        node.IsSingular ? double.PositiveInfinity : Approach * Part(Below(node), Repeats(node.Solution)).Distance);

    // The edge of a tongue of order 3 passes its resonance at a distance, unless a symmetry makes it thin.
    protected override Visit? EndOfSurface(IReadOnlyList<Node> path)
    {
        int repeats = Repeats(path[^1].Solution);
        var tip = repeats == Locking.LeastOrder && Floor is null ? null : SurfaceEnds.Where(
            path, node => Part(node, repeats), orbit => Locking.Repeating(orbit, repeats),
            new(BranchEnd.Bifurcation, "the tongue ends in its tip."));
        return tip ?? base.EndOfSurface(path);
    }

    protected override double Condition(double[] u) => base.Condition(u) + (Floor?.Invoke(Surface.Describe(u, null)) ?? 0);

    protected override OrbitFoldCurve On(Curve surface, double[][] plane, Solution? neighbour, bool prefersArea) =>
        new TongueEdge(order, surface, plane, neighbour) { PrefersArea = prefersArea, Floor = prefersArea ? Floor : null };

    protected override OrbitFoldCurve Suited(double[] u, Solution orbit) =>
        base.Suited(u, orbit) is var suited && suited is TongueEdge { PrefersArea: true, Floor: null } edge
            ? edge.WithFloorIfThin(u)
            : suited;

    private static OrbitCollapse.Part Part(Node node, int repeats) =>
        OrbitCollapse.Measure(node, Locking.Subharmonic((OrbitProblem)node.Curve, node.U, repeats));

    // Without forcing, a tongue may join two torus curves. Its other tip has the order of the other oscillation.
    private int Repeats(Solution orbit) =>
        Locking.Repeats((Orbit)orbit) is > 0 and var times && times % order != 0 && order % times != 0 ? times : order;

    // The parameters swing by w sin qθ round a circle of amplitude r, so the area is w (q/r) cos qθ times their speed.
    private TongueEdge WithFloorIfThin(double[] u)
    {
        var orbit = (Orbit)Surface.Describe(u, null);
        int repeats = Repeats(orbit);
        double wavenumber = repeats / Norm(Locking.Subharmonic((OrbitProblem)Surface, u, repeats));
        double leastArea = LeastWidth * wavenumber * Chart.ProjectedSpeed(u);
        if (!(Steepness(u) < leastArea * wavenumber))
            return this;

        // Of the two signs, the one that does not cancel the tongue's own.
        var phase = Locking.SamePhaseAs(orbit, repeats);
        TongueEdge Adding(double area) =>
            Recut((surface, plane, near) => new TongueEdge(order, surface, plane, near) { Floor = other => area * phase(other) });
        return new[] { Adding(leastArea), Adding(-leastArea) }.MaxBy(edge => edge.Steepness(u))!;
    }
}
