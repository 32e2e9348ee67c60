using System.Runtime.CompilerServices;

namespace ContinuationKit;

/// <summary>
/// A polynomial density on an interval, held as its Legendre moments. Its transform is exact, at a cost bounded in λ.
/// </summary>
internal sealed class Piece(double from, double to, double[] moments)
{
    private double[]? coefficients;

    public double From => from;

    public double To => to;

    public double[] Moments => moments;

    /// <summary>A bound of ∫|K| that is close where K keeps its sign.</summary>
    public required double Mass { get; init; }

    /// <summary>One height over an interval.</summary>
    public static Piece Level(double from, double to, double height) =>
        new(from, to, [height * (to - from)]) { Mass = Math.Abs(height) * (to - from) };

    /// <summary>The density at a lag inside.</summary>
    public double Density(double s)
    {
        Span<double> p = stackalloc double[moments.Length];
        Legendre.Values(to > from ? Legendre.Local(s, from, to) : 0, p);
        double sum = 0;
        for (int j = 0; j < p.Length; j++)
            sum += (2 * j + 1) * moments[j] * p[j];
        return to > from ? sum / (to - from) : 0;
    }

    /// <summary>The mass beyond the piece plus ∫ K over [s, To], from (2j + 1) ∫ P_j = P_(j+1) − P_(j−1).</summary>
    public Piece Tail(double beyond)
    {
        double length = to - from;
        double Moment(int j) => j < 0 ? -moments[0] : j < moments.Length ? moments[j] : 0;
        double[] tail = Vectors.Tabulate(moments.Length + 1, j => length * (Moment(j + 1) - Moment(j - 1)) / (4 * j + 2));
        tail[0] += length * beyond;

        // Where K changes sign, the tail strays from its mean by no more than the mass that cancels.
        return new(from, to, tail) { Mass = Math.Abs(tail[0]) + length * Math.Max(0, Mass - Math.Abs(moments[0])) };
    }

    /// <summary>The piece's part of K̂(λ) and K̂′(λ).</summary>
    public (Complex Value, Complex Slope) Transform(Complex lambda)
    {
        var (value, first) = Transform(coefficients ??= Coefficients(moments), lambda);
        return (value, Times(-(from + to) / 2, value) - Times((to - from) / 2, first));
    }

    /// <summary>
    /// The series of ∫ K(ε) e^(−λ(ε) s) ds over this interval, where coefficient k of the density has the moments
    /// density[k], and the ends move on the given series.
    /// </summary>
    public Complex[] Series(double[][] density, Complex[] lambda, double[] start, double[] end)
    {
        // λs = A + Bξ. What A and B gain with ε is expanded, and each power of ξ goes into the polynomial.
        int count = lambda.Length;
        var a = Taylor.Multiply(lambda, Taylor.ToComplex(Taylor.Scale(-0.5, Taylor.Add(end, start))));
        var b = Taylor.Multiply(lambda, Taylor.ToComplex(Taylor.Scale(-0.5, Taylor.Subtract(end, start))));
        (a[0], b[0]) = (0, 0);
        Complex[] sum = new Complex[count], power = Taylor.Constant(Complex.One, count);
        double[][] weighted = [.. density];
        for (int r = 0; r < count; r++)
        {
            var integrals = new Complex[count];
            for (int k = 0; k < Math.Min(weighted.Length, count - r); k++)
            {
                integrals[k] = Transform(Coefficients(weighted[k]), lambda[0]).Value;
                weighted[k] = TimesXi(weighted[k]);
            }
            sum = Taylor.Add(sum, Taylor.Multiply(power, integrals));
            power = Taylor.Scale<Complex>(1.0 / (r + 1), Taylor.Multiply(power, b));
        }
        return Taylor.Multiply(sum, Taylor.Exp(a));
    }

    // (2j + 1) ξ P_j = j P_(j−1) + (j + 1) P_(j+1).
    private static double[] TimesXi(double[] m)
    {
        var result = new double[m.Length + 1];
        for (int j = 0; j < result.Length; j++)
            result[j] = Neighbours(m, j) / (2 * j + 1);
        return result;
    }

    private static double Neighbours(double[] m, int j) =>
        (j > 0 ? j * m[j - 1] : 0) + (j + 1 < m.Length ? (j + 1) * m[j + 1] : 0);

    // The Legendre coefficients of K and of ξK, in pairs.
    private static double[] Coefficients(double[] m)
    {
        var c = new double[2 * m.Length + 2];
        for (int j = 0; j <= m.Length; j++)
            (c[2 * j], c[2 * j + 1]) = (j < m.Length ? (2 * j + 1) * m[j] : 0, Neighbours(m, j));
        return c;
    }

    // a b + c.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex MultiplyAdd(Complex a, Complex b, Complex c) => new(
        double.MultiplyAddEstimate(a.Real, b.Real, double.MultiplyAddEstimate(-a.Imaginary, b.Imaginary, c.Real)),
        double.MultiplyAddEstimate(a.Real, b.Imaginary, double.MultiplyAddEstimate(a.Imaginary, b.Real, c.Imaginary)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Times(double a, Complex b) => new(a * b.Real, a * b.Imaginary);

    // ∫ K e^(−λs) ds and ∫ ξ K e^(−λs) ds, from ½ ∫ P_j e^(wξ) dξ = i_j(w), the modified spherical Bessel function.
    private (Complex Value, Complex First) Transform(double[] c, Complex lambda)
    {
        var w = Times((from - to) / 2, lambda);
        double size = Math.Sqrt(w.Real * w.Real + w.Imaginary * w.Imaginary);
        int count = c.Length / 2;
        return size >= count ? Upwards(c, lambda, Times(-1 / size / size, Complex.Conjugate(w)))
            : Downwards(c, lambda, w, (int)Math.Min(count + 7 + 0.6 * size, 15 + 2.9 * size));
    }

    // i_(j+1) = i_(j−1) + (2j + 1) v i_j, with v = −1/w, is stable while j < |w|.
    private (Complex, Complex) Upwards(double[] c, Complex lambda, Complex v)
    {
        Complex left = Exponentials.Lag(lambda, from), right = Exponentials.Lag(lambda, to);
        Complex before = Times(-0.5, (right + left) * v), now = Times(-0.5, (right - left) * v), value = 0, first = 0;
        for (int k = 0; k < c.Length; k += 2)
        {
            value += Times(c[k], now);
            first += Times(c[k + 1], now);
            (before, now) = (now, MultiplyAdd(Times(k + 1, v), now, before));
        }
        return (value, first);
    }

    // Miller's method on y_j ∝ i_j / w^j, which needs no division by w. Then y_(−1) ± w y_0 ∝ e^(±w) fixes the factor.
    private (Complex, Complex) Downwards(double[] c, Complex lambda, Complex w, int start)
    {
        Complex square = w * w, above = 0, now = 1, value = 0, first = 0;
        for (int k = 2 * start; k >= 0; k -= 2)
        {
            if (k < c.Length)
            {
                value = MultiplyAdd(value, w, Times(c[k], now));
                first = MultiplyAdd(first, w, Times(c[k + 1], now));
            }
            (above, now) = (now, MultiplyAdd(square, above, Times(k + 1, now)));
        }
        var factor = w.Real >= 0
            ? Exponentials.Lag(lambda, to) / (now + w * above)
            : Exponentials.Lag(lambda, from) / (now - w * above);
        return (factor * value, factor * first);
    }
}
