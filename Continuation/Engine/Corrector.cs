namespace ContinuationKit;

/// <summary>Newton's method from a guess back to the curve, within a hyperplane.</summary>
internal static class Corrector
{
    private const int MaxIterations = 16, MaxRefinements = 14;

    /// <summary>A corrected node, with the first contraction of Newton's method and how far it moved the guess.</summary>
    public sealed record Result(Node Node, double Contraction, double Distance);

    /// <summary>The node at a solution, with the tangent along which the first varied parameter grows.</summary>
    public static Node Start(Curve curve, double[] u)
    {
        // A direction with no symmetry, so that it is transversal also at a fold.
        double[] direction = new double[curve.Size];
        for (int i = 0; i < direction.Length; i++)
            direction[i] = (i == curve.Slot(0) ? 1 : 0.01 * Math.Sin(1 + 2.3 * i)) / Math.Sqrt(curve.Weights[i]);
        var tangent = Tangent(curve, u, direction)
            ?? throw new ComputationException(
                $"the solution at {curve.Place(curve.Describe(u, null))} is singular: no single branch passes through it. " +
                "Start from other parameter values, or eliminate a state if the model conserves a quantity.");
        var node = new Node(curve, u, tangent, curve.Describe(u, null));
        return node.Slope(0) < 0 ? node.Reversed() : node;
    }

    /// <summary>
    /// Corrects normal to a direction, or with the j-th varied parameter held, refining the mesh until the tolerance is met.
    /// Null if Newton's method does not contract, or strays further than the reach.
    /// </summary>
    public static Result? Correct(
        Curve curve, double[] guess, double[] direction, Solution? neighbour, double reach, int held = -1)
    {
        var coarse = curve;
        double[][] Rows(Curve on) =>
            [held < 0 ? on.Row(on.Import(coarse, guess, direction)) : Vectors.Basis(on.Size, on.Slot(held))];

        if (Newton(curve, guess, Rows(curve), reach, out double contraction) is not { } u)
            return null;
        double distance = curve.Norm(Vectors.Combine(1, u, -1, guess));
        if (Refined(curve, u, Rows, Math.Max(reach, 0.01)) is not { } resolved)
            return null;
        (curve, u, direction) = (resolved.Curve, resolved.U, resolved.Curve.Import(coarse, guess, direction));
        if (held >= 0)
            u[curve.Slot(held)] = guess[coarse.Slot(held)];
        var tangent = Tangent(curve, u, direction);
        var node = new Node(curve, u, tangent ?? curve.Unit(direction), curve.Describe(u, neighbour))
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
            if (pass == MaxRefinements || Newton(finer, finer.Import(curve, u), rows(finer), reach, out _) is not { } again)
                return null;
            (curve, u) = (finer, again);
        }
        return (curve, u);
    }

    /// <summary>The unit tangent on the side of a direction, or null at a singular point.</summary>
    public static double[]? Tangent(Curve curve, double[] u, double[] direction)
    {
        if (curve.Linearise(u, [curve.Row(direction)]) is not { } solver)
            return null;
        double[] tangent = Vectors.Basis(curve.Size, curve.Size - 1);
        solver.Solve(tangent);
        return curve.Norm(tangent) is > 0 and < double.PositiveInfinity ? curve.Unit(tangent) : null;
    }

    /// <summary>Solves F(u) = 0 with rows · (u − guess) = 0. A factorisation is kept for as long as it contracts well.</summary>
    public static double[]? Newton(Curve curve, double[] guess, double[][] rows, double reach, out double contraction)
    {
        double[] u = [.. guess], step = new double[u.Length];
        double previous = double.PositiveInfinity, travelled = 0;
        IBorderedSolver? solver = null;
        contraction = 0;
        for (int iteration = 0, age = 0; iteration < MaxIterations; iteration++, age++)
        {
            // The rows are linear and hold at the guess, so their residual stays 0.
            curve.Residual(u, step.AsSpan(0, u.Length - rows.Length));
            step.AsSpan(u.Length - rows.Length).Clear();
            double size = Vectors.MaxNorm(step);
            if (size == 0)
                return u;
            if (solver is null && double.IsFinite(size))
                (solver, age) = (curve.Linearise(u, rows), 0);
            if (solver is null)
                return null;

            solver.Solve(step);
            double length = curve.Norm(step), theta = length / previous;
            if (iteration == 1 && length > 100 * curve.Precision)
                contraction = theta;

            // Corrections that no longer shrink but are tiny are rounding errors, magnified by the condition.
            if (theta > 0.5 && length < 300 * curve.Precision)
                return u;
            if (!(theta < (age > 1 ? 2 : 0.8)) || (travelled += length) > 2 * reach + 1e3 * curve.Precision)
                return null;
            Blas.Axpy(-1, step, u);
            if (length * (iteration == 0 ? 1 : Math.Min(1, 3 * theta)) < curve.Precision)
                return u;
            if (age > 0 && length * Math.Pow(theta, 6) > curve.Precision)
                solver = null;
            previous = length;
        }
        return null;
    }
}
