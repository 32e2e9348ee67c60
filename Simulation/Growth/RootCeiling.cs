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
    private readonly double[] gains = new double[frozen.GroupCount];

    private SymmetricCeiling Symmetric => field ??= new(frozen);

    /// <summary>For the roots right of σ ≥ 0. It is the least radius itself if none can lie beyond that.</summary>
    public double Above(double sigma, double least)
    {
        frozen.Shifts.CopyTo(diagonal, 0);
        for (int e = 0; e < frozen.Values.Length; e++)
            if (frozen.GroupOf[e] < 0 && frozen.Pattern.Rows[e] is var row && row == frozen.Pattern.Columns[e])
                diagonal[row] += frozen.Values[e];

        // A large system is mostly a grid, where the rows are barely dominant and the other bound is far lower.
        if (frozen.Size <= SparsePattern.SmallOrder)
            return ByDominance(sigma, least);
        frozen.Bound(sigma, least, gains);
        double ceiling = Math.Max(least, Raise * Symmetric.Ceiling(gains));
        return ceiling == least || double.IsFinite(ceiling) && !IsDominant(sigma, ceiling) ? ceiling : ByDominance(sigma, least);
    }

    private double ByDominance(double sigma, double least)
    {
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
        var (rows, columns, groups, values) = (frozen.Pattern.Rows, frozen.Pattern.Columns, frozen.GroupOf, frozen.Values);
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            bool holds = true;
            for (int row = 0, e = 0; row < diagonal.Length; row++)
            {
                double sum = 0;
                bool isEmpty = frozen.Shifts[row] == 0;
                for (; e < rows.Length && rows[e] == row; e++)
                {
                    isEmpty &= values[e] == 0;
                    if (values[e] != 0 && (columns[e] != row || groups[e] >= 0))
                        sum += Math.Abs(values[e]) * (groups[e] < 0 ? 1 : gains[groups[e]]) * weights[columns[e]];
                }
                if (isEmpty)
                    continue;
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
