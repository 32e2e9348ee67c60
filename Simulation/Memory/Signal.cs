namespace ContinuationKit;

/// <summary>
/// Remembered functions of time, the channels: polynomial pieces, under a binary tree of ever longer blocks. Where a kernel is
/// smooth, a block acts like sixteen point masses, however many pieces it holds.
/// </summary>
/// <param name="start">The earliest time.</param>
/// <param name="sources">For each channel, which of the functions of a step it is.</param>
internal sealed class Signal(double start, int[] sources)
{
    public const int BlockOrder = 2 * Radau.Nodes;

    private readonly List<double> times = [start];
    private readonly List<double[]> pieces = [];
    private readonly List<List<double[]?>> blocks = [];

    public static Legendre.Rule Rule => Legendre.Gauss(BlockOrder);

    public List<double> Times => times;

    public int Count => pieces.Count;

    /// <summary>The values of a channel on a piece, at the nodes of <see cref="Radau"/>.</summary>
    public NodeValues this[int piece, int channel] => NodeValues.Of(pieces[piece].AsSpan(channel * Radau.Nodes));

    /// <summary>Takes in a step, with each function at its points.</summary>
    public void Append(double end, ReadOnlySpan<double> functions)
    {
        if (sources.Length == 0)
            return;
        var piece = new double[sources.Length * Radau.Nodes];
        for (int channel = 0; channel < sources.Length; channel++)
            NodeValues.Of(functions[(sources[channel] * Radau.Points)..]).CopyTo(piece.AsSpan(channel * Radau.Nodes));
        times.Add(end);
        pieces.Add(piece);
    }

    /// <summary>From a time on, g ← own × g + shared × another signal, which has pieces of its own.</summary>
    public void Blend(double own, double shared, Signal other, double since)
    {
        // The ends of a piece look inward by this part of it, to stay on their side of a jump.
        const double Inward = 1e-6;

        int first = DenseOutput.StepAt(times, since);
        for (int piece = first; piece < Count; piece++)
            for (int j = 0; j < Radau.Nodes; j++)
            {
                double start = times[piece], width = times[piece + 1] - start;
                int k = DenseOutput.StepAt(other.times, start + width * Math.Clamp(Radau.Theta[j], Inward, 1 - Inward));
                double theta = (start + width * Radau.Theta[j] - other.times[k]) / (other.times[k + 1] - other.times[k]);
                var basis = Radau.Basis(theta);
                for (int channel = 0, at = j; channel < sources.Length; channel++, at += Radau.Nodes)
                    pieces[piece][at] = own * pieces[piece][at] + shared * other[k, channel].At(basis);
            }
        for (int level = 0; level < blocks.Count; level++)
            for (int index = first >> level; index < blocks[level].Count; index++)
                blocks[level][index] = null;
    }

    /// <summary>
    /// For each channel in turn, masses m_q at the Gauss nodes u_q of the block of 2^level pieces, with Σ m_q φ(u_q) = ∫ φ g for
    /// every φ of degree below 16.
    /// </summary>
    public double[] Masses(int level, int index)
    {
        while (blocks.Count <= level)
            blocks.Add([]);
        while (blocks[level].Count <= index)
            blocks[level].Add(null);
        return blocks[level][index] ??= level == 0 ? Sample(index) : Merge(level, index);
    }

    private double[] Sample(int piece)
    {
        var (masses, rule) = (new double[sources.Length * BlockOrder], Rule);
        double half = (times[piece + 1] - times[piece]) / 2;
        for (int q = 0; q < BlockOrder; q++)
        {
            var basis = Radau.Basis((1 + rule.Nodes[q]) / 2);
            for (int channel = 0; channel < sources.Length; channel++)
                masses[channel * BlockOrder + q] = half * rule.Weights[q] * this[piece, channel].At(basis);
        }
        return masses;
    }

    private double[] Merge(int level, int index)
    {
        var rule = Rule;
        double from = times[index << level], width = times[(index + 1) << level] - from;
        var masses = new double[sources.Length * BlockOrder];
        Span<double> p = stackalloc double[BlockOrder], moments = stackalloc double[BlockOrder];
        for (int child = 2 * index; child <= 2 * index + 1; child++)
        {
            double[] part = Masses(level - 1, child);
            double left = (times[child << (level - 1)] - from) / width;
            double right = (times[(child + 1) << (level - 1)] - from) / width;
            for (int q = 0; q < BlockOrder; q++)
            {
                Legendre.Values(left + right - 1 + (right - left) * rule.Nodes[q], p);
                for (int at = 0; at < masses.Length; at += BlockOrder)
                    Blas.Axpy(part[at + q], p, masses.AsSpan(at));
            }
        }

        // So far they are Legendre's moments.
        for (int at = 0; at < masses.Length; at += BlockOrder)
        {
            for (int j = 0; j < BlockOrder; j++)
                moments[j] = (j + 0.5) * masses[at + j];
            for (int q = 0; q < BlockOrder; q++)
                masses[at + q] = rule.Weights[q] * Blas.Dot(moments, rule.Polynomials.AsSpan(q * BlockOrder));
        }
        return masses;
    }
}
