namespace ContinuationKit;

/// <summary>
/// The measures of a figure, in points. Every figure is laid out for text of <see cref="Size"/> and then magnified to the font
/// size that was asked for, so that lines, markers and gaps keep their proportions.
/// </summary>
internal static class Typography
{
    public const double Size = 8, TitleSize = 9;

    public const double LineHeight = 10.5, TitleHeight = 13;

    /// <summary>The height of a digit.</summary>
    public const double Cap = Lettering.CapHeight * Size;

    /// <summary>The width of leaders, and of the lines round a legend, its shades and the number of a region.</summary>
    public const double Hairline = 0.3;

    public const double FrameWidth = 0.5, MajorTick = 3, MinorTick = 1.6;

    /// <summary>From the frame to the labels of its ticks.</summary>
    public const double TickRoom = MajorTick + 2.2;

    /// <summary>A frame with a shorter side shows nothing.</summary>
    public const double LeastFrame = 15;

    /// <summary>Kept free at the edges of a panel.</summary>
    public const double Border = 2;

    public const double ColourBarGap = 6, ColourBarWidth = 7;

    public const double PointsPerMillimetre = 72 / 25.4;
}
