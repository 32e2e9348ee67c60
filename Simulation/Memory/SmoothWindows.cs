using System.Numerics;

namespace ContinuationKit;

/// <summary>Overlapping intervals of lags, on each of which a density is a polynomial of degree below 16, to 11 digits.</summary>
internal sealed class SmoothWindows(Measure measure, double mass)
{
    private readonly List<double> starts = [];
    private readonly List<Window> windows = [];
    private readonly double body = measure.Reach(0, 0.1);
    private double next, width = double.PositiveInfinity, gap;
    private int nextBreak;

    /// <summary>A window that holds these lags, if there is one.</summary>
    public Window? Cover(double near, double far)
    {
        while (next <= near)
            Extend();
        int window = starts.BinarySearch(near);
        window = window < 0 ? ~window - 1 : window;
        return window >= 0 && far <= windows[window].To ? windows[window] : null;
    }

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
            starts.Add(next);
            windows.Add(window);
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
        if (!(Math.Abs(moments[^1]) + Math.Abs(moments[^2]) <= 1e-12 * size + 1e-290))
            return null;

        // A narrow peak could hide between the nodes.
        measure.Moments(from, to, exact);
        return Math.Abs(exact[0] - moments[0]) <= 1e-11 * mass
            ? new(from, to, [.. moments.Select((moment, j) => (2 * j + 1) * moment / (to - from))])
            : null;
    }

    /// <summary>The density on an interval, by its coefficients of Legendre's polynomials.</summary>
    public sealed record Window(double From, double To, double[] Coefficients)
    {
        private static readonly double[] Ratios = [.. Enumerable.Range(0, Signal.BlockOrder).Select(j => j / (j + 1.0))];

        /// <summary>Σ m_q K(s_q), for masses at Gauss's nodes from the lag far to the lag near.</summary>
        public Tally Weigh(double[] masses, double near, double far)
        {
            double[] nodes = Signal.Rule.Nodes;
            double centre = Legendre.Local((near + far) / 2, From, To), radius = (far - near) / (To - From);
            Vector<double> sum = default, size = default;
            for (int q = 0; q < masses.Length; q += Vector<double>.Count)
            {
                Vector<double> xi = new Vector<double>(centre) - radius * new Vector<double>(nodes, q);
                Vector<double> now = new(masses, q), before = default, term = default;
                for (int j = 0; j < Coefficients.Length; j++)
                {
                    term += Coefficients[j] * now;
                    (before, now) = (now, (1 + Ratios[j]) * xi * now - Ratios[j] * before);
                }
                sum += term;
                size += Vector.Abs(term);
            }
            return new(Vector.Sum(sum), Vector.Sum(size));
        }
    }
}
