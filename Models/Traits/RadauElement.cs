namespace ContinuationKit;

/// <summary>
/// Polynomials on an interval of ages, −1 ≤ ξ ≤ 1, by their values at the inflow ξ = −1 and at Radau's N nodes, the last of which
/// is the outflow. Collocation at those is the upwind Galerkin method: the outflow and whole integrals have the order 2N − 1.
/// </summary>
internal sealed class RadauElement
{
    // Each zero of a slope of degree N − 1 gets a gap of its own, as a rule, among so many probes for each node.
    private const int ProbesPerNode = 3;

    private readonly double[] barycentric, probes;

    // The factors of Clenshaw's recurrence.
    private readonly double[] ahead, behind;

    public RadauElement(int count)
    {
        (Nodes, Weights) = (new double[count + 1], new double[count + 1]);
        Nodes[0] = -1;
        double[] legendre = new double[count + 1];
        for (int k = 1; k <= count; k++)
        {
            // The nodes are the zeros of P_N − P_(N−1), and each lies within half a gap of its asymptotic place.
            double Near(double offset) => Math.Cos(Math.PI * (count - k + 0.25 + offset) / count);
            bool IsPast(double xi)
            {
                Legendre.Values(xi, legendre);
                return legendre[count] > legendre[count - 1] == ((count - k) % 2 == 0);
            }

            Nodes[k] = k == count ? 1 : Bisection.First(IsPast, Near(0.5), Near(-0.5));
            Legendre.Values(Nodes[k], legendre);
            Weights[k] = (1 + Nodes[k]) / (2 * Math.Pow(count * legendre[count - 1], 2));
        }
        barycentric = Array.ConvertAll(
            Nodes, xi => 1 / Nodes.Aggregate(1.0, (product, other) => other == xi ? product : 2 * product * (xi - other)));
        ahead = Vectors.Tabulate(count + 1, j => (2 * j + 1.0) / (j + 1));
        behind = Vectors.Tabulate(count + 1, j => (j + 1.0) / (j + 2));
        Slopes = Vectors.Tabulate(count + 1, SlopesAt);
        probes = Vectors.Tabulate(ProbesPerNode * count + 1, j => -Math.Cos(Math.PI * j / (ProbesPerNode * count)));

        var rule = Legendre.Gauss(count + 1);
        Cardinals = Vectors.Tabulate(count + 1, _ => new double[count + 1]);
        for (int q = 0; q < rule.Nodes.Length; q++)
        {
            double[] basis = Basis(rule.Nodes[q]);
            Legendre.Values(rule.Nodes[q], legendre);
            for (int k = 0; k <= count; k++)
                for (int j = 0; j <= count; j++)
                    Cardinals[k][j] += (j + 0.5) * rule.Weights[q] * basis[k] * legendre[j];
        }
    }

    /// <summary>N.</summary>
    public int Count => Nodes.Length - 1;

    /// <summary>The inflow first.</summary>
    public double[] Nodes { get; }

    /// <summary>Of Radau's rule, for an element of length 1. The inflow has none.</summary>
    public double[] Weights { get; }

    /// <summary>For each node, what each value adds to the slope there, in an element of length 1.</summary>
    public double[][] Slopes { get; }

    /// <summary>The Legendre series of the polynomial ℓ_k that is 1 at node k, and 0 at the others.</summary>
    public double[][] Cardinals { get; }

    /// <summary>
    /// The element's own roots, which are the poles of Padé's approximation to e^z, lie further left than this over its length.
    /// </summary>
    public double Damping => 2.3 * Math.Cbrt(Count);

    /// <summary>Σ c_j P_j(ξ), by Clenshaw's recurrence.</summary>
    public double Sum(ReadOnlySpan<double> c, double xi)
    {
        double next = 0, after = 0;
        for (int j = c.Length - 1; j >= 0; j--)
            (next, after) = (c[j] - behind[j] * after + ahead[j] * xi * next, next);
        return next;
    }

    /// <summary>Each ℓ_k(ξ).</summary>
    public double[] Basis(double xi)
    {
        double[] values = new double[Nodes.Length];
        for (int k = 0; k < values.Length; k++)
            values[k] = barycentric[k] / (xi == Nodes[k] ? 1e-100 : xi - Nodes[k]);
        return Vectors.Times(1 / Vectors.Sum(values), values);
    }

    /// <summary>The Legendre series of the polynomial with these values.</summary>
    public double[] Series(ReadOnlySpan<double> values)
    {
        double[] c = new double[Nodes.Length];
        for (int k = 0; k < c.Length; k++)
            Blas.Axpy(values[k], Cardinals[k], c);
        return c;
    }

    /// <summary>The derivative by ξ of the polynomial with these values.</summary>
    public double Slope(ReadOnlySpan<double> values, double xi) => Sum(Legendre.Derivative(Series(values), 1), xi);

    /// <summary>Where the polynomial with these values changes its sign, in rising order.</summary>
    public List<double> Crossings(ReadOnlySpan<double> values)
    {
        double[] c = Series(values);
        double swing = 0;
        foreach (double coefficient in c.AsSpan(1))
            swing += Math.Abs(coefficient);
        List<double> crossings = [];
        if (values[0] > 0 == values[^1] > 0 && Math.Abs(c[0]) > swing)
            return crossings;

        // It is monotone between its extremes, so a pair of crossings is found as soon as it is born. The ends have their given
        // values, so that a crossing at the edge of two elements belongs to just one.
        var (from, wasPositive) = (-1.0, values[0] > 0);
        foreach (double to in Extremes(c).Append(1))
        {
            bool isPositive = (to == 1 ? values[^1] : Sum(c, to)) > 0;
            if (isPositive != wasPositive)
                crossings.Add(Bisection.First(xi => Sum(c, xi) > 0 == isPositive, from, to));
            (from, wasPositive) = (to, isPositive);
        }
        return crossings;
    }

    /// <summary>Each ∫ ℓ_k from the inflow to ξ, in an element of length 1.</summary>
    public double[] SharesUpTo(double xi)
    {
        double[] legendre = new double[Nodes.Length + 1], integrals = new double[Nodes.Length];
        Legendre.Values(xi, legendre);
        for (int j = 0; j < integrals.Length; j++)
            integrals[j] = (legendre[j + 1] - (j == 0 ? -1 : legendre[j - 1])) / (4 * j + 2);
        return Array.ConvertAll(Cardinals, cardinal => Blas.Dot(cardinal, integrals));
    }

    // An extreme that is too far from 0 to matter is not located: a probe beside it has the same sign.
    private List<double> Extremes(double[] c)
    {
        List<double> extremes = [];
        double[] slope = Legendre.Derivative(c, 1);
        double before = Sum(slope, -1);
        for (int j = 1; j < probes.Length; j++)
        {
            double from = probes[j - 1], to = probes[j], after = Sum(slope, to);
            bool rises = after > 0;
            if (rises != before > 0)
                extremes.Add(Math.Abs(Sum(c, from)) > 2 * (to - from) * Math.Abs(after - before) ? from
                    : Bisection.First(xi => Sum(slope, xi) > 0 == rises, from, to));
            before = after;
        }
        return extremes;
    }

    private double[] SlopesAt(int k)
    {
        double[] row = Vectors.Tabulate(
            Nodes.Length, j => j == k ? 0 : 2 * barycentric[j] / barycentric[k] / (Nodes[k] - Nodes[j]));
        row[k] = -Vectors.Sum(row);
        return row;
    }
}
