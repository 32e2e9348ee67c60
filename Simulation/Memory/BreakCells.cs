using System.Numerics;

namespace ContinuationKit;

/// <summary>
/// The first eight moments of a density with many breaks, such as a table, at a cost that grows with the logarithm of their
/// number. The cells between breaks lie under a binary tree. Against a polynomial of degree 7, each run of cells acts like eight
/// point masses, however rough the density is inside.
/// </summary>
internal sealed class BreakCells(Measure measure, SmoothWindows windows)
{
    /// <summary>With no more breaks than this, a density is not worth the tree.</summary>
    public const int FewBreaks = 16;

    private const int Count = Radau.Nodes;

    private readonly double[] edges = [.. measure.Breaks];
    private readonly Legendre.Rule rule = Legendre.Gauss(Count);

    // The masses of the run of 2^level cells with an index, at [(2 index + 1) 2^level]. Each is found when it is first met.
    private readonly double[]?[] runs = new double[2 * measure.Breaks.Count][];

    /// <inheritdoc cref="Measure.Moments"/>
    public void Moments(double from, double to, Span<double> moments)
    {
        Span<Vector<double>> sums = stackalloc Vector<double>[Count];
        int first = SortedValues.CountUpTo(edges, from), last = SortedValues.CountUpTo(edges, to) - 1;
        if (first > last)
            AddPart(Math.Max(from, 0), to, from, to, sums);
        else
        {
            AddPart(Math.Max(from, 0), edges[first], from, to, sums);
            AddPart(edges[last], to, from, to, sums);
        }
        while (first < last)
        {
            int level = Math.Min(BitOperations.TrailingZeroCount(first), BitOperations.Log2((uint)(last - first)));
            double low = edges[first], high = edges[first + (1 << level)];
            Add(runs[2 * first + (1 << level)] ??= Masses(low, high), rule.Nodes, low, high, from, to, sums);
            first += 1 << level;
        }
        for (int j = 0; j < Count; j++)
            moments[j] = Vector.Sum(sums[j]);
    }

    // A part of one cell. Gauss's rule of n nodes is exact for a density of degree 2n − 8.
    private void AddPart(double low, double high, double from, double to, Span<Vector<double>> sums)
    {
        if (!(low < high))
            return;
        if (windows.Reaching(high) is not { } window || window.From > low)
        {
            Add(Masses(low, high), rule.Nodes, low, high, from, to, sums);
            return;
        }
        var fine = window.Degree <= Count ? rule : Signal.Rule;
        Span<double> masses = stackalloc double[Signal.BlockOrder];
        window.Sample(fine.Nodes, low, high, masses);
        for (int q = 0; q < fine.Nodes.Length; q += Vector<double>.Count)
            ((high - low) / 2 * new Vector<double>(masses[q..]) * new Vector<double>(fine.Weights, q)).CopyTo(masses[q..]);
        Add(masses, fine.Nodes, low, high, from, to, sums);
    }

    private double[] Masses(double low, double high)
    {
        Span<double> moments = stackalloc double[Count];
        measure.Moments(low, high, moments);
        var masses = new double[Count];
        for (int q = 0; q < Count; q++)
            for (int j = 0; j < Count; j++)
                masses[q] += rule.Weights[q] * (j + 0.5) * moments[j] * rule.Polynomials[q * Count + j];
        return masses;
    }

    // Adds the moments in [from, to] of masses at the nodes of [low, high].
    private static void Add(
        ReadOnlySpan<double> masses, double[] nodes, double low, double high, double from, double to, Span<Vector<double>> sums)
    {
        double scale = 1 / (to - from), centre = (low - from - (to - high)) * scale, radius = (high - low) * scale;
        for (int q = 0; q < nodes.Length; q += Vector<double>.Count)
        {
            Vector<double> xi = new Vector<double>(centre) + radius * new Vector<double>(nodes, q);
            Vector<double> now = new(masses[q..]), before = default;
            for (int j = 0; j < Count; j++)
            {
                sums[j] += now;
                (before, now) = (now, SmoothWindows.NextLegendre(j, xi, now, before));
            }
        }
    }
}
