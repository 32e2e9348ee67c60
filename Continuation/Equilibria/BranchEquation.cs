namespace ContinuationKit;

/// <summary>
/// A simple branch point, where F_u has a kernel of dimension 2 and one left null vector ψ. The branches leave it along the
/// two directions v of the kernel that solve the algebraic bifurcation equation ψ · F_uu[v, v] = 0.
/// </summary>
internal sealed class BranchEquation
{
    // Central differences of the Jacobian are best at about the cube root of rounding. This and the next two grow with the
    // stiffness of a large system, as its rounding does.
    private const double Difference = 1e-5;

    // Newton's last correction, and what it may leave of F along ψ, both in the scales. More of F would be an imperfection.
    private const double Converged = 1e-11, Perfect = 1e-12;

    // The bifurcation equation has two roots if its coefficients, and its discriminant, exceed the error of those differences.
    private const double LeastCoefficient = 1e-7, LeastOpening = 1e-9;

    // The rows are also measured this far away, in the scales: near enough to be typical, and far above rounding.
    private const double Nearby = 0.01;

    // Newton's method converges fast from a located point, or else the point is not simple.
    private const int MostIterations = 10;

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
        (psi, kernel) = (Generic(n, 0), [Generic(n + 1, 1), Generic(n + 1, 2)]);

        // A whole row can vanish at the point, so its size is also taken nearby. On a fine grid most of a row cancels.
        rowSizes = RowSizes(u);
        double[] beside = RowSizes(Moved([.. Array.ConvertAll(Generic(n, 3), Math.Abs), 0], Nearby));
        for (int i = 0; i < n; i++)
            rowSizes[i] = double.MaxNumber(rowSizes[i], beside[i]) is > 0 and var size ? size / curve.Stiffness : 1;
    }

    /// <summary>The branch point.</summary>
    public double[] U { get; private set; }

    /// <summary>The length of the last correction.</summary>
    public double Correction { get; private set; }

    /// <summary>The unit tangents of the two branches.</summary>
    public double[][] Tangents { get; private set; } = [];

    /// <summary>How far the rest of F_u is from singular, in its scales: about 0 if the kernel has more dimensions.</summary>
    public double Separation { get; private set; }

    private double Roundoff => Rounding.OfFormula * curve.Stiffness;

    private double Settled => Math.Max(Converged, Roundoff);

    /// <summary>Newton's method for the simple branch point within a distance of u. Null if there is none.</summary>
    public static BranchEquation? Solve(EquilibriumProblem curve, double[] u, double reach)
    {
        try
        {
            var equation = new BranchEquation(curve, u);
            for (int iteration = 0; iteration < MostIterations; iteration++)
            {
                (equation.Correction, double imperfection) = equation.Improve(moves: iteration > 0);
                if (!(curve.Norm(Vectors.Combine(1, equation.U, -1, u)) <= reach))
                    return null;
                if (iteration > 0 && equation.Correction < equation.Settled)
                    return imperfection < Math.Max(Perfect, equation.Roundoff) && equation.FindTangents() ? equation : null;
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
        double[] units = [.. curve.Units, 1], sizes = [.. rowSizes, 1, 1];
        double[] Row(double[] v) => [.. Vectors.Tabulate(n + 1, j => v[j] / units[j]), 0];
        double[][] columns = [curve.ByParameters(U)[0], Vectors.Tabulate(n, i => psi[i] * rowSizes[i])];
        var lu = new BorderedLu(curve.Options.LinearAlgebra, curve.ByState(U), columns, [Row(kernel[0]), Row(kernel[1])], units);
        double[] Solve(double[] b)
        {
            double[] x = Vectors.Tabulate(order, i => b[i] * sizes[i]);
            lu.Solve(x);
            return Vectors.Tabulate(order, j => x[j] / units[j]);
        }

        double[] residual = new double[order], left = Vectors.Basis(order, n + 1);
        curve.Residual(U, residual);
        double[] first = Solve(Vectors.Basis(order, n)), second = Solve(Vectors.Basis(order, n + 1));
        double[] step = Solve(Vectors.Tabulate(order, i => -residual[i] / sizes[i]));
        lu.SolveTransposed(left);
        for (int i = 0; i < n; i++)
            left[i] *= rowSizes[i];
        Separation = 1 / Vectors.MaxNorm(Solve(Generic(order, 4)));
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
        if (!moves || !(length < Settled))
            Orthonormalise();
        return (length, Math.Abs(step[^1]));
    }

    private static double[] Generic(int length, int member) => Vectors.Tabulate(length, i => Vectors.Patternless(i, member));

    private double[] RowSizes(double[] u)
    {
        double[] sizes = curve.ByState(u).RowSizes(curve.Units), byParameter = curve.ByParameters(u)[0];
        for (int i = 0; i < n; i++)
            sizes[i] = double.MaxNumber(sizes[i], Math.Abs(byParameter[i]) * curve.Units[n]);
        return sizes;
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
        double step = curve.Stiffness > 1 ? Difference * Math.Cbrt(curve.Stiffness) / Vectors.MaxNorm(v) : Difference;
        double[] ahead = Moved(v, step), behind = Moved(v, -step);
        double[] weights = Vectors.Tabulate(n, i => psi[i] / rowSizes[i] / (2 * step));
        double[] bend =
        [
            .. curve.ByState(ahead).Minus(curve.ByState(behind)).TransposeTimes(weights),
            Blas.Dot(weights, Vectors.Combine(1, curve.ByParameters(ahead)[0], -1, curve.ByParameters(behind)[0])),
        ];
        for (int j = 0; j <= n; j++)
            bend[j] *= curve.Units[j];
        return bend;
    }

    // With v = (cos φ, sin φ) the equation reads mean + amplitude × cos(2φ − phase) = 0.
    private bool FindTangents()
    {
        double mean = (h11 + h22) / 2, amplitude = double.Hypot((h11 - h22) / 2, h12), phase = Math.Atan2(h12, (h11 - h22) / 2);
        if (!(amplitude > LeastCoefficient && Math.Abs(mean) < (1 - LeastOpening) * amplitude))
            return false;
        double[] Along(double angle)
        {
            double[] v = Vectors.Combine(Math.Cos(angle), kernel[0], Math.Sin(angle), kernel[1]);
            for (int j = 0; j <= n; j++)
                v[j] = Math.Abs(v[j]) < LeastOpening ? 0 : v[j] * curve.Units[j];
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
