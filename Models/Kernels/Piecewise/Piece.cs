namespace ContinuationKit;

/// <summary>A polynomial density on an interval, held as its Legendre moments. Its transform is exact, at a cost bounded in λ.</summary>
internal sealed class Piece(double from, double to, double[] moments)
{
    public double From => from;

    public double To => to;

    public double[] Moments => moments;

    /// <summary>A bound of ∫|K| that is close where K keeps its sign.</summary>
    public required double Mass { get; init; }

    /// <summary>The piece's part of K̂(λ) and K̂′(λ).</summary>
    public (Complex Value, Complex Slope) Transform(Complex lambda)
    {
        var (value, first) = Transform(moments, lambda);
        return (value, -(from + to) / 2 * value - (to - from) / 2 * first);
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
                integrals[k] = Transform(weighted[k], lambda[0]).Value;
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

    private static double Neighbours(double[] m, int j) => (j > 0 ? j * m[j - 1] : 0) + (j + 1 < m.Length ? (j + 1) * m[j + 1] : 0);

    // ∫ K e^(−λs) ds and ∫ ξ K e^(−λs) ds, from ½ ∫ P_j e^(wξ) dξ = i_j(w), the modified spherical Bessel function.
    private (Complex Value, Complex First) Transform(double[] m, Complex lambda)
    {
        var w = lambda * ((from - to) / 2);
        double size = Math.Sqrt(w.Real * w.Real + w.Imaginary * w.Imaginary);
        return size > m.Length ? Upwards(m, lambda, w) : Downwards(m, lambda, w, m.Length + 8 + (int)(0.6 * size));
    }

    // i_(j+1) = i_(j−1) − (2j + 1) i_j / w is stable while j < |w|.
    private (Complex, Complex) Upwards(double[] m, Complex lambda, Complex w)
    {
        Complex inverse = 1 / w, left = Exponentials.Lag(lambda, from), right = Exponentials.Lag(lambda, to);
        Complex before = (right + left) * inverse * 0.5, now = (right - left) * inverse * 0.5, value = 0, first = 0;
        for (int j = 0; j <= m.Length; j++)
        {
            if (j < m.Length)
                value += (2 * j + 1) * m[j] * now;
            first += Neighbours(m, j) * now;
            (before, now) = (now, before - (2 * j + 1) * inverse * now);
        }
        return (value, first);
    }

    // Miller's method on y_j ∝ i_j / w^j, which needs no division by w. Then y_(−1) ± w y_0 ∝ e^(±w) fixes the factor.
    private (Complex, Complex) Downwards(double[] m, Complex lambda, Complex w, int start)
    {
        Complex square = w * w, above = 0, now = 1, value = 0, first = 0;
        for (int j = start; j >= 0; j--)
        {
            if (j < m.Length)
                value = value * w + (2 * j + 1) * m[j] * now;
            if (j <= m.Length)
                first = first * w + Neighbours(m, j) * now;
            (above, now) = (now, (2 * j + 1) * now + square * above);
        }
        var factor = w.Real >= 0 ? Exponentials.Lag(lambda, to) / (now + w * above) : Exponentials.Lag(lambda, from) / (now - w * above);
        return (factor * value, factor * first);
    }
}
