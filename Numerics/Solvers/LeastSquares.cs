namespace ContinuationKit;

/// <summary>
/// Steps of Levenberg and Marquardt's method for a few equations r(v) = 0, damped by ‖r‖² (Yamashita and Fukushima 2001). Unlike
/// Newton's, they converge to a zero that is not isolated, and follow a narrow curved valley. The damped unknowns move by at
/// most ½ in a step.
/// </summary>
internal static class LeastSquares
{
    // This part of each column's square keeps the normal equations of a singular Jacobian solvable.
    private const double LeastDamping = 1e-14;

    /// <summary>The step to subtract from v, with a Jacobian by differences. Null if r has no value beside v.</summary>
    /// <param name="residual">r, or null where it has no value.</param>
    /// <param name="v">The guess.</param>
    /// <param name="r">r(v).</param>
    /// <param name="damped">How many of the unknowns are damped. In the rest, r must be nearly linear.</param>
    /// <param name="differences">The step of the difference in each unknown.</param>
    /// <param name="algebra">The back end.</param>
    public static double[]? Step(
        Func<double[], double[]?> residual, double[] v, double[] r, int damped, double[] differences, LinearAlgebra algebra)
    {
        int n = v.Length;
        var columns = new double[n][];
        for (int k = 0; k < n; k++)
        {
            if (residual(Vectors.Combine(1, v, differences[k], Vectors.Basis(n, k))) is not { } moved)
                return null;
            columns[k] = Vectors.Combine(1 / differences[k], moved, -1 / differences[k], r);
        }

        // (JᵀJ + D)⁻¹ Jᵀr. An unknown that has no effect stays as it is.
        double[] normal = Vectors.Tabulate(n * n, e => Blas.Dot(columns[e % n], columns[e / n]));
        double[] step = Array.ConvertAll(columns, column => Blas.Dot(column, r));
        for (int k = 0; k < n; k++)
            normal[k + k * n] += (k < damped ? Blas.Dot(r, r) : 0)
                + (normal[k + k * n] > 0 ? LeastDamping * normal[k + k * n] : 1);
        new Lu(algebra, normal, n).Solve(step);
        return Blas.IsFinite(step) ? step : null;
    }
}
