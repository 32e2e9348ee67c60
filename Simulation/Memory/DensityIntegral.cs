using System.Numerics;

namespace ContinuationKit;

/// <summary>A sum, and the sum of the moduli of its terms.</summary>
internal readonly record struct Tally(double Value, double Size)
{
    public static Tally operator +(Tally a, Tally b) => new(a.Value + b.Value, a.Size + b.Size);
}

/// <summary>
/// Integrates a density against piecewise polynomials, at a cost that grows with the logarithm of their number.
/// </summary>
internal sealed class DensityIntegral
{
    /// <summary>The share of the mass that lies beyond <see cref="Reach"/>.</summary>
    public const double Cut = 1e-14;

    // The coefficient of P_j(ξ) in the Lagrange polynomial of node n, at [n * Nodes + j]. The lag runs against time: ξ = 1 − 2θ.
    private static readonly double[] LagrangeInLegendre = Expand();

    private readonly SmoothWindows windows;
    private readonly Dictionary<double, double> tails = [];
    private readonly double onset;

    public DensityIntegral(Measure measure)
    {
        Measure = measure;
        Mass = measure.Bound(0, 0);
        Reach = measure.Reach(0, Cut);
        onset = measure.Breaks.Count > 0 && measure.Reach(0, 0.999) >= measure.Breaks[0] ? measure.Breaks[0] : 0;
        windows = new(measure, Mass);
    }

    public Measure Measure { get; }

    /// <summary>About ∫ |K|.</summary>
    public double Mass { get; }

    public double Reach { get; }

    /// <summary>How many blocks and pieces have been visited.</summary>
    public long Work { get; private set; }

    /// <summary>The weights of a piece's nodes in its integral, when its end lies at the lag near and its start at far.</summary>
    public void Weights(double near, double far, Span<double> weights)
    {
        Span<double> moments = stackalloc double[Radau.Nodes];
        if (far > Math.Max(near, onset))
            Measure.Moments(near, far, moments);
        for (int node = 0; node < Radau.Nodes; node++)
            weights[node] = Blas.Dot(moments, LagrangeInLegendre.AsSpan(node * Radau.Nodes, Radau.Nodes));
    }

    /// <summary>
    /// ∫ K from this lag on. Every term with this kernel and a constant history asks for the same few lags in a step.
    /// </summary>
    public double MassBeyond(double lag)
    {
        if (lag >= Reach)
            return 0;
        if (tails.TryGetValue(lag, out double known))
            return known;
        if (tails.Count > 8 * Radau.Points)
            tails.Clear();
        Span<double> mass = stackalloc double[1];
        Measure.Moments(lag, Reach, mass);
        return tails[lag] = mass[0];
    }

    /// <summary>
    /// ∫ K(t − u) g(u) du over the signal, for t = time + offset, without the pieces whose lags exceed the reach.
    /// </summary>
    public Tally Integrate(Signal signal, double time, double offset, double reach)
    {
        return signal.Count == 0 ? default : Visit(BitOperations.Log2((uint)signal.Count) + 1, 0);

        Tally Visit(int level, int index)
        {
            int first = index << level, last = Math.Min((index + 1) << level, signal.Count);
            if (first >= last)
                return default;
            double near = time - signal.Times[last] + offset, far = time - signal.Times[first] + offset;
            if (far <= onset || near >= reach)
                return default;
            Work++;
            if (last - first == 1 << level && near >= onset && windows.Cover(near, far) is { } window)
                return window.Weigh(signal.Masses(level, index), near, far);
            return level == 0 ? Piece(signal[index], near, far) : Visit(level - 1, 2 * index) + Visit(level - 1, 2 * index + 1);
        }
    }

    private Tally Piece(ReadOnlySpan<double> values, double near, double far)
    {
        Span<double> weights = stackalloc double[Radau.Nodes];
        Weights(near, far, weights);
        double sum = Blas.Dot(weights, values);
        return new(sum, Math.Abs(sum));
    }

    private static double[] Expand()
    {
        const int nodes = Radau.Nodes;
        var rule = Legendre.Gauss(nodes);
        var table = new double[nodes * nodes];
        Span<double> basis = stackalloc double[nodes];
        for (int q = 0; q < nodes; q++)
        {
            Radau.Basis((1 - rule.Nodes[q]) / 2, basis);
            for (int node = 0; node < nodes; node++)
                for (int j = 0; j < nodes; j++)
                    table[node * nodes + j] += (j + 0.5) * rule.Weights[q] * basis[node] * rule.Polynomials[q * nodes + j];
        }
        return table;
    }
}
