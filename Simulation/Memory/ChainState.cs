namespace ContinuationKit;

/// <summary>
/// All that an exact filter keeps of the past: y_j = ∫ a π_j(as) g(t − s) ds over the steps so far, for Poisson's
/// π_j(u) = u^j e^(−u) / j!.
/// </summary>
internal sealed class ChainState(FilterChain chain)
{
    /// <summary>The most stages for which a filter is quicker than the tree of blocks.</summary>
    public const int Longest = 32;

    private readonly double[] y = new double[chain.Weights.Length];

    /// <summary>What the past contributes to the filter's output this much later.</summary>
    public Tally After(double offset)
    {
        Span<double> later = stackalloc double[y.Length];
        Decay(offset, later);
        Tally sum = default;
        for (int j = 0; j < y.Length; j++)
            sum += new Tally(chain.Weights[j] * later[j], Math.Abs(chain.Weights[j] * later[j]));
        return sum;
    }

    /// <summary>Takes in a step of length h, with the input's values at its nodes.</summary>
    public void Advance(double h, ReadOnlySpan<double> values)
    {
        Span<double> later = stackalloc double[y.Length], poisson = stackalloc double[y.Length];
        Decay(h, later);
        var rule = Signal.Rule;
        double span = chain.Rate * h, felt = Math.Min(span, 45 + 3 * y.Length);
        int panels = (int)Math.Ceiling(felt / 8);
        for (int panel = 0; panel < panels; panel++)
            for (int q = 0; q < rule.Nodes.Length; q++)
            {
                double u = felt / panels * (panel + (1 + rule.Nodes[q]) / 2);
                Poisson(u, poisson);
                Blas.Axpy(felt / panels / 2 * rule.Weights[q] * Radau.Interpolate(values, 1 - u / span), poisson, later);
            }
        later.CopyTo(y);
    }

    /// <summary>y ← own × y + shared × the y of another filter at the same time.</summary>
    public void Blend(double own, double shared, ChainState other)
    {
        for (int j = 0; j < y.Length; j++)
            y[j] = own * y[j] + shared * other.y[j];
    }

    private void Decay(double offset, Span<double> later)
    {
        Span<double> poisson = stackalloc double[y.Length];
        Poisson(chain.Rate * offset, poisson);
        for (int j = 0; j < y.Length; j++)
            for (int m = 0; m <= j; m++)
                later[j] += poisson[j - m] * y[m];
    }

    private static void Poisson(double u, Span<double> values)
    {
        values[0] = Math.Exp(-u);
        for (int j = 1; j < values.Length; j++)
            values[j] = values[j - 1] * u / j;
    }
}
