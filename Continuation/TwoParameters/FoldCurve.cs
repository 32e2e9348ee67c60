namespace ContinuationKit;

/// <summary>Folds of equilibria: F = 0 and g = 0.</summary>
internal sealed class FoldCurve(EquilibriumProblem surface, Borders borders) : ZeroRootCurve(surface, borders)
{
    public override BranchKind Kind => BranchKind.FoldCurve;

    public static FoldCurve Near(Equilibrium point, ParameterRange[] ranges, ContinuationOptions options) =>
        new(EquilibriumProblem.Near(point, ranges, options), Borders.AtZero(point, options.LinearAlgebra));

    public override double[] Pack(Solution solution) => Surface.Pack(solution);

    public override IEnumerable<Crossing> Crossings(Node a, Node b) =>
        base.Crossings(a, b).Concat(Zeros(a, b, NormalForms.Quadratic, Cusp));

    protected override void Augment(double[] u, CharacteristicMatrix delta, Span<double> residual) =>
        residual[States] = Bordered(delta).Test.Real;

    protected override double[][] Gradients(double[] u, CharacteristicMatrix delta) =>
        [Gradient(u, delta, Bordered(delta))];

    protected override BifurcationCurve On(EquilibriumProblem surface, Borders borders, Node node) =>
        new FoldCurve(surface, borders);

    // The quadratic term also vanishes where the fold passes through a branch point, which has no cusp's unfolding.
    private Finding? Cusp(Node node) => IsBranching(node.U)
        ? null
        : new(new CuspPoint(Kind, Examined(node).WithCoefficient("c", NormalForms.Cusp(Delta(node.U), Algebra))));
}
