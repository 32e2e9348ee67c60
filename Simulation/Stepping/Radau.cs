using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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

    private static readonly double[] Barycentric = Vectors.Tabulate(Nodes, j => 1 / Product(Theta[j], j, j));

    /// <summary>ℓ_j′ at point i, at [i * Nodes + j], for the Lagrange polynomials ℓ_j of the nodes.</summary>
    public static readonly double[] Slopes = Differentiate();

    /// <summary>The weights of the stages in the value at 0 of the polynomial through them alone. Entry 0 is 0.</summary>
    public static readonly double[] ToStart =
        Vectors.Tabulate(Nodes, j => j == 0 ? 0 : Product(0, 0, j) / Product(Theta[j], 0, j));

    private static readonly NodeValues NodeThetas = NodeValues.Of(Theta), Factors = NodeValues.Of(Barycentric);

    // The coefficients of each ℓ_j in Bernstein's basis.
    private static readonly NodeValues[] InBernstein = FindBernstein();

    /// <summary>ℓ_j(θ), for every node j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NodeValues Basis(double theta) => Basis(theta, out _);

    /// <summary>The same, and ℓ_j′(θ).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NodeValues Basis(double theta, out NodeValues slopes)
    {
        Vector256<double> at = Vector256.Create(theta), low = Factors.Low, high = Factors.High;
        Products(at - NodeThetas.Low, out var a, out var aSlope, out var allA, out var allASlope);
        Products(at - NodeThetas.High, out var b, out var bSlope, out var allB, out var allBSlope);
        slopes = new(low * (aSlope * allB + a * allBSlope), high * (bSlope * allA + b * allASlope));
        return new(low * a * allB, high * b * allA);
    }

    /// <summary>The polynomial with these values at the nodes. It is exact at θ = 0, and for a constant.</summary>
    public static double Interpolate(ReadOnlySpan<double> values, double theta) => NodeValues.Of(values).At(Basis(theta));

    /// <summary>The polynomial's derivative by θ at one of the points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SlopeAt(NodeValues values, int point) => NodeValues.Of(Slopes.AsSpan(point * Nodes)).Dot(values.Changes);

    /// <summary>The polynomial's derivative by θ.</summary>
    public static double Slope(ReadOnlySpan<double> values, double theta)
    {
        Basis(theta, out var slopes);
        return slopes.Dot(NodeValues.Of(values).Changes);
    }

    /// <summary>The value at 0 of the polynomial through the stages alone, for a quantity that may jump there.</summary>
    public static double Start(ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int j = 2; j < Nodes; j++)
            sum += ToStart[j] * (values[j] - values[1]);
        return values[1] + sum;
    }

    /// <summary>
    /// How badly the polynomials of two steps of these lengths meet: their jump, and their bend over the shorter step.
    /// </summary>
    public static double Mismatch(NodeValues left, double before, NodeValues right, double after)
    {
        double bend = SlopeAt(right, 0) / after - SlopeAt(left, Stages) / before, jump = right.First - left.At(Basis(1));
        return Math.Abs(jump) + Math.Abs(bend) * Math.Min(before, after);
    }

    /// <summary>The largest modulus at the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Size(ReadOnlySpan<double> values) => NodeValues.Of(values).Size;

    /// <summary>Bounds of the polynomial on the whole step: the extremes of its coefficients in Bernstein's basis.</summary>
    public static (double Low, double High) Hull(ReadOnlySpan<double> values)
    {
        NodeValues sum = default;
        for (int j = 1; j < Nodes; j++)
            sum += (values[j] - values[0]) * InBernstein[j];
        Vector256<double> least = Vector256.MinNative(sum.Low, sum.High), most = Vector256.MaxNative(sum.Low, sum.High);
        double low = 0, high = 0;
        for (int k = 0; k < Vector256<double>.Count; k++)
            (low, high) = (double.MinNative(low, least[k]), double.MaxNative(high, most[k]));
        return (values[0] + low, values[0] + high);
    }

    // Factor by factor, with θ − θ_k = −θ_k (1 − θ) + (1 − θ_k) θ.
    private static NodeValues[] FindBernstein()
    {
        var table = new NodeValues[Nodes];
        for (int j = 0; j < Nodes; j++)
        {
            var c = new double[Nodes];
            c[0] = Barycentric[j];
            for (int k = 0, degree = 0; k < Nodes; k++)
                for (int i = k == j ? -1 : ++degree; i >= 0; i--)
                    c[i] = ((i > 0 ? i * (1 - Theta[k]) * c[i - 1] : 0) - (degree - i) * Theta[k] * c[i]) / degree;
            table[j] = NodeValues.Of(c);
        }
        return table;
    }

    // Of four factors θ − θ_k: in each lane the product of the other three, and that of all four, with their derivatives by θ.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Products(Vector256<double> own, out Vector256<double> others, out Vector256<double> othersSlope,
        out Vector256<double> all, out Vector256<double> allSlope)
    {
        var partner = Vector256.Shuffle(own, Vector256.Create(1, 0, 3, 2));
        Vector256<double> pair = own * partner, pairSlope = own + partner;
        var rest = Vector256.Shuffle(pair, Vector256.Create(2, 3, 0, 1));
        var restSlope = Vector256.Shuffle(pairSlope, Vector256.Create(2, 3, 0, 1));
        others = partner * rest;
        othersSlope = rest + partner * restSlope;
        all = pair * rest;
        allSlope = pairSlope * rest + pair * restSlope;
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
