namespace ContinuationKit;

/// <summary>
/// All that an exact filter keeps of the past: y_j = ∫ a π_j(as) g(t − s) ds over the steps so far, for Poisson's
/// π_j(u) = u^j e^(−u) / j!, and for each of some inputs g.
/// </summary>
internal sealed class ChainState(FilterChain chain, int[] inputs)
{
    /// <summary>The most stages for which a filter is quicker than the tree of blocks.</summary>
    public const int Longest = 32;

    private readonly int stages = chain.Weights.Length;
    private readonly double[] y = new double[inputs.Length * chain.Weights.Length];
    private readonly NodeValues[] weights = new NodeValues[chain.Weights.Length];
    private readonly double[] masses = new double[chain.Weights.Length];

    /// <summary>Adds, for each input, what the past contributes to the filter's output this much later.</summary>
    public void AddAfter(double offset, Span<Tally> sums)
    {
        Span<double> poisson = stackalloc double[stages], gains = stackalloc double[stages], sizes = stackalloc double[stages];
        Poisson(chain.Rate * offset, poisson);
        for (int j = 0; j < stages; j++)
            for (int m = 0; m <= j; m++)
            {
                gains[m] += chain.Weights[j] * poisson[j - m];
                sizes[m] += Math.Abs(chain.Weights[j]) * poisson[j - m];
            }
        for (int i = 0; i < inputs.Length; i++)
            for (int m = 0; m < stages; m++)
                sums[i] += new Tally(gains[m] * y[i * stages + m], sizes[m] * Math.Abs(y[i * stages + m]));
    }

    /// <summary>Takes in a step of length h, with every input of the model at its points.</summary>
    public void Advance(double h, ReadOnlySpan<double> values)
    {
        Span<double> poisson = stackalloc double[stages];
        Weigh(chain.Rate * h, poisson);
        Poisson(chain.Rate * h, poisson);
        for (int i = 0; i < inputs.Length; i++)
        {
            var g = NodeValues.Of(values[(inputs[i] * Radau.Points)..]);
            var own = y.AsSpan(i * stages, stages);
            for (int j = stages - 1; j >= 0; j--)
            {
                double later = masses[j] * g.First + weights[j].Dot(g.Changes);
                for (int m = 0; m <= j; m++)
                    later += poisson[j - m] * own[m];
                own[j] = later;
            }
        }
    }

    /// <summary>y ← own × y + shared × the y of another filter at the same time.</summary>
    public void Blend(double own, double shared, ChainState other)
    {
        for (int j = 0; j < y.Length; j++)
            y[j] = own * y[j] + shared * other.y[j];
    }

    // What each stage takes from a constant, and from each node, over a step that spans so many times 1/a.
    private void Weigh(double span, Span<double> poisson)
    {
        Array.Clear(weights);
        Array.Clear(masses);
        var rule = Signal.Rule;
        double felt = Math.Min(span, 45 + 3 * stages);
        int panels = (int)Math.Ceiling(felt / 8);
        for (int panel = 0; panel < panels; panel++)
            for (int q = 0; q < rule.Nodes.Length; q++)
            {
                double u = felt / panels * (panel + (1 + rule.Nodes[q]) / 2), weight = felt / panels / 2 * rule.Weights[q];
                Poisson(u, poisson);
                var basis = Radau.Basis(1 - u / span);
                for (int j = 0; j < stages; j++)
                    (weights[j], masses[j]) = (weights[j] + weight * poisson[j] * basis, masses[j] + weight * poisson[j]);
            }
    }

    private static void Poisson(double u, Span<double> values)
    {
        values[0] = Math.Exp(-u);
        for (int j = 1; j < values.Length; j++)
            values[j] = values[j - 1] * u / j;
    }
}
