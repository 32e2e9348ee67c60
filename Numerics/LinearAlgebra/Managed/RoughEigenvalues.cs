namespace ContinuationKit;

/// <summary>
/// Eigenvalues for estimates. Up to order 3 they come from the characteristic polynomial, at a tenth of the cost of the QR
/// iteration. They are then off by up to 1e-5 of the matrix's norm, where all three meet.
/// </summary>
internal static class RoughEigenvalues
{
    /// <summary>Writes them by falling real part. The matrix is destroyed.</summary>
    public static void Of(Span<double> a, int n, Span<Complex> values, LinearAlgebra algebra)
    {
        if (n == 2)
            Quadratic(a[0] + a[3], a[0] * a[3] - a[1] * a[2], values);
        else if (n == 3)
            Cubic(a, values);
        if (n is not (2 or 3) || !Complex.IsFinite(values[0] + values[1] + values[n - 1]))
            algebra.Eigenvalues(a, n).CopyTo(values);
        for (int i = 1; i < n; i++)
            for (int j = i; j > 0 && values[j].Real > values[j - 1].Real; j--)
                (values[j], values[j - 1]) = (values[j - 1], values[j]);
    }

    private static void Quadratic(double sum, double product, Span<Complex> values)
    {
        double mean = sum / 2, square = mean * mean - product, root = Math.Sqrt(Math.Abs(square));
        (values[0], values[1]) = square < 0 ? (new Complex(mean, root), new Complex(mean, -root)) : (mean + root, mean - root);
    }

    // With λ = mean + t, the polynomial is t³ − 3p t − 2q. Its real root of largest size is the most accurate.
    private static void Cubic(ReadOnlySpan<double> a, Span<Complex> values)
    {
        double mean = (a[0] + a[4] + a[8]) / 3, x = a[0] - mean, y = a[4] - mean, z = a[8] - mean;
        double p = (a[1] * a[3] + a[2] * a[6] + a[5] * a[7] - x * y - x * z - y * z) / 3;
        double q = (x * (y * z - a[5] * a[7]) - a[3] * (a[1] * z - a[2] * a[7]) + a[6] * (a[1] * a[5] - a[2] * y)) / 2;
        double excess = q * q - p * p * p, t = 0;
        if (excess < 0)
            t = 2 * Math.Sqrt(p) * Math.Cos(Math.Atan2(Math.Sqrt(-excess), Math.Abs(q)) / 3);
        else if (Math.Cbrt(Math.Abs(q) + Math.Sqrt(excess)) is not 0 and var u)
            t = u + p / u;
        t = Math.CopySign(t, q);
        Quadratic(-t, t * t - 3 * p, values);
        (values[0], values[1], values[2]) = (values[0] + mean, values[1] + mean, t + mean);
    }
}
