using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ContinuationKit;

/// <summary>Overlapping intervals of lags, on each of which a density is a polynomial of degree below 16, to 11 digits.</summary>
internal sealed class SmoothWindows(Measure measure, double mass)
{
    private static readonly double[] Ratios = Vectors.Tabulate(Signal.BlockOrder, j => j / (j + 1.0));

    private readonly List<double> ends = [];
    private readonly List<Window> windows = [];
    private readonly double body = measure.Reach(0, 0.1);
    private double next, width = double.PositiveInfinity, gap;
    private int nextBreak, latest;

    /// <summary>Of the windows that reach up to this lag, the one that starts first. Null if there is none below it.</summary>
    public Window? Reaching(double far)
    {
        while (next < far && !(ends is [.., var last] && last >= far))
            Extend();

        // The lags of one integral fall in turn, so the window is mostly that of the last call or the one before.
        var all = CollectionsMarshal.AsSpan(ends);
        latest -= latest > 0 && all[latest - 1] >= far ? 1 : 0;
        if (!(latest < all.Length && all[latest] >= far && (latest == 0 || all[latest - 1] < far)))
            latest = SortedValues.CountUpTo(all, Math.BitDecrement(far));
        return latest < all.Length && windows[latest].From < far ? windows[latest] : null;
    }

    /// <summary>P_(j+1)(ξ) from P_j and P_(j−1), or any multiple of it from the same of those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> NextLegendre(int j, Vector<double> xi, Vector<double> now, Vector<double> before) =>
        Vector.MultiplyAddEstimate((1 + Ratios[j]) * xi, now, -Ratios[j] * before);

    private void Extend()
    {
        var breaks = measure.Breaks;
        while (nextBreak < breaks.Count && breaks[nextBreak] <= next)
            (nextBreak, width) = (nextBreak + 1, double.PositiveInfinity);
        double limit = nextBreak < breaks.Count ? breaks[nextBreak] : double.PositiveInfinity;
        double least = Math.Max(gap, 1e-9 * Math.Max(body, next));
        width = Math.Max(Math.Min(2 * width, 4 * Math.Max(body, next)), least);
        for (width = Math.Min(width, limit - next); width >= least; width *= 0.7)
        {
            double end = width >= limit - next ? limit : next + width;
            if (Fit(next, end) is not { } window)
                continue;
            if (!(ends is [.., var last] && last >= end))
            {
                ends.Add(end);
                windows.Add(window);
            }
            (next, gap) = (end == limit ? limit : next + width / 3, 0);
            return;
        }

        // A singularity, or noise. The gap doubles, so that a long rough stretch is soon passed.
        (next, gap) = (Math.Min(next + least, limit), 2 * least);
        if (next == limit)
            gap = 0;
    }

    private Window? Fit(double from, double to)
    {
        var rule = Signal.Rule;
        Span<double> masses = stackalloc double[Signal.BlockOrder], exact = stackalloc double[1];
        double size = 0;
        for (int q = 0; q < masses.Length; q++)
        {
            masses[q] = (to - from) / 2 * rule.Weights[q] * measure.Density(from + (to - from) * (1 + rule.Nodes[q]) / 2);
            size += Math.Abs(masses[q]);
        }
        double[] moments = Legendre.Project(masses);

        // In a narrow window far from 0, the rounding of the lags shows in the density.
        double rounding = StepAccuracy.Rounding * (size + Math.Abs(moments[1]) * to / (to - from));
        if (!(Math.Abs(moments[^1]) + Math.Abs(moments[^2]) <= 1e-12 * size + rounding + 1e-290))
            return null;

        // A narrow peak could hide between the nodes.
        measure.Moments(from, to, exact);
        if (!(Math.Abs(exact[0] - moments[0]) <= 1e-11 * mass))
            return null;
        int count = Array.FindLastIndex(moments, moment => Math.Abs(moment) > rounding / 4) + 1;
        return new(from, to, Vectors.Tabulate(count, j => (2 * j + 1) * moments[j] / (to - from)));
    }

    /// <summary>The density on an interval, by its coefficients of Legendre's polynomials.</summary>
    public sealed record Window(double From, double To, double[] Coefficients)
    {
        public int Degree => Coefficients.Length - 1;

        /// <summary>The density at nodes, for which −1 is the first of two lags and 1 the second.</summary>
        public void Sample(double[] nodes, double first, double second, Span<double> values)
        {
            double scale = 1 / (To - From), centre = (first - From - (To - second)) * scale, radius = (second - first) * scale;
            for (int q = 0; q < nodes.Length; q += Vector<double>.Count)
            {
                Vector<double> xi = new Vector<double>(centre) + radius * new Vector<double>(nodes, q);
                Vector<double> now = Vector<double>.One, before = default, sum = default;
                for (int j = 0; j < Coefficients.Length; j++)
                {
                    sum += Coefficients[j] * now;
                    (before, now) = (now, NextLegendre(j, xi, now, before));
                }
                sum.CopyTo(values[q..]);
            }
        }
    }
}
