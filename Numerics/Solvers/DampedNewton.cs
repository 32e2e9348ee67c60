namespace ContinuationKit;

/// <summary>
/// Newton's method from a poor guess. Each step is damped until the next correction is what a linear problem would give, or
/// nearly (Deuflhard's test, which no scaling of the equations affects). That also keeps it to the nearest zero.
/// </summary>
internal static class DampedNewton
{
    // From a poor guess, many steps are heavily damped.
    private const int MostIterations = 200;

    // Below this length, corrections are in reach of rounding, and the test would mistake it for curvature.
    private const double Close = 1e-6;

    // A step that must be damped by more than this is at a singular point.
    private const double LeastDamping = 1e-10;

    // The part of a step by which the next correction may miss its forecast: more when close, where that is rounding.
    private const double MostMiss = 0.5, MostMissIfClose = 0.9;

    // The damping eases by at most three halvings in a step, and starts far enough above its least to leave room for more.
    private const double Easing = 8, Room = 100;

    /// <summary>Where the iteration stopped, and the length of the correction there; ∞ if there is none.</summary>
    public sealed record Result(double[] U, double Correction);

    /// <summary>Iterates until the correction is below the precision, or gains no more.</summary>
    /// <param name="problem">The equations.</param>
    /// <param name="u">The guess, which is not changed.</param>
    /// <param name="precision">The length of a correction that counts as nothing.</param>
    /// <param name="radius">The longest first step. Each later one may be twice as long as the one before.</param>
    /// <param name="mostIterations">Fewer than usual, where many guesses are tried.</param>
    public static Result Solve(
        INewtonProblem problem, double[] u, double precision, double radius, int mostIterations = MostIterations)
    {
        double damping = 1, length = double.PositiveInfinity;
        for (int iteration = 0; iteration < mostIterations; iteration++, radius *= 2)
        {
            double[] step = new double[u.Length];
            problem.Residual(u, step);
            if (Vectors.MaxNorm(step) == 0)
                return new(u, 0);
            if (!Blas.IsFinite(step) || problem.Linearise(u) is not { } solver)
                return new(u, double.PositiveInfinity);
            solver.Solve(step);
            length = problem.Length(step, u);
            if (length < precision)
                return new(Vectors.Combine(1, u, -1, step), length);

            damping = length < Close
                ? 1
                : Math.Min(Math.Min(1, Easing * damping), Math.Max(radius / length, Room * LeastDamping));
            for (; ; damping /= 2)
            {
                double[] trial = Vectors.Combine(1, u, -damping, step), next = new double[u.Length];
                problem.Residual(trial, next);
                solver.Solve(next);

                // Were the problem linear, the next correction would be (1 − damping) × this one.
                double miss = problem.Length(Vectors.Combine(1, next, damping - 1, step), u);
                if (miss <= (length < Close ? MostMissIfClose : MostMiss) * damping * length)
                {
                    u = trial;
                    break;
                }
                if (length < Close || damping < LeastDamping)
                    return new(u, length);
            }
        }
        return new(u, length);
    }
}
