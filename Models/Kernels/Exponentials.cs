namespace ContinuationKit;

/// <summary>Exponentials and their integrals against powers, of which closed-form transforms are made.</summary>
internal static class Exponentials
{
    /// <summary>e^(−λτ).</summary>
    public static Complex Lag(Complex lambda, double tau)
    {
        var (sin, cos) = Math.SinCos(lambda.Imaginary * tau);
        double size = Math.Exp(-lambda.Real * tau);
        return new(size * cos, -size * sin);
    }

    /// <summary>e^(−λτ), on series.</summary>
    public static Complex[] Lag(Complex[] lambda, Complex[] tau) =>
        Taylor.Exp(Taylor.Scale(-Complex.One, Taylor.Multiply(lambda, tau)));

    /// <summary>E_m(z) = ∫₀¹ v^m e^(−zv) dv for each m, without cancellation near z = 0.</summary>
    public static void Integrals(Complex z, Span<Complex> e)
    {
        // z E_m = m E_(m−1) − e^(−z) is stable upwards while m < |z|, and downwards above that.
        Complex end = Lag(z, 1);
        double size = Math.Sqrt(z.Real * z.Real + z.Imaginary * z.Imaginary);
        int upwards = size < 0.5 ? 0 : (int)Math.Min(e.Length, size + 2);
        Complex inverse = upwards > 0 ? Complex.Conjugate(z) * (1 / size / size) : 0;
        for (int m = 0; m < upwards; m++)
            e[m] = ((m == 0 ? 1 : m * e[m - 1]) - end) * inverse;
        if (upwards == e.Length)
            return;

        // E_m = e^(−z) Σ z^k / ((m + 1) ⋯ (m + k + 1)).
        Complex term = 1.0 / e.Length, sum = term;
        for (int k = e.Length + 1; Math.Abs(term.Real) + Math.Abs(term.Imaginary) > 1e-18; k++)
        {
            term *= z * (1.0 / k);
            sum += term;
        }
        e[^1] = end * sum;
        for (int m = e.Length - 1; m > upwards; m--)
            e[m - 1] = (z * e[m] + end) / m;
    }

    /// <summary>E_m(z), on series: E_m′ = −E_(m+1).</summary>
    public static Complex[] Integral(int m, Complex[] z)
    {
        var e = new Complex[m + z.Length];
        Integrals(z[0], e);
        var coefficients = e[m..];
        double factor = 1;
        for (int k = 1; k < z.Length; k++)
        {
            factor /= -k;
            coefficients[k] *= factor;
        }
        return Taylor.Compose(coefficients, z);
    }

    /// <summary>The least |λ + rate| for Re λ ≥ σ and |λ| ≥ radius, where rate and σ + rate are positive.</summary>
    public static double Distance(double rate, double sigma, double radius) =>
        Math.Sqrt((sigma + rate) * (sigma + rate) + Math.Max(0, radius * radius - sigma * sigma));

    /// <summary>A lag L, near the least, with ∫_L^∞ s^power e^(−rate·s) ds ≤ e^limit.</summary>
    public static double Reach(double power, double rate, double limit)
    {
        // Past the mode, the tail is at most the integrand over its logarithmic slope.
        double rising = Math.Max(power, 0), low = rising / rate, high = low + 1 / rate;
        bool Suffices(double s) => power * Math.Log(s) - rate * s - Math.Log(rate - rising / s) <= limit;

        while (!Suffices(high) && double.IsFinite(high))
            (low, high) = (high, 2 * high);
        for (int i = 0; i < 12; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = Suffices(middle) ? (low, middle) : (middle, high);
        }
        return high;
    }
}
