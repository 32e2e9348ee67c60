namespace ContinuationKit;

/// <summary>
/// Newton's matrix of a heteroclinic cycle, whose turns can be shifted against each other at almost no cost. Each solution is
/// freed of those shifts. That solves the equations with a forcing for each, which stays 0 for as long as the cycle exists.
/// </summary>
internal sealed class HeldTiming : IBorderedSolver
{
    // A response above this is a shift. Where the logarithm of a state times a turn, there is none.
    private const double Weak = 1e3;

    private readonly IBorderedSolver solver;
    private readonly CollocationProblem curve;
    private readonly List<double[]> shifts = [];

    public HeldTiming(IBorderedSolver solver, CollocationProblem curve, OrbitSample at, int turns)
    {
        (this.solver, this.curve) = (solver, curve);
        for (int k = 1; k < turns; k++)
        {
            double[] response = new double[curve.Size];
            for (int e = 0; e < curve.Values; e++)
                response[e] = Vectors.Patternless(e, k) / Variation.RowScale(at, curve.Scales, e / at.Grid.Count);
            Solve(response);
            if (curve.Norm(response) > Weak)
                shifts.Add(curve.Unit(response));
        }
    }

    /// <summary>The forcing that is left in the equations at u, in the scales: how far the connections have parted.</summary>
    public static double Forcing(CollocationProblem curve, double[] u)
    {
        var (at, residual, largest) = (curve.Sample(u), new double[u.Length], 0.0);
        curve.Residual(u, residual);
        for (int i = 0; i < curve.Scales.Length; i++)
            largest = Math.Max(largest, at.MeanMagnitude(at.Grid.Part(residual, i)) * Variation.RowScale(at, curve.Scales, i));
        return largest;
    }

    public void Solve(Span<double> b)
    {
        solver.Solve(b);

        // Twice, as a shift may be many digits larger than the rest.
        for (int pass = 0; pass < 2; pass++)
            foreach (double[] shift in shifts)
                Blas.Axpy(-curve.Inner(shift, b.ToArray()), shift, b);
    }
}
