using OxyPlot;

namespace ContinuationKit;

/// <summary>An OxyPlot surface that can set symbols and subscripts, and that measures text without a font.</summary>
internal abstract class Canvas : ClippingRenderContext
{
    /// <summary>How far a line of text reaches below its baseline, as a share of the font size.</summary>
    public const double Descent = 0.22;

    private const double Ascent = 0.92;

    protected Canvas() => RendersToScreen = false;

    /// <summary>The pixels of an image in one of its units.</summary>
    public double Resolution { get; set; } = 1;

    public abstract void Write(Inscription inscription);

    public sealed override void DrawText(ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize,
        double fontWeight, double rotate, HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        var (sin, cos) = Math.SinCos(rotate * Math.PI / 180);
        double drop = fontSize * (Ascent - (Ascent + Descent) * ((int)valign + 1) / 2);
        Write(new(text ?? "", p + new ScreenVector(-sin, cos) * drop, halign) { Size = fontSize, Angle = rotate, Colour = fill });
    }

    public sealed override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? default : new(((Lettering)text).Width(fontSize), (Ascent + Descent) * fontSize);
}
