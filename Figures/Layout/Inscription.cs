using OxyPlot;

namespace ContinuationKit;

/// <summary>Lettering at a place, which is on its baseline.</summary>
internal sealed record Inscription(Lettering Text, ScreenPoint At, HorizontalAlignment Alignment)
{
    public double Size { get; init; } = Typography.Size;

    /// <summary>In degrees, clockwise.</summary>
    public double Angle { get; init; }

    public OxyColor Colour { get; init; } = Palette.Black;

    /// <summary>The share of its width that lies before its place.</summary>
    public double Lead => ((int)Alignment + 1) / 2.0;

    /// <summary>Where a point of its <see cref="Typesetting"/> lies on the page, if that is so wide.</summary>
    public ScreenPoint Place(ScreenPoint point, double width)
    {
        var (sin, cos) = Math.SinCos(Angle * Math.PI / 180);
        double along = point.X - Lead * width;
        return At + new ScreenVector(along * cos - point.Y * sin, along * sin + point.Y * cos) * Size;
    }
}
