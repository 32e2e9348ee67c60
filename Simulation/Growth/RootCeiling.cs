namespace ContinuationKit;

/// <summary>
/// A modulus that no growing root exceeds. Write Δ = D − N, with D the diagonal of what acts at once. Δ is regular wherever
/// there are positive weights w with |N| w &lt; |D| w, by Gershgorin's theorem.
/// </summary>
internal sealed class RootCeiling(FrozenEquations frozen)
{
    // Weights are raised a little beyond what a row needs, so that the search ends. If it has not after these sweeps, the
    // ceiling only comes out higher.
    private const double Raise = 1.0001;
    private const int MostSweeps = 8;

    // The ceiling is sought up to this many times the least radius, which spans all time scales that doubles can step over,
    // and is bracketed to the second ratio.
    private const double Widest = 1e20, Bracket = 1.5;

    // Where x(t) depends on x(t − τ) with a gain above 1, roots grow at every height. A few turns of that chain show it.
    private const double ChainTurns = 4;

    private readonly double[] diagonal = new double[frozen.Size], weights = new double[frozen.Size];
    private readonly double[] gains = new double[frozen.Terms];

    /// <summary>For the roots right of σ ≥ 0. It is the least radius itself if none can lie beyond that.</summary>
    public double Above(double sigma, double least)
    {
        Array.Clear(diagonal);
        foreach (var (row, column, term, value) in frozen.Influences)
            if (row == column && term < 0)
                diagonal[row] += value;
        if (IsDominant(sigma, least))
            return least;

        // The factor is squared each time, since most ceilings are near and a few are very far.
        double low = least, high = 2 * least;
        for (; !IsDominant(sigma, high); (low, high) = (high, high * (high / least)))
            if (high > Widest * least)
                return frozen.LongestLag > 0 ? Math.Max(least, ChainTurns * Math.Tau / frozen.ShortestLag) : Widest * least;
        return Bisection.Least(radius => IsDominant(sigma, radius), low, high, Bracket);
    }

    private bool IsDominant(double sigma, double radius)
    {
        frozen.Bound(sigma, radius, gains);
        Array.Fill(weights, 1);
        var influences = frozen.Influences;
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            bool holds = true;
            for (int e = 0; e < influences.Count;)
            {
                int row = influences[e].Row;
                double sum = 0;
                for (; e < influences.Count && influences[e].Row == row; e++)
                    if (influences[e] is var (_, column, term, value) && (column != row || term >= 0))
                        sum += Math.Abs(value) * (term < 0 ? 1 : gains[term]) * weights[column];
                double distance = Distance(row, radius);
                if (!(distance > 0 && double.IsFinite(sum)))
                    return false;
                if (sum >= distance * weights[row])
                    (weights[row], holds) = (Raise * sum / distance, false);
            }
            if (holds)
                return true;
        }
        return false;
    }

    // The least |D_ii| for Re λ ≥ 0 and |λ| ≥ radius.
    private double Distance(int i, double radius) =>
        !frozen.IsDifferential[i] ? Math.Abs(diagonal[i])
        : diagonal[i] < 0 ? Math.Sqrt(radius * radius + diagonal[i] * diagonal[i])
        : radius - diagonal[i];
}
