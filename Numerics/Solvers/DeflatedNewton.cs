namespace ContinuationKit;

/// <summary>
/// Newton's method that is kept from the zeros it has found. It solves m F = 0, with m = ∏ (1 + ‖u − u_k‖⁻²), which has the other
/// zeros of F and not these (Farrell, Birkisson and Funke 2015).
/// </summary>
internal sealed class DeflatedNewton(INewtonProblem problem) : INewtonProblem
{
    // Near enough for the plain method to finish. Most starts lead nowhere, so each gets few iterations and long steps.
    private const double Precision = 1e-7, Radius = 1;
    private const int MostIterations = 25;

    private readonly List<(double[] U, double[] Weights)> zeros = [];

    /// <summary>A zero that is not known yet, or null if this start leads to none.</summary>
    public double[]? Next(double[] start)
    {
        var (u, correction) = DampedNewton.Solve(this, start, Precision, Radius, MostIterations);
        if (!(correction < Precision))
            return null;
        zeros.Add((u, Vectors.Tabulate(u.Length, i => Math.Pow(problem.Length(Vectors.Basis(u.Length, i), u), 2))));
        return u;
    }

    public void Residual(double[] u, Span<double> residual)
    {
        problem.Residual(u, residual);
        Blas.Scale(Factor(u).M, residual);
    }

    public IBorderedSolver? Linearise(double[] u)
    {
        if (problem.Linearise(u) is not { } plain)
            return null;
        double[] step = new double[u.Length];
        problem.Residual(u, step);
        plain.Solve(step);
        var (m, gradient) = Factor(u);
        return new Solver(plain, m, step, gradient);
    }

    public double Length(double[] change, double[] u) => problem.Length(change, u);

    // m, and the gradient of its logarithm.
    private (double M, double[] Gradient) Factor(double[] u)
    {
        var (m, gradient) = (1.0, new double[u.Length]);
        foreach (var (zero, weights) in zeros)
        {
            double[] offset = Vectors.Combine(1, u, -1, zero), weighted = Vectors.Tabulate(u.Length, i => weights[i] * offset[i]);
            double square = Blas.Dot(weighted, offset);
            m *= 1 + 1 / square;
            Blas.Axpy(-2 / (square * (1 + square)), weighted, gradient);
        }
        return (m, gradient);
    }

    // (m F)′ = m F′ (I + step gradientᵀ), for the plain step F′⁻¹F. The second factor is inverted by Sherman and Morrison's
    // formula.
    private sealed class Solver(IBorderedSolver plain, double m, double[] step, double[] gradient) : IBorderedSolver
    {
        public void Solve(Span<double> b)
        {
            plain.Solve(b);
            Blas.Scale(1 / m, b);
            Blas.Axpy(-Blas.Dot(gradient, b) / (1 + Blas.Dot(gradient, step)), step, b);
        }
    }
}
