namespace ContinuationKit;

/// <summary>
/// Radau IIA collocation with seven stages, of order 13. On a step, θ runs from 0 to 1, and every quantity is the polynomial
/// of degree 7 through its values at the nodes: 0 and the stages.
/// </summary>
internal static class Radau
{
    public const int Stages = 7, Nodes = Stages + 1;

    /// <summary>The point after the nodes, in the middle of their widest gap, at which a step's error is measured.</summary>
    public const int Probe = Nodes, Points = Nodes + 1;

    /// <summary>θ at each point. The stages are the zeros of P₇(2θ − 1) − P₆(2θ − 1).</summary>
    public static readonly double[] Theta = FindPoints();

    private static readonly double[] Barycentric = [.. Enumerable.Range(0, Nodes).Select(j => 1 / Product(Theta[j], j, j))];

    /// <summary>ℓ_j′ at point i, at [i * Nodes + j], for the Lagrange polynomials ℓ_j of the nodes.</summary>
    public static readonly double[] Slopes = Differentiate();

    /// <summary>The weights of the stages in the value at 0 of the polynomial through them alone. Entry 0 is 0.</summary>
    public static readonly double[] ToStart =
        [0, .. Enumerable.Range(1, Stages).Select(j => Product(0, 0, j) / Product(Theta[j], 0, j))];

    /// <summary>ℓ_j(θ), for every node j.</summary>
    public static void Basis(double theta, Span<double> basis)
    {
        double left = 1, right = 1;
        for (int j = 0; j < Nodes; j++)
        {
            basis[j] = left * Barycentric[j];
            left *= theta - Theta[j];
        }
        for (int j = Stages; j >= 0; j--)
        {
            basis[j] *= right;
            right *= theta - Theta[j];
        }
    }

    /// <summary>The polynomial with these values at the nodes. It is exact at θ = 0, and for a constant.</summary>
    public static double Interpolate(ReadOnlySpan<double> values, double theta)
    {
        Span<double> basis = stackalloc double[Nodes];
        Basis(theta, basis);
        return values[0] + Change(basis, values);
    }

    /// <summary>Σ weights[j] (values[j] − values[0]).</summary>
    public static double Change(ReadOnlySpan<double> weights, ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int j = 1; j < Nodes; j++)
            sum += weights[j] * (values[j] - values[0]);
        return sum;
    }

    /// <summary>The polynomial's derivative by θ at one of the points.</summary>
    public static double SlopeAt(ReadOnlySpan<double> values, int point) => Change(Slopes.AsSpan(point * Nodes), values);

    /// <summary>The polynomial's derivative by θ.</summary>
    public static double Slope(ReadOnlySpan<double> values, double theta)
    {
        Span<double> slopes = stackalloc double[Nodes];
        for (int i = 0; i < Nodes; i++)
            slopes[i] = SlopeAt(values, i);
        return Interpolate(slopes, theta);
    }

    /// <summary>The value at 0 of the polynomial through the stages alone, for a quantity that may jump there.</summary>
    public static double Start(ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int j = 2; j < Nodes; j++)
            sum += ToStart[j] * (values[j] - values[1]);
        return values[1] + sum;
    }

    /// <summary>The largest modulus at the nodes.</summary>
    public static double Size(ReadOnlySpan<double> values)
    {
        double size = 0;
        for (int j = 0; j < Nodes; j++)
            size = Math.Max(size, Math.Abs(values[j]));
        return size;
    }

    private static double[] FindPoints()
    {
        var theta = new double[Points];
        Span<double> p = stackalloc double[Nodes];
        for (int j = 1; j < Stages; j++)
        {
            double xi = Math.Cos(2 * Math.PI * (Stages - j) / (2 * Stages - 1));
            for (int iteration = 0; iteration < 8; iteration++)
            {
                // (P_n − P_{n−1})′ = n (P_n + P_{n−1}) / (1 + ξ).
                Legendre.Values(xi, p);
                xi -= (1 + xi) * (p[Stages] - p[Stages - 1]) / (Stages * (p[Stages] + p[Stages - 1]));
            }
            theta[j] = (1 + xi) / 2;
        }
        theta[Stages] = 1;
        theta[Probe] = (theta[3] + theta[4]) / 2;
        return theta;
    }

    // Π (θ − θ_k) over the nodes other than the two named.
    private static double Product(double theta, int without, int andWithout)
    {
        double product = 1;
        for (int k = 0; k < Nodes; k++)
            if (k != without && k != andWithout)
                product *= theta - Theta[k];
        return product;
    }

    private static double[] Differentiate()
    {
        var slopes = new double[Points * Nodes];
        for (int i = 0; i < Points; i++)
            for (int j = 0; j < Nodes; j++)
                for (int k = 0; k < Nodes; k++)
                    slopes[i * Nodes + j] += k == j ? 0 : Barycentric[j] * Product(Theta[i], j, k);
        return slopes;
    }
}
