namespace ContinuationKit;

/// <summary>An analytic function at a point, as log f and f′/f. The logarithm is −∞ at an exact zero.</summary>
internal readonly record struct LogValue(Complex Log, Complex Slope)
{
    public bool IsZero => double.IsNegativeInfinity(Log.Real);

    public bool IsFinite => double.IsFinite(Log.Real + Log.Imaginary + Slope.Real + Slope.Imaginary);
}

/// <summary>A product of many analytic factors, which neither overflows nor needs a logarithm for each.</summary>
internal struct LogProduct()
{
    // A square between these has all its digits. A mantissa between the next two has room for any ordinary factor.
    private const double LeastSquare = 1e-290, MostSquare = 1e290, LeastMantissa = 1e-60, MostMantissa = 1e60;

    private Complex mantissa = 1, slope;
    private double logarithm;

    public readonly LogValue Value => new(
        new(logarithm + Math.Log(Square(mantissa)) / 2, Math.Atan2(mantissa.Imaginary, mantissa.Real)), slope);

    public static Complex Inverse(Complex z) =>
        Square(z) is > LeastSquare and < MostSquare and var square ? new(z.Real / square, -z.Imaginary / square) : 1 / z;

    /// <summary>Multiplies by a factor, given with its logarithmic derivative.</summary>
    public void Multiply(Complex factor, Complex logSlope)
    {
        (mantissa, slope) = (mantissa * factor, slope + logSlope);
        double size = Math.Abs(mantissa.Real) + Math.Abs(mantissa.Imaginary);
        if (size is > MostMantissa or (< LeastMantissa and > 0))
            (mantissa, logarithm) = (mantissa / size, logarithm + Math.Log(size));
    }

    private static double Square(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;
}
