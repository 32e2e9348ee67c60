using System.Text;
using OxyPlot;
using OxyPlot.SkiaSharp;
using SkiaSharp;

namespace ContinuationKit;

/// <summary>Draws through Skia: shapes as OxyPlot does, and text in the font that has each character.</summary>
internal sealed class SkiaCanvas(SKCanvas canvas, Typefaces typefaces) : Canvas, IDisposable
{
    // How much wider than its room a text may be, as a share of its size. The gaps round it take that.
    private const double Overhang = 0.15;

    // Vector graphics, also for PNG: nothing is moved to the nearest pixel.
    private readonly SkiaRenderContext shapes = new() { SkCanvas = canvas, RenderTarget = RenderTarget.VectorGraphic };

    public override void DrawLine(IList<ScreenPoint> points, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
        shapes.DrawLine(points, stroke, thickness, Marks.Exact, dashArray, lineJoin);

    public override void DrawPolygon(IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
        shapes.DrawPolygon(points, fill, stroke, thickness, Marks.Exact, dashArray, lineJoin);

    public override void DrawPolygons(IList<IList<ScreenPoint>> polygons, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
        shapes.DrawPolygons(polygons, fill, stroke, thickness, Marks.Exact, dashArray, lineJoin);

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode) => shapes.DrawEllipse(rect, fill, stroke, thickness, Marks.Exact);

    public override void DrawImage(OxyImage source, double srcX, double srcY, double srcWidth, double srcHeight, double destX,
        double destY, double destWidth, double destHeight, double opacity, bool interpolate) =>
        shapes.DrawImage(source, srcX, srcY, srcWidth, srcHeight, destX, destY, destWidth, destHeight, opacity, interpolate);

    public override void Write(Inscription inscription)
    {
        using var paint = new SKPaint { IsAntialias = true, Color = inscription.Colour.ToSKColor() };
        using var font = new SKFont { Subpixel = true, LinearMetrics = true, Hinting = SKFontHinting.None };
        using var text = new SKTextBlobBuilder();

        // Takes the font that has the character.
        ushort[] Glyph(Rune rune, TextRun run, double size)
        {
            font.Typeface = typefaces.For(rune.Value, run.Italic, run.Bold) ?? throw new ComputationException(
                $"no installed font has the '{rune}' of '{inscription.Text}'. Install one, or save the figure as SVG or TeX.");
            font.SkewX = run.Italic && font.Typeface.FontSlant == SKFontStyleSlant.Upright ? -0.2f : 0;
            font.Embolden = run.Bold && !font.Typeface.IsBold;
            font.Size = (float)size;
            return [font.GetGlyph(rune.Value)];
        }

        double size = inscription.Size;
        Typesetting Set() => new(
            inscription.Text, run => run.Text.EnumerateRunes().Sum(rune => font.MeasureText(Glyph(rune, run, size))) / size);

        // A user's font may be wider than the layout allows for, and is then narrowed to its room.
        var setting = Set();
        if (setting.Width > Overhang + inscription.Text.Width(1))
        {
            font.ScaleX = (float)((Overhang + inscription.Text.Width(1)) / setting.Width);
            setting = Set();
        }
        foreach (var (run, at, scale, _, _) in setting.Runs)
        {
            var place = new SKPoint((float)(size * at.X), (float)(size * at.Y));
            foreach (var rune in run.Text.EnumerateRunes())
            {
                ushort[] glyph = Glyph(rune, run, size * scale);
                text.AddRun(glyph, font, place);
                place.X += font.MeasureText(glyph);
            }
        }
        this.DrawRules(inscription, setting);

        using var blob = text.Build();
        if (blob is null)
            return;
        canvas.Save();
        canvas.Translate((float)inscription.At.X, (float)inscription.At.Y);
        canvas.RotateDegrees((float)inscription.Angle);
        canvas.DrawText(blob, (float)(-inscription.Lead * size * setting.Width), 0, paint);
        canvas.Restore();
    }

    public void Dispose() => shapes.Dispose();

    protected override void SetClip(OxyRect clippingRectangle) =>
        shapes.PushClip(new OxyRect(-1e5, -1e5, 2e5, 2e5).Clip(clippingRectangle));

    protected override void ResetClip() => shapes.PopClip();
}
