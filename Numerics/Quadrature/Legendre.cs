using System.Numerics;

namespace ContinuationKit;

/// <summary>
/// Legendre's polynomials on [−1, 1]. A density on an interval is held as its moments m_j = ∫ K P_j(ξ) ds, so that its mass
/// per unit of ξ is Σ (j + ½) m_j P_j(ξ), however short the interval.
/// </summary>
internal static class Legendre
{
    /// <summary>The moments that a piece of a density keeps, and the nodes at which it is sampled.</summary>
    public const int Order = 24;

    private static readonly Rule?[] rules = new Rule?[33];

    /// <summary>Gauss's nodes, rising, and weights.</summary>
    public sealed record Rule(double[] Nodes, double[] Weights)
    {
        /// <summary>P_j at node n, at [n * count + j].</summary>
        public double[] Polynomials => field ??= Tabulate(Nodes);
    }

    /// <summary>Gauss's rule with at least this many nodes: a multiple of 8, which fills vector registers.</summary>
    public static Rule Gauss(int count)
    {
        int eights = (count + 7) / 8;
        return eights < rules.Length ? rules[eights] ??= Compute(8 * eights) : Compute(8 * eights);
    }

    /// <summary>ξ at a lag in [from, to].</summary>
    public static double Local(double s, double from, double to) => ((s - from) - (to - s)) / (to - from);

    /// <summary>P_j(ξ) for each j.</summary>
    public static void Values(double xi, Span<double> values)
    {
        for (int j = 0; j < values.Length; j++)
            values[j] = j == 0 ? 1 : j == 1 ? xi : ((2 * j - 1) * xi * values[j - 1] - (j - 1) * values[j - 2]) / j;
    }

    /// <summary>The coefficients of factor × d/dξ Σ c_j P_j.</summary>
    public static double[] Derivative(double[] c, double factor)
    {
        var result = new double[c.Length];
        double sum = 0, other = 0;
        for (int j = c.Length - 2; j >= 0; j--)
        {
            (sum, other) = (other + c[j + 1], sum);
            result[j] = factor * (2 * j + 1) * sum;
        }
        return result;
    }

    /// <summary>The moments of a unit mass at a lag, which belongs to the interval that it starts.</summary>
    public static void AtomMoments(double lag, double from, double to, Span<double> moments)
    {
        if (lag >= from && lag < to)
            Values(Local(lag, from, to), moments);
        else
            moments.Clear();
    }

    /// <summary>The moments of the masses at the nodes of the rule of the same size.</summary>
    public static double[] Project(ReadOnlySpan<double> masses)
    {
        int count = masses.Length;
        double[] table = Gauss(count).Polynomials, moments = new double[count];
        for (int j = 0; j < count; j += Vector<double>.Count)
        {
            var sum = Vector<double>.Zero;
            for (int n = 0; n < count; n++)
                sum += masses[n] * new Vector<double>(table, n * count + j);
            sum.CopyTo(moments, j);
        }
        return moments;
    }

    /// <summary>
    /// Adds the moments of the part [low, high] of a piece, in its own ξ, taken in another interval, in whose ξ that part
    /// is [first, last].
    /// </summary>
    public static void AddMoments(
        ReadOnlySpan<double> piece, double low, double high, double first, double last, Span<double> moments)
    {
        var rule = Gauss((piece.Length + moments.Length) / 2);
        int width = Vector<double>.Count, count = rule.Nodes.Length / width;
        Span<Vector<double>> xi = stackalloc Vector<double>[count], mass = stackalloc Vector<double>[count];
        Span<Vector<double>> now = stackalloc Vector<double>[count], before = stackalloc Vector<double>[count];
        for (int n = 0; n < count; n++)
        {
            xi[n] = new Vector<double>((low + high) / 2) + (high - low) / 2 * new Vector<double>(rule.Nodes, n * width);
            now[n] = Vector<double>.One;
        }
        for (int j = 0; j < piece.Length; j++)
        {
            double coefficient = (j + 0.5) * piece[j], back = j / (j + 1.0);
            for (int n = 0; n < count; n++)
            {
                mass[n] += coefficient * now[n];
                (before[n], now[n]) = (now[n], (1 + back) * xi[n] * now[n] - back * before[n]);
            }
        }

        // The recurrence is linear, so it carries mass × P_j as well as P_j.
        for (int n = 0; n < count; n++)
        {
            xi[n] = new Vector<double>((first + last) / 2) + (last - first) / 2 * new Vector<double>(rule.Nodes, n * width);
            now[n] = (high - low) / 2 * mass[n] * new Vector<double>(rule.Weights, n * width);
        }
        for (int j = 0; j < moments.Length; j++)
        {
            double back = j / (j + 1.0);
            var sum = Vector<double>.Zero;
            for (int n = 0; n < count; n++)
            {
                sum += now[n];
                (before[n], now[n]) = (now[n], (1 + back) * xi[n] * now[n] - back * before[n]);
            }
            moments[j] += Vector.Sum(sum);
        }
    }

    private static double[] Tabulate(double[] nodes)
    {
        var table = new double[nodes.Length * nodes.Length];
        for (int n = 0; n < nodes.Length; n++)
            Values(nodes[n], table.AsSpan(n * nodes.Length, nodes.Length));
        return table;
    }

    /// <summary>Gauss's rule with this even number of nodes, by Newton's method on P_count.</summary>
    public static Rule Compute(int count)
    {
        double[] nodes = new double[count], weights = new double[count], p = new double[count + 1];
        for (int n = 0; n < count / 2; n++)
        {
            double x = -Math.Cos(Math.PI * (n + 0.75) / (count + 0.5)), slope = 0;
            for (int iteration = 0; iteration < 6; iteration++)
            {
                Values(x, p);
                slope = count * (p[count - 1] - x * p[count]) / ((1 - x) * (1 + x));
                x -= p[count] / slope;
            }
            (nodes[n], nodes[^(n + 1)]) = (x, -x);
            weights[n] = weights[^(n + 1)] = 2 / ((1 - x) * (1 + x) * slope * slope);
        }
        return new(nodes, weights);
    }
}
