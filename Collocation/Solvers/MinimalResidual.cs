namespace ContinuationKit;

/// <summary>
/// Solves A x = b from products with A, by the least residual over a growing space, as GMRES does. The space has an orthonormal
/// basis V, with A V = Q R. It is kept from one right side to the next, so later ones need few new products. It is never
/// restarted: at the worst it fills the whole space, and the method is then a QR factorisation.
/// </summary>
/// <param name="order">Of A.</param>
/// <param name="multiply">Writes A x.</param>
internal sealed class MinimalResidual(int order, Action<double[], double[]> multiply)
{
    // A vector that keeps less than the first part in a pass of Gram and Schmidt needs another, and one that keeps less than the
    // second in all had no direction of its own.
    private const double Kept = 0.1, Lost = 1e-8;
    private const int MostPasses = 4;

    // Rounding leaves a little of the residual along the old images, which no new one can remove, so that the search would stall
    // until it has filled the space. That part is taken out whenever the residual has fallen by this factor.
    private const double Fallen = 1e-5;

    private readonly List<double[]> v = [], q = [], r = [];

    /// <summary>What each basis may hold: 100 MB, unless more is allowed.</summary>
    public long MostEntries { get; init; } = 13_000_000;

    /// <summary>Overwrites b with x, which is not finite if A is singular. The tolerance is a part of b.</summary>
    public void Solve(double[] b, double tolerance)
    {
        double goal = tolerance * Blas.Norm(b);
        double[] residual = [.. b], y = new double[order];
        for (double cleaned = Orthogonalise(residual, q, y); Blas.Norm(residual) > goal && v.Count < order;)
        {
            Extend(residual);
            Blas.Axpy(-(y[q.Count - 1] = Blas.Dot(q[^1], residual)), q[^1], residual);
            if (Blas.Norm(residual) < Fallen * cleaned)
                cleaned = Orthogonalise(residual, q, y);
        }
        Array.Clear(b);
        for (int k = v.Count - 1; k >= 0; k--)
        {
            double part = y[k] / r[k][k];
            Blas.Axpy(-part, r[k].AsSpan(0, k), y);
            Blas.Axpy(part, v[k], b);
        }
        if (!double.IsFinite(goal))
            Array.Fill(b, double.NaN);
    }

    // Removes the parts along an orthonormal basis, and adds them to the coordinates. Returns the length of the rest.
    private static double Orthogonalise(double[] x, List<double[]> basis, double[]? coordinates)
    {
        double before = double.PositiveInfinity, after = Blas.Norm(x);
        for (int pass = 0; pass < MostPasses && after < Kept * before; pass++)
        {
            for (int i = 0; i < basis.Count; i++)
            {
                double part = Blas.Dot(basis[i], x);
                Blas.Axpy(-part, basis[i], x);
                coordinates?[i] += part;
            }
            (before, after) = (after, Blas.Norm(x));
        }
        return after;
    }

    // The residual is the best new direction. Where it has stood still it is none, and the latest image leads on.
    private void Extend(double[] residual)
    {
        if ((v.Count + 1L) * order > MostEntries)
            throw new ObstacleException(new(
                BranchEnd.MeshLimit, $"the orbit's linear system would need more than {MostEntries / 12_500_000 * 100} MB."));
        var direction = Fresh(residual) ?? Fresh(q[^1]);
        for (int member = 0; direction is null; member++)
            direction = Fresh(Vectors.Tabulate(order, i => Vectors.Patternless(i, member)));
        double[] image = new double[order], column = new double[v.Count + 1];
        multiply(direction, image);
        column[^1] = Orthogonalise(image, q, column);
        Blas.Scale(1 / column[^1], image);
        v.Add(direction);
        q.Add(image);
        r.Add(column);
    }

    private double[]? Fresh(double[] candidate)
    {
        double[] direction = Vectors.Times(1 / Blas.Norm(candidate), candidate);
        double length = Orthogonalise(direction, v, null);
        Blas.Scale(1 / length, direction);
        return length < Lost ? null : direction;
    }
}
