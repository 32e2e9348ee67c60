namespace ContinuationKit;

/// <summary>
/// A simple branch point, where F_u has a kernel of dimension 2 and one left null vector ψ. The branches leave it along the
/// two directions v of the kernel that solve the algebraic bifurcation equation ψ · F_uu[v, v] = 0.
/// </summary>
internal sealed class BranchEquation
{
    private const double Difference = 1e-5;

    private readonly EquilibriumProblem curve;
    private readonly int n;
    private readonly double[] rowSizes;

    // All in units of the scales, and of the sizes of the rows.
    private readonly double[][] kernel;
    private double[] psi;
    private double h11, h12, h22;

    private BranchEquation(EquilibriumProblem curve, double[] u)
    {
        (this.curve, n, U) = (curve, u.Length - 1, u);
        (psi, kernel) = (Generic(n, 0.7), [Generic(n + 1, 1.1), Generic(n + 1, 2.9)]);

        // A whole row can vanish at the point, so its size is also taken nearby.
        rowSizes = ScaledLu.RowSizes(curve.Jacobian(u, n + 1), n + 1, curve.Units);
        double[] beside = ScaledLu.RowSizes(
            curve.Jacobian(Moved([.. Array.ConvertAll(Generic(n, 0.4), Math.Abs), 0], 0.01), n + 1), n + 1, curve.Units);
        for (int i = 0; i < n; i++)
            rowSizes[i] = double.MaxNumber(rowSizes[i], beside[i]) is > 0 and var size ? size : 1;
    }

    /// <summary>The branch point.</summary>
    public double[] U { get; private set; }

    /// <summary>The unit tangents of the two branches.</summary>
    public double[][] Tangents { get; private set; } = [];

    /// <summary>How far the rest of F_u is from singular, in its scales: about 0 if the kernel has more dimensions.</summary>
    public double Separation { get; private set; }

    /// <summary>Newton's method for the simple branch point within a distance of u. Null if there is none.</summary>
    public static BranchEquation? Solve(EquilibriumProblem curve, double[] u, double reach)
    {
        try
        {
            var equation = new BranchEquation(curve, u);
            for (int iteration = 0; iteration < 10; iteration++)
            {
                var (length, imperfection) = equation.Improve(moves: iteration > 0);
                if (!(curve.Norm(Vectors.Combine(1, equation.U, -1, u)) <= reach))
                    return null;
                if (iteration > 0 && length < 1e-11)
                    return imperfection < 1e-12 && equation.FindTangents() ? equation : null;
            }
        }
        catch (InputException)
        {
            // The iteration has left the range of a kernel's argument.
        }
        return null;
    }

    // Solves [F_u ψ; Vᵀ 0] for the kernel, the left null vector and the correction in the range of F_u. The correction within
    // the kernel then makes ψ · F_u vanish there. What is left of F, along ψ, would break the crossing.
    private (double Length, double Imperfection) Improve(bool moves)
    {
        int order = n + 2;
        double[] matrix = curve.Jacobian(U, order);
        for (int j = 0; j <= n; j++)
        {
            for (int i = 0; i < n; i++)
                matrix[i + j * order] *= curve.Units[j] / rowSizes[i];
            (matrix[n + j * order], matrix[n + 1 + j * order]) = (kernel[0][j], kernel[1][j]);
        }
        psi.CopyTo(matrix, (n + 1) * order);
        var lu = new Lu(curve.Options.LinearAlgebra, matrix, order);
        double[] first = Vectors.Basis(order, n), second = Vectors.Basis(order, n + 1), left = Vectors.Basis(order, n + 1);
        double[] step = new double[order];
        curve.Residual(U, step);
        for (int i = 0; i < n; i++)
            step[i] /= -rowSizes[i];
        lu.Solve(first);
        lu.Solve(second);
        lu.Solve(step);
        lu.SolveTransposed(left);
        double[] response = Generic(order, 1.9);
        lu.Solve(response);
        Separation = 1 / Vectors.MaxNorm(response);
        (kernel[0], kernel[1], psi) = (first[..^1], second[..^1], left[..n]);

        double length = 0;
        if (moves)
        {
            double[] bend1 = Bend(kernel[0]), bend2 = Bend(kernel[1]), correction = step[..^1];
            (h11, h12, h22) = (Blas.Dot(bend1, kernel[0]), Blas.Dot(bend1, kernel[1]), Blas.Dot(bend2, kernel[1]));
            double g1 = first[^1] - Blas.Dot(bend1, correction), g2 = second[^1] - Blas.Dot(bend2, correction);
            double determinant = h11 * h22 - h12 * h12;
            Blas.Axpy((h22 * g1 - h12 * g2) / determinant, kernel[0], correction);
            Blas.Axpy((h11 * g2 - h12 * g1) / determinant, kernel[1], correction);
            (U, length) = (Moved(correction, 1), Vectors.MaxNorm(correction));
        }
        if (!moves || !(length < 1e-11))
            Orthonormalise();
        return (length, Math.Abs(step[^1]));
    }

    // A vector with no symmetry.
    private static double[] Generic(int length, double seed)
    {
        double[] v = new double[length];
        for (int i = 0; i < length; i++)
            v[i] = Math.Sin(seed * (i * (i + 2.0) + 2));
        return v;
    }

    private void Orthonormalise()
    {
        Blas.Scale(1 / Blas.Norm(psi), psi);
        Blas.Scale(1 / Blas.Norm(kernel[0]), kernel[0]);
        Blas.Axpy(-Blas.Dot(kernel[0], kernel[1]), kernel[0], kernel[1]);
        Blas.Scale(1 / Blas.Norm(kernel[1]), kernel[1]);
    }

    // ψ · F_uu[v, ·], by a difference of the exact Jacobian. Its error slows the iteration, and does not move its limit.
    private double[] Bend(double[] v)
    {
        double[] ahead = curve.Jacobian(Moved(v, Difference), n + 1), behind = curve.Jacobian(Moved(v, -Difference), n + 1);
        double[] change = Vectors.Combine(1, ahead, -1, behind), bend = new double[n + 1];
        for (int j = 0; j <= n; j++)
            for (int i = 0; i < n; i++)
                bend[j] += psi[i] / rowSizes[i] * change[i + j * (n + 1)] * curve.Units[j] / (2 * Difference);
        return bend;
    }

    // With v = (cos φ, sin φ) the equation reads mean + amplitude × cos(2φ − phase) = 0.
    private bool FindTangents()
    {
        double mean = (h11 + h22) / 2, amplitude = double.Hypot((h11 - h22) / 2, h12), phase = Math.Atan2(h12, (h11 - h22) / 2);
        if (!(amplitude > 1e-7 && Math.Abs(mean) < (1 - 1e-9) * amplitude))
            return false;
        double[] Along(double angle)
        {
            double[] v = Vectors.Combine(Math.Cos(angle), kernel[0], Math.Sin(angle), kernel[1]);
            for (int j = 0; j <= n; j++)
                v[j] = Math.Abs(v[j]) < 1e-9 ? 0 : v[j] * curve.Units[j];
            return curve.Unit(v);
        }

        double opening = Math.Acos(-mean / amplitude);
        Tangents = [Along((phase + opening) / 2), Along((phase - opening) / 2)];
        return true;
    }

    private double[] Moved(double[] v, double length)
    {
        double[] u = [.. U];
        for (int j = 0; j <= n; j++)
            u[j] += length * v[j] * curve.Units[j];
        return u;
    }
}
