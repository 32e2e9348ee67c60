namespace ContinuationKit;

/// <summary>A rectangle of the upper half plane. One whose bottom is 0 stands for itself and its mirror image together.</summary>
internal sealed record Box(double Left, double Right, double Bottom, double Top)
{
    // A little off the middle, where roots like to lie.
    private const double Cut = 0.487;

    // From a real guess an iteration could never leave the axis, so its spread is turned by this small angle.
    private const double Tilt = 0.05;

    public bool IsMirrored => Bottom == 0;

    public Complex Centre => new((Left + Right) / 2, IsMirrored ? 0 : (Bottom + Top) / 2);

    public bool Holds(Complex z) => z.Real > Left && z.Real < Right && z.Imaginary >= Bottom && z.Imaginary < Top;

    /// <summary>
    /// How many roots lie inside, and a guess at one, from the integrals of (λ − centre)^k f′/f clockwise along its sides.
    /// </summary>
    public (int Count, Complex Guess) Read(Complex zeroth, Complex first, Complex second)
    {
        // The mirror image of a path adds minus the conjugate of its integral.
        Complex Sum(Complex integral) => IsMirrored ? -integral.Imaginary / Math.PI : integral * new Complex(0, 0.5 / Math.PI);
        int count = (int)Math.Round(Sum(zeroth).Real);
        if (count <= 0)
            return (count, 0);
        var mean = Sum(first) / count;
        var spread = IsMirrored && count > 1 ? Complex.Sqrt(Sum(second) / count - mean * mean) : 0;
        var guess = Centre + mean + spread * new Complex(1, Tilt);
        return (count, new(Math.Clamp(guess.Real, Left, Right), Math.Clamp(Math.Abs(guess.Imaginary), Bottom, Top)));
    }

    /// <summary>Two parts, cut across the longer side.</summary>
    public (Box, Box) Split()
    {
        double x = Left + Cut * (Right - Left), y = Bottom + Cut * (Top - Bottom);
        return Right - Left > Top - Bottom
            ? (this with { Right = x }, this with { Left = x })
            : (this with { Top = y }, this with { Bottom = y });
    }
}
