using static ContinuationKit.ComplexVectors;

namespace ContinuationKit;

/// <summary>
/// Branch points of equilibria, by Moore's unfolding: F + βb = 0, g = 0 and pᵀF_n = 0, where b is the bordering column and n a
/// direction across the curve in the plane of the parameters. The curve's own unknown β stays 0 if the branch points persist.
/// </summary>
internal sealed class BranchPointCurve(EquilibriumCurve surface, Borders borders, double rate, double[] across) : ZeroRootCurve(surface, borders, rate)
{
    public override BranchKind Kind => BranchKind.BranchCurve;

    public static BranchPointCurve Near(Equilibrium point, ParameterRange[] ranges, ContinuationOptions options)
    {
        var folds = FoldCurve.Near(point, ranges, options);
        double rate = folds.Rate(folds.Pack(point));
        return new(EquilibriumCurve.Near(point, ranges, options), BordersAt(point, options.LinearAlgebra), rate > 0 ? rate : 1, [0.9, 0.437]);
    }

    public override double[] Pack(Solution solution) => Join(Surface.Pack(solution), 0);

    public override Solution Describe(double[] u, Solution? neighbour) => Math.Abs(u[States]) <= 1e-9 * rate
        ? base.Describe(u, neighbour)
        : throw new ObstacleException(new(BranchEnd.Bifurcation, "the two branches no longer cross when the second parameter moves."));

    protected override void Augment(double[] u, CharacteristicMatrix delta, Span<double> residual)
    {
        var bordered = Bordered(delta);
        for (int i = 0; i < States; i++)
            residual[i] += u[States] * Borders.Column[i].Real;
        residual[States] = bordered.Test.Real;
        residual[States + 1] = Dot(bordered.Left, Across(delta)).Real;
    }

    // d(pᵀF_n) = pᵀ dF_n − pᵀ dΔ w, where the bordered matrix takes w to F_n.
    protected override double[][] Gradients(double[] u, CharacteristicMatrix delta, Span<double> ownColumn)
    {
        for (int i = 0; i < States; i++)
            ownColumn[i] = Borders.Column[i].Real;
        var bordered = Bordered(delta);
        Complex[] p = bordered.Left, slope = Across(delta), w = bordered.Solve(slope).H;
        return Differences(u, 2, moved =>
        [
            Change(delta, moved, 0, p, bordered.Right).Real,
            (Dot(p, Taylor.Subtract(Across(moved), slope)) + Change(delta, moved, 0, p, w)).Real,
        ]);
    }

    protected override BifurcationCurve On(EquilibriumCurve surface, Borders borders, Node node)
    {
        double[] normal = [node.Slope(1), -node.Slope(0)];
        return new BranchPointCurve(surface, borders, rate, Blas.Norm(normal) > 1e-6 ? Vectors.Times(1 / Blas.Norm(normal), normal) : across);
    }

    // F_n.
    private Complex[] Across(CharacteristicMatrix delta)
    {
        double[] slope = new double[States];
        for (int j = 0; j < 2; j++)
            Blas.Axpy(across[j] * Units[Slot(j)], SteadyEquations.ByParameter(delta.Model, delta.X, Varied[j]), slope);
        return Taylor.ToComplex(slope);
    }
}
