namespace ContinuationKit;

/// <summary>Newton's method from a guess back to the curve, within a hyperplane.</summary>
internal static class Corrector
{
    // Each refinement may double the mesh, so this many reach any limit on its size.
    private const int MostRefinements = 14;

    // A finer mesh may move a solution this far, however short the step was.
    private const double MeshShift = 0.01;

    // The other unknowns' share in a first direction: enough for a fold, and too little to outweigh the parameter.
    private const double Tilt = 0.01;

    // A correction of this part of the precision is well within the error that is left at any other node.
    private const double Negligible = 0.1;

    /// <summary>A corrected node, with the first contraction of Newton's method and how far it moved the guess.</summary>
    public sealed record Result(Node Node, double Contraction, double Distance);

    /// <summary>The node at a solution, with the tangent along which the first varied parameter grows.</summary>
    public static Node Start(Curve curve, double[] u)
    {
        // A direction with no symmetry, so that it is transversal also at a fold.
        double[] direction = new double[curve.Size];
        for (int i = 0; i < direction.Length; i++)
            direction[i] = (i == curve.Slot(0) ? 1 : Tilt * Vectors.Patternless(i, 0)) / Math.Sqrt(curve.Weights[i]);
        var tangent = Tangent(curve, u, direction) ?? throw NoSingleBranch(curve, u);
        var node = new Node(curve, u, tangent, curve.Describe(u, null));
        return node.Slope(0) < 0 ? node.Reversed() : node;
    }

    public static ComputationException NoSingleBranch(Curve curve, double[] u) => new(
        $"the solution at {curve.Place(curve.Describe(u, null))} is singular: no single branch passes through it. " +
        "Start from other parameter values. Or eliminate a state, if the model conserves a quantity that is not linear, " +
        "holds a population, or is conserved only at these parameter values.");

    /// <summary>
    /// Corrects normal to a direction, or with the j-th varied parameter held, refining the mesh until the tolerance is met.
    /// Null if Newton's method does not contract, or strays further than the reach.
    /// </summary>
    public static Result? Correct(
        Curve curve, double[] guess, double[] direction, Solution? neighbour, double reach, int held = -1)
    {
        var coarse = curve;
        double[] heading = direction;
        double[][] Rows(Curve on)
        {
            heading = on.Import(coarse, guess, direction);
            return [held < 0 ? on.Row(heading) : Vectors.Basis(on.Size, on.Slot(held))];
        }

        if (Newton(curve, guess, Rows(curve), reach) is not { } root)
            return null;
        var (u, contraction) = root;
        double distance = curve.Distance(u, guess);
        if (Refined(curve, u, Rows, Math.Max(reach, MeshShift)) is not { } resolved)
            return null;
        (curve, u) = resolved;
        if (held >= 0)
            u[curve.Slot(held)] = guess[coarse.Slot(held)];
        var tangent = held < 0 && curve == coarse && root.Solver is { } solver
            ? Tangent(curve, solver)
            : Tangent(curve, u, heading);
        var node = new Node(curve, u, tangent ?? curve.Unit(heading), curve.Describe(u, neighbour))
        {
            IsSingular = tangent is null,
        };
        return new(node, contraction, distance);
    }

    /// <summary>A solution, solved again on better meshes until it meets the tolerance. Null if that fails.</summary>
    public static (Curve Curve, double[] U)? Refined(Curve curve, double[] u, Func<Curve, double[][]> rows, double reach)
    {
        for (int pass = 0; curve.Refine(u) is { } finer; pass++)
        {
            if (pass == MostRefinements || Newton(finer, finer.Import(curve, u), rows(finer), reach)?.U is not { } again)
                return null;
            (curve, u) = (finer, again);
        }
        return (curve, u);
    }

    /// <summary>The unit tangent on the side of a direction, or null at a singular point.</summary>
    public static double[]? Tangent(Curve curve, double[] u, double[] direction) =>
        curve.Linearise(u, [curve.Row(direction)]) is { } solver ? Tangent(curve, solver) : null;

    private static double[]? Tangent(Curve curve, IBorderedSolver solver)
    {
        double[] tangent = Vectors.Basis(curve.Size, curve.Size - 1);
        solver.Solve(tangent);
        double norm = curve.Norm(tangent);
        Blas.Scale(1 / norm, tangent);
        return norm is > 0 and < double.PositiveInfinity ? tangent : null;
    }

    /// <summary>Solves F(u) = 0 with rows · (u − guess) = 0.</summary>
    public static ChordNewton.Result? Newton(Curve curve, double[] guess, double[][] rows, double reach) =>
        ChordNewton.Solve(
            new Section(curve, rows), guess, curve.Precision, reach, curve.Stall,
            negligible: curve.SparesFactors ? Negligible * curve.Precision : 0);

    /// <summary>A curve's equations within the hyperplanes of some rows.</summary>
    public sealed class Section(Curve curve, double[][] rows) : INewtonProblem
    {
        // The rows are linear and hold at the guess, so their residual stays 0.
        public void Residual(double[] u, Span<double> residual)
        {
            curve.Residual(u, residual[..^rows.Length]);
            residual[^rows.Length..].Clear();
        }

        public IBorderedSolver? Linearise(double[] u) => curve.Linearise(u, rows);

        public double Length(double[] change, double[] u) => curve.Norm(change);
    }
}
