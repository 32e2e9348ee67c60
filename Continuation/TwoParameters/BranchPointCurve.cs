using static ContinuationKit.ComplexVectors;

namespace ContinuationKit;

/// <summary>
/// Branch points of equilibria, by Moore's unfolding: F + Σ βb = 0, g = 0, and F_n in the range of Δ(0), where n is a direction
/// across the curve in the plane of the parameters. There is a column b and an unknown β for each null vector, and every β
/// stays 0 if the branch points persist.
/// </summary>
internal sealed class BranchPointCurve(EquilibriumProblem surface, Borders borders, double rate, double[] across)
    : ZeroRootCurve(surface, borders, [rate, .. Enumerable.Repeat(1.0, borders.Completion.Length)])
{
    // An unfolding β above this, in its scale, is more than Newton's error: the branches have parted.
    private const double Parted = 1e-9;

    // Parameters that move more slowly than this give no direction across the curve, and the last one is kept.
    private const double Still = 1e-6;

    public override BranchKind Kind => BranchKind.BranchCurve;

    protected override double[][] OwnColumns =>
        Array.ConvertAll(Unfoldings, unfolding => Array.ConvertAll(unfolding.Column, entry => entry.Real));

    private Borders[] Unfoldings => field ??= [Borders, .. Borders.Completion];

    public static BranchPointCurve Near(Equilibrium point, ParameterRange[] ranges, ContinuationOptions options)
    {
        var (surface, borders) = (EquilibriumProblem.Near(point, ranges, options), Borders.AtZero(point, options.LinearAlgebra));
        double rate = new FoldCurve(surface, borders).Rate(surface.Pack(point));

        // The first direction across is a guess, along no axis or diagonal.
        return new(surface, borders, rate > 0 ? rate : 1, [0.9, 0.437]);
    }

    public override double[] Pack(Solution solution) => Join(Surface.Pack(solution), new double[Unfoldings.Length]);

    public override Solution Describe(double[] u, Solution? neighbour)
    {
        for (int i = States; i < Slot(0); i++)
            if (Math.Abs(u[i]) > Parted * Units[i])
                throw new ObstacleException(
                    new(BranchEnd.Bifurcation, "the branches no longer cross when the second parameter moves."));

        // Roots that are 0 together only by chance part at once, and the completed test then marks nothing.
        var solution = base.Describe(u, neighbour);
        return Unfoldings.Length > 1 && Borders.Nullity((Equilibrium)solution, Algebra) < Unfoldings.Length
            ? throw new ObstacleException(
                new(BranchEnd.Bifurcation, "the roots that are 0 together part when the second parameter moves."))
            : solution;
    }

    protected override void Augment(double[] u, CharacteristicMatrix delta, Span<double> residual)
    {
        var bordered = Bordered(delta);
        Complex[] slope = Across(delta);
        residual[States] = bordered.Test.Real;
        for (int k = 0; k < Unfoldings.Length; k++)
        {
            for (int i = 0; i < States; i++)
                residual[i] += u[States + k] * Unfoldings[k].Column[i].Real;
            residual[States + 1 + k] = Dot(Obstruction(bordered, k), slope).Real;
        }
    }

    // d(pᵀF_n) = pᵀ dF_n − pᵀ dΔ w, where the bordered matrix takes w to F_n.
    protected override double[][] Gradients(double[] u, CharacteristicMatrix delta)
    {
        var bordered = Bordered(delta);
        Complex[] slope = Across(delta), w = bordered.Solve(slope).H;
        Complex[][] obstructions = [.. Unfoldings.Select((_, k) => Obstruction(bordered, k))];
        var gradients = Differences(u, delta, moved =>
        {
            Complex[] change = Taylor.Subtract(Across(moved), slope);
            Complex[] Obstructed(Complex[] p) =>
                Taylor.Add(Vectors.Tabulate(States, i => p[i] * change[i]), Change(delta, moved, 0, p, w));
            return [Change(delta, moved, 0, bordered.Left, bordered.Right), .. Array.ConvertAll(obstructions, Obstructed)];
        });
        return Array.ConvertAll(gradients, Real);
    }

    protected override BifurcationCurve On(EquilibriumProblem surface, Borders borders, Node node)
    {
        double[] normal = [node.Slope(1), -node.Slope(0)];
        return new BranchPointCurve(
            surface, borders, rate, Blas.Norm(normal) > Still ? Vectors.Times(1 / Blas.Norm(normal), normal) : across);
    }

    // The k-th left null vector p of Δ(0), continued off the curve.
    private Complex[] Obstruction(BorderedMatrix bordered, int k) =>
        k == 0 ? bordered.Left : bordered.Functional(Unfoldings[k].Row);

    // F_n.
    private Complex[] Across(CharacteristicMatrix delta) => Taylor.Add(
        Times(across[0] * Units[Slot(0)], ByParameter(delta, 0)), Times(across[1] * Units[Slot(1)], ByParameter(delta, 1)));
}
