using System.Numerics;
using System.Runtime.InteropServices;

namespace ContinuationKit;

/// <summary>A sum, and the sum of the moduli of its terms.</summary>
internal readonly record struct Tally(double Value, double Size)
{
    public static Tally operator +(Tally a, Tally b) => new(a.Value + b.Value, a.Size + b.Size);

    public static Tally Of(double term) => new(term, Math.Abs(term));

    /// <summary>The sum of products, for whole vector registers.</summary>
    public static Tally Of(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector<double> sum = default, size = default;
        for (int q = 0; q < a.Length; q += Vector<double>.Count)
        {
            var term = new Vector<double>(a[q..]) * new Vector<double>(b[q..]);
            (sum, size) = (sum + term, size + Vector.Abs(term));
        }
        return new(Vector.Sum(sum), Vector.Sum(size));
    }
}

/// <summary>
/// Integrates a density against piecewise polynomials, at a cost that grows with the logarithm of their number.
/// </summary>
internal sealed class DensityIntegral
{
    /// <summary>The share of the mass that lies beyond <see cref="Reach"/>.</summary>
    public const double Cut = 1e-14;

    // The coefficient of P_j(ξ) in the Lagrange polynomial of each node, at [j]. The lag runs against time: ξ = 1 − 2θ.
    private static readonly NodeValues[] LagrangeInLegendre = Expand();

    private readonly SmoothWindows windows;
    private readonly BreakCells? cells;
    private readonly Dictionary<double, double> tails = [];
    private readonly double onset;
    private (double Lag, double Mass) lastTail = (double.NaN, 0);

    public DensityIntegral(Measure measure)
    {
        Measure = measure;
        Mass = measure.Bound(0, 0);
        Reach = measure.Reach(0, Cut);
        onset = measure.Breaks.Count > 0 && measure.Reach(0, 0.999) >= measure.Breaks[0] ? measure.Breaks[0] : 0;
        windows = new(measure, Mass);
        cells = measure.Breaks.Count > BreakCells.FewBreaks ? new(measure, windows) : null;
        DroppedMass = measure.Abscissa > double.NegativeInfinity ? 10 * Cut * Mass : 0;
    }

    public Measure Measure { get; }

    /// <summary>About ∫ |K|.</summary>
    public double Mass { get; }

    public double Reach { get; }

    /// <summary>A generous bound of the mass beyond the reach.</summary>
    public double DroppedMass { get; }

    /// <summary>How many blocks and pieces have been visited.</summary>
    public long Work { get; private set; }

    /// <summary>The weights of a piece's nodes in its integral, when its end lies at the lag near and its start at far.</summary>
    public NodeValues Weights(double near, double far)
    {
        if (!(far > Math.Max(near, onset)))
            return default;
        Span<double> moments = stackalloc double[Radau.Nodes];
        if (cells is null)
            Measure.Moments(near, far, moments);
        else
            cells.Moments(near, far, moments);
        NodeValues weights = default;
        for (int j = 0; j < Radau.Nodes; j++)
            weights += moments[j] * LagrangeInLegendre[j];
        return weights;
    }

    /// <summary>
    /// ∫ K from this lag on. Every term with this kernel and a constant history asks for the same few lags in a step.
    /// </summary>
    public double MassBeyond(double lag)
    {
        if (lag >= Reach)
            return 0;
        if (lag == lastTail.Lag)
            return lastTail.Mass;
        if (tails.TryGetValue(lag, out double known))
            return (lastTail = (lag, known)).Mass;
        if (tails.Count > 8 * Radau.Points)
            tails.Clear();
        Span<double> mass = stackalloc double[1];
        Measure.Moments(lag, Reach, mass);
        return tails[lag] = mass[0];
    }

    /// <summary>
    /// Adds ∫ K(t − u) g(u) du for some channels g of a signal, and t = time + offset, without the pieces whose lags exceed
    /// the reach.
    /// </summary>
    public void Integrate(Signal signal, ReadOnlySpan<int> channels, double time, double offset, double reach, Span<Tally> sums)
    {
        var times = CollectionsMarshal.AsSpan(signal.Times);
        double[] nodes = Signal.Rule.Nodes;
        Span<double> density = stackalloc double[Signal.BlockOrder];

        // From the oldest piece that is felt, each time the longest block that lies in one window.
        int first = Math.Max(SortedValues.CountUpTo(times, time + offset - reach) - 1, 0);

        // Late enough, the reach is lost in the rounding of that time, but not in that of a lag.
        while (first > 0 && time - times[first] + offset < reach)
            first--;
        while (first < signal.Count && time - times[first] + offset is var far && far > onset)
        {
            Work++;
            int level = -1;
            int most = Math.Min(BitOperations.TrailingZeroCount(first), BitOperations.Log2((uint)(signal.Count - first)));
            var window = windows.Reaching(far);
            while (level < most && time - times[first + (1 << (level + 1))] + offset >= Math.Max(window?.From ?? far, onset))
                level++;
            int last = first + (1 << Math.Max(level, 0));
            double near = time - times[last] + offset;
            if (level < 0 || window is null)
            {
                var weights = Weights(near, far);
                for (int i = 0; i < channels.Length; i++)
                    sums[i] += Tally.Of(weights.Dot(signal[first, channels[i]]));
                first++;
                continue;
            }
            window.Sample(nodes, far, near, density);
            double[] masses = signal.Masses(level, first >> level);
            for (int i = 0; i < channels.Length; i++)
                sums[i] += Tally.Of(density, masses.AsSpan(channels[i] * Signal.BlockOrder));
            first = last;
        }
    }

    private static NodeValues[] Expand()
    {
        const int nodes = Radau.Nodes;
        var rule = Legendre.Gauss(nodes);
        var table = new NodeValues[nodes];
        for (int q = 0; q < nodes; q++)
            for (int j = 0; j < nodes; j++)
                table[j] += (j + 0.5) * rule.Weights[q] * rule.Polynomials[q * nodes + j] * Radau.Basis((1 - rule.Nodes[q]) / 2);
        return table;
    }
}
