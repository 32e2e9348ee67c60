namespace ContinuationKit;

/// <summary>Folds of equilibria: F = 0 and g = 0.</summary>
internal sealed class FoldCurve(EquilibriumProblem surface, Borders borders) : ZeroRootCurve(surface, borders)
{
    // An end at a pitchfork is extrapolated over at most the first arclength, beyond which Newton's method meets rounding, from a
    // node at least the second back. The error is about the product of the two.
    private const double Approach = 0.01, Baseline = 0.03;

    // Two quantities vanish together if their zeros differ by less than this part of the way over which they were seen.
    private const double Together = 0.2;

    public override BranchKind Kind => BranchKind.FoldCurve;

    public static FoldCurve Near(Equilibrium point, ParameterRange[] ranges, ContinuationOptions options) =>
        new(EquilibriumProblem.Near(point, ranges, options), Borders.AtZero(point, options.LinearAlgebra));

    public override double[] Pack(Solution solution) => Surface.Pack(solution);

    public override IEnumerable<Crossing> Crossings(Node a, Node b) =>
        base.Crossings(a, b).Concat(Zeros(a, b, NormalForms.Quadratic, node => Cusp(node, a, b)));

    /// <summary>
    /// The folds on the side of a pitchfork end where it turns from supercritical to subcritical, and the equations are singular
    /// there. The parameters stop, as at a cusp, and at the same place they cease to unfold the root 0, as at a branch point.
    /// </summary>
    public override Visit? Finish(IReadOnlyList<Node> path)
    {
        var last = path[^1];
        if (last.IsSingular || path.LastOrDefault(node => new Arc(node, last).Length > Baseline) is not { } far)
            return base.Finish(path);

        // The parabola through both nodes with the tangent at the far one: the last tangent is already spoilt by rounding.
        var before = far.On(this);
        double length = new Arc(before, last).Length;
        double[] chord = Vectors.Combine(1 / length, last.U, -1 / length, before.U);
        double[] bend = Vectors.Combine(2 / length, chord, -2 / length, before.Tangent);
        double[] tangent = Vectors.Combine(1, chord, length / 2, bend);
        double Ahead(double earlier, double now) => length * now / (earlier - now);

        double stop = Ahead(before.Pace, new Node(this, last.U, tangent, last.Solution).Pace);
        if (!(Math.Abs(stop) < length))
            return base.Finish(path);
        double distance = Ahead(Unfolding(before.U), Unfolding(last.U));
        double[] u = Vectors.Combine(1, last.U, distance, Vectors.Combine(1, tangent, distance / 2, bend));
        if (!(distance is > 0 and < Approach && Math.Abs(stop - distance) < Together * length && IsInside(u)))
            return base.Finish(path);
        return new(new(this, u, tangent, Describe(u, last.Solution)) { IsSingular = true },
            new Finding(null, new(BranchEnd.Bifurcation, "the folds run into a pitchfork.")));
    }

    protected override void Augment(double[] u, CharacteristicMatrix delta, Span<double> residual) =>
        residual[States] = Bordered(delta).Test.Real;

    protected override double[][] Gradients(double[] u, CharacteristicMatrix delta) =>
        [Gradient(u, delta, Bordered(delta))];

    protected override BifurcationCurve On(EquilibriumProblem surface, Borders borders, Node node) =>
        new FoldCurve(surface, borders);

    // The quadratic term also vanishes where the fold passes through a branch point, which has no cusp's unfolding.
    private Finding? Cusp(Node node, Node a, Node b) =>
        IsBranching(node.U) || IsClosingIn(a, node) || IsClosingIn(b, node)
            ? null
            : new(new CuspPoint(Kind, Examined(node).WithCoefficient("c", NormalForms.Cusp(Delta(node.U), Algebra))));

    // Whether pᵀF_a falls from one node to the next so fast that it would vanish within the baseline.
    private bool IsClosingIn(Node from, Node to) =>
        Unfolding(to.U) is var left && left * new Arc(from, to).Length < Baseline * (Unfolding(from.U) - left);
}
