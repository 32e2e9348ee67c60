namespace ContinuationKit;

/// <summary>Newton's method from a good guess. A factorisation is kept for as long as it contracts well.</summary>
internal static class ChordNewton
{
    // From a predictor's guess, an iteration that needs more is better served by a shorter step.
    private const int MostIterations = 16;

    // Corrections may stall at this many precisions: that is rounding, magnified by the condition.
    private const double Stalled = 300;

    // A factorisation is renewed unless it would reach the precision in this many more iterations.
    private const int Patience = 6;

    // Ratios of a correction to the last: above the first it has stalled, if it is noise; fresh factors must stay below the
    // second, and old ones below the third.
    private const double Stalling = 0.5, MostIfFresh = 0.8, MostIfOld = 2;

    // A margin on what is only estimated: the noise, and the next correction.
    private const double Margin = 3;

    /// <summary>The zero, and the ratio of the second correction to the first, which tells how good the guess was.</summary>
    public sealed record Result(double[] U, double Contraction)
    {
        /// <summary>The factors at this very point, if they were made there.</summary>
        public IBorderedSolver? Solver { get; init; }
    }

    /// <summary>
    /// Null if the iteration does not contract, or travels further than twice the reach. Factors from nearby may be given.
    /// </summary>
    /// <param name="problem">The equations.</param>
    /// <param name="guess">Not changed.</param>
    /// <param name="precision">The length of a correction that counts as nothing.</param>
    /// <param name="reach">How far the zero should be at the most.</param>
    /// <param name="noise">The length at which corrections are known to stall, if that is more than usual.</param>
    /// <param name="solver">Factors to start with.</param>
    /// <param name="negligible">A correction below this is not made, if it would leave fresh factors behind.</param>
    public static Result? Solve(
        INewtonProblem problem, double[] guess, double precision, double reach, double noise = 0, IBorderedSolver? solver = null,
        double negligible = 0)
    {
        double[] u = [.. guess], step = new double[u.Length];
        double previous = double.PositiveInfinity, travelled = 0, contraction = 0;
        noise = Math.Max(noise, Stalled * precision);
        for (int iteration = 0, age = solver is null ? 0 : 2; iteration < MostIterations; iteration++, age++)
        {
            problem.Residual(u, step);
            double size = Vectors.MaxNorm(step);
            if (size == 0)
                return new(u, contraction);
            if (solver is null && double.IsFinite(size))
                (solver, age) = (problem.Linearise(u), 0);
            if (solver is null)
                return null;

            solver.Solve(step);
            double length = problem.Length(step, u), theta = length / previous;
            if (iteration == 1 && length > noise / Margin)
                contraction = theta;
            if (age == 0 && length < negligible)
                return new(u, contraction) { Solver = solver };
            if (theta > Stalling && length < noise)
                return new(u, contraction);

            // Old factors may overshoot once and be renewed. Fresh ones must gain.
            if (!(theta < (age > 1 ? MostIfOld : MostIfFresh)) || (travelled += length) > 2 * reach + Margin * noise)
                return null;
            Blas.Axpy(-1, step, u);
            if (length * (iteration == 0 ? 1 : Math.Min(1, Margin * theta)) < precision)
                return new(u, contraction);
            if (age > 0 && length * Math.Pow(theta, Patience) > precision)
                solver = null;
            previous = length;
        }
        return null;
    }
}
