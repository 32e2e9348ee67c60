namespace ContinuationKit;

/// <summary>A rectangle of the upper half plane. One whose bottom is 0 stands for itself and its mirror image together.</summary>
internal sealed record Box(double Left, double Right, double Bottom, double Top)
{
    // A little off the middle, where roots like to lie.
    private const double Cut = 0.487;

    public bool IsMirrored => Bottom == 0;

    public Complex Centre => new((Left + Right) / 2, IsMirrored ? 0 : (Bottom + Top) / 2);

    public bool Holds(Complex z) => z.Real > Left && z.Real < Right && z.Imaginary >= Bottom && z.Imaginary < Top;

    /// <summary>Two parts, cut across the longer side.</summary>
    public (Box, Box) Split()
    {
        double x = Left + Cut * (Right - Left), y = Bottom + Cut * (Top - Bottom);
        return Right - Left > Top - Bottom
            ? (this with { Right = x }, this with { Left = x })
            : (this with { Top = y }, this with { Bottom = y });
    }
}
