namespace ContinuationKit;

/// <summary>
/// Folds of orbits. A fold shows in two ways. The surface stands upright over the parameters, which needs no multipliers and is
/// sharp even for small orbits; but near a homoclinic orbit all of the surface nearly does. There the multiplier 1 is used.
/// </summary>
internal class OrbitFoldCurve(Curve surface, double[][] plane, Solution? neighbour)
    : RealMultiplierCurve(1, surface, plane, neighbour)
{
    // A function that is steeper than the first is kept. Else the multiplier takes over if it is the second factor steeper, and
    // the area comes back at the third. Their product exceeds 1, so that the two do not alternate.
    private const double Steep = 0.01, ToMultiplier = 100, ToArea = 0.02;

    // Parameters that move more slowly than this give no direction: the differences in a tangent have errors of 1e-5.
    private const double Still = 1e-4;

    // At a cusp, the parameters' speed has fallen below this part of that at the ends of the step.
    private const double Stopped = 0.01;

    private bool? hasArea;

    public sealed override BranchKind Kind => BranchKind.OrbitFoldCurve;

    protected bool PrefersArea { get; init; } = true;

    /// <summary>The multiplier takes over only where its function is steeper than this.</summary>
    protected virtual double LeastSteepness => 0;

    /// <summary>The area needs an exact Jacobian, and on a mesh that of a quadrature is a plain difference.</summary>
    protected virtual bool HasArea => hasArea ??= ((OrbitProblem)Surface).Grid is FourierGrid || Model.Equations.DynamicTerms == 0
        || Array.TrueForAll(Model.Equations.Bind(Model.P), MeshGrid.HasSharpSlope);

    public static OrbitFoldCurve Near(Curve surface, double[][] plane, double[] u, Orbit orbit) =>
        (Locking.OrderOf(orbit) is > 0 and var order
            ? new TongueEdge(order, surface, plane, null)
            : new OrbitFoldCurve(surface, plane, null)).Suited(u, orbit);

    public sealed override Curve Anchor(Node node)
    {
        // A curve that was not started as the edge of a tongue shows itself to be one on the way to the tip.
        var curve = this is not TongueEdge && TongueEdge.OrderAhead(Below(node)) is > 0 and var order
            ? Recut((surface, plane, near) => new TongueEdge(order, surface, plane, near))
            : this;
        return curve.Suited(node.U, node.Solution).Anchored(node);
    }

    // At a cusp the parameters stop, and go back the way that they came.
    public override IEnumerable<Crossing> Crossings(Node a, Node b)
    {
        double Along(Node node) => (node.Slope(0) * a.Slope(0) + node.Slope(1) * a.Slope(1)) / a.Pace;
        static Node Sharp(Node node) => ((CutCurve)node.Curve).Sharpened(node);

        double pace = Math.Max(a.Pace, b.Pace);
        if (pace > Still && Along(b) < 0)
            yield return new(node => Along(Sharp(node)), node => Sharp(node).Pace < Stopped * pace
                ? new(new OrbitCuspPoint(Kind, node.Curve.Examine(node.Solution)))
                : null);
    }

    protected sealed override bool IsFoldFlip(Node node) => true;

    protected override double Condition(double[] u) => HasArea && PrefersArea ? Chart.ProjectedArea(u) : Determinant(u);

    protected sealed override CutCurve On(Curve surface, double[][] plane, Solution? neighbour) =>
        On(surface, plane, neighbour, PrefersArea);

    protected virtual OrbitFoldCurve On(Curve surface, double[][] plane, Solution? neighbour, bool prefersArea) =>
        new(surface, plane, neighbour) { PrefersArea = prefersArea };

    /// <summary>This setting, with the function that suits the step from u: the one that is far steeper, if one is.</summary>
    protected virtual OrbitFoldCurve Suited(double[] u, Solution orbit)
    {
        if (!HasArea || orbit.Spectrum is not { IsKnown: true, Values.Length: > 0 } || Steepness(u) is var own && own > Steep)
            return this;
        var other = Recut((surface, plane, near) => On(surface, plane, near, !PrefersArea));
        return other.Steepness(u) > (PrefersArea ? Math.Max(ToMultiplier * own, LeastSteepness) : ToArea * own) ? other : this;
    }

    private Curve Anchored(Node node) => base.Anchor(node);
}
