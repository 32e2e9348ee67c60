namespace ContinuationKit;

/// <summary>
/// McKendrick's equation on an interval of ages, in its weak form: the moments m_i = ∫ φ_i ρ da obey
/// m_i′ = φ_i(0) inflow − φ_i(end) outflow + ∫ φ_i′ ρ − ∫ μ φ_i ρ. The test functions are y^Power times Lagrange's polynomials
/// in y = 1/(1 + a/Bend), with φ_i(a_k) = δ_ik. So m_i acts as a cohort of age a_i: it dies at the rate μ(a_i), and a total
/// is Σ w(a_i) m_i. The error depends on how smooth weight × survival is, hardly on ρ.
/// </summary>
/// <remarks>
/// Ages are in units of the element's length. An endless element has its last node at y = 0, to hold the constants.
/// </remarks>
internal sealed class AgeElement
{
    private readonly double[] nodes, barycentric, weights;
    private readonly double span;

    public AgeElement(int count, double bend, int power, bool isEndless)
    {
        (Bend, Power, IsEndless) = (bend, power, isEndless);
        var rule = Legendre.Compute(isEndless ? count - 1 : count);

        // x = (1 − y)/span runs over [0, 1].
        span = isEndless ? 1 : 1 / (1 + bend);
        nodes = [.. rule.Nodes.Select(xi => (1 + xi) / 2), .. isEndless ? [1.0] : (double[])[]];
        weights = Array.ConvertAll(rule.Weights, weight => weight / 2);
        barycentric = Array.ConvertAll(
            nodes, x => 1 / nodes.Aggregate(1.0, (product, other) => other == x ? product : 4 * product * (x - other)));
        double[] y = Array.ConvertAll(nodes, x => 1 - span * x),
            speed = Array.ConvertAll(y, value => value * value / (bend * span));
        Ages = Array.ConvertAll(y, value => value > 0 ? bend * (1 - value) / value : 10 * bend * (count + 10) * (count + 10));
        Inflow = TestFunctions(0);
        double[] atEnd = isEndless ? new double[count] : TestFunctions(1);
        Outflow = [.. atEnd.Select(
            (value, k) => isEndless ? 0 : value * speed[k] * 2 / rule.Weights[k] * Math.Pow((1 - span) / y[k], 2 - 2 * power))];
        Transport = new double[count, count];
        for (int k = 0; k < count; k++)
        {
            Transport[k, k] = -power * y[k] / bend;
            for (int i = 0; i < count; i++)
            {
                double slope = i == k ? 0 : speed[k] * barycentric[i] / barycentric[k] / (nodes[k] - nodes[i]);
                Transport[k, k] -= slope;
                Transport[i, k] += slope * (power == 0 ? 1 : Math.Pow(y[k] / y[i], power)) - atEnd[i] * Outflow[k];
            }
        }
    }

    public double Bend { get; }

    /// <summary>1 suits weights that decay with age, 0 those that level off, and −1 those that grow.</summary>
    public int Power { get; }

    public bool IsEndless { get; }

    public int Count => nodes.Length;

    public double[] Ages { get; }

    /// <summary>m′ = Transport m + Inflow × ρ at the start − μ m.</summary>
    public double[,] Transport { get; }

    public double[] Inflow { get; }

    /// <summary>ρ at the end is Outflow · m.</summary>
    public double[] Outflow { get; }

    /// <summary>Whether a finite element has nodes enough at its far end for its own roots to lie left of −2.</summary>
    public static bool Resolves(int count, double bend) => count * count * bend >= 11;

    /// <summary>
    /// The density between two ages as point masses at Gauss nodes: for each, its age and what it gets of every cohort. As in the
    /// outflow, ρ y^Power da/dx is the polynomial in x that has the cohorts as its moments. An endless element's last cohort is
    /// no part of that.
    /// </summary>
    public IEnumerable<(double Age, double[] Masses)> Spread(double from, double to, int count)
    {
        double X(double age) => (1 - 1 / (1 + age / Bend)) / span;
        var rule = Legendre.Compute(count);
        double low = X(from), width = X(to) - low;
        for (int q = 0; q < count; q++)
        {
            double y = 1 - span * (low + width * (1 + rule.Nodes[q]) / 2), age = Bend * (1 - y) / y;
            double[] masses = TestFunctions(age);
            for (int k = 0; k < masses.Length; k++)
                masses[k] *= k == weights.Length ? 0 : width * rule.Weights[q] / 2 / weights[k]
                    * Math.Pow((1 - span * nodes[k]) / y, 2 * Power + (IsEndless ? 1 : 0));
            yield return (age, masses);
        }
    }

    /// <summary>Each φ_i at an age.</summary>
    public double[] TestFunctions(double age)
    {
        double y = 1 / (1 + age / Bend), x = age / Bend * y / span;
        double[] values = [.. nodes.Select((node, i) => barycentric[i] / (x == node ? 1e-100 : x - node))];
        double sum = values.Sum();
        return [.. values.Select((value, i) => value / sum * (Power == 0 ? 1 : Math.Pow(y / (1 - span * nodes[i]), Power)))];
    }
}
