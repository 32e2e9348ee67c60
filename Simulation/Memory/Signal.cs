namespace ContinuationKit;

/// <summary>
/// A remembered function of time: polynomial pieces, under a binary tree of ever longer blocks. Where a kernel is smooth, a
/// block acts like sixteen point masses, however many pieces it holds.
/// </summary>
internal sealed class Signal(double start)
{
    public const int BlockOrder = 16;

    private readonly List<double> times = [start];
    private readonly List<double[]> pieces = [];
    private readonly List<List<double[]?>> blocks = [];

    public static Legendre.Rule Rule => Legendre.Gauss(BlockOrder);

    public List<double> Times => times;

    public int Count => pieces.Count;

    /// <summary>The values of a piece at the nodes of <see cref="Radau"/>.</summary>
    public ReadOnlySpan<double> this[int piece] => pieces[piece];

    public void Append(double end, ReadOnlySpan<double> values)
    {
        times.Add(end);
        pieces.Add(values[..Radau.Nodes].ToArray());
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
                pieces[piece][j] = own * pieces[piece][j] + shared * Radau.Interpolate(other[k], theta);
            }
        for (int level = 0; level < blocks.Count; level++)
            for (int index = first >> level; index < blocks[level].Count; index++)
                blocks[level][index] = null;
    }

    /// <summary>
    /// Masses m_q at the Gauss nodes u_q of the block of 2^level pieces, with Σ m_q φ(u_q) = ∫ φ g for every φ of degree
    /// below 16.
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
        var masses = new double[BlockOrder];
        double half = (times[piece + 1] - times[piece]) / 2;
        for (int q = 0; q < BlockOrder; q++)
            masses[q] = half * Rule.Weights[q] * Radau.Interpolate(pieces[piece], (1 + Rule.Nodes[q]) / 2);
        return masses;
    }

    private double[] Merge(int level, int index)
    {
        var rule = Rule;
        double from = times[index << level], width = times[(index + 1) << level] - from;
        Span<double> moments = stackalloc double[BlockOrder], p = stackalloc double[BlockOrder];
        for (int child = 2 * index; child <= 2 * index + 1; child++)
        {
            double[] part = Masses(level - 1, child);
            double left = (times[child << (level - 1)] - from) / width;
            double right = (times[(child + 1) << (level - 1)] - from) / width;
            for (int q = 0; q < BlockOrder; q++)
            {
                Legendre.Values(left + right - 1 + (right - left) * rule.Nodes[q], p);
                Blas.Axpy(part[q], p, moments);
            }
        }

        var masses = new double[BlockOrder];
        for (int q = 0; q < BlockOrder; q++)
            for (int j = 0; j < BlockOrder; j++)
                masses[q] += rule.Weights[q] * (j + 0.5) * moments[j] * rule.Polynomials[q * BlockOrder + j];
        return masses;
    }
}
