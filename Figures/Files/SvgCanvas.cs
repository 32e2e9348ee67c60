using System.Globalization;
using System.Security;
using System.Text;
using OxyPlot;

namespace ContinuationKit;

/// <summary>Writes SVG at its printed size. Text stays text, in a font of the viewer's.</summary>
internal sealed class SvgCanvas : Canvas
{
    private readonly StringBuilder svg = new();
    private readonly OxyRect page;

    // A clip is written only when something is drawn under it, and once for all that share it.
    private OxyRect? wantedClip, openClip;
    private readonly List<OxyRect> clips = [];

    private SvgCanvas(OxyRect page) => this.page = page;

    public static string Write(PageLayout page)
    {
        var canvas = new SvgCanvas(page.Bounds);
        PanelModel.Draw(page, canvas);

        string? font = page.Options.Font;
        var own = page.Options.FontPath is { } path ? SkiaFiles.Embedded(path, font!, canvas.svg.ToString()) : null;

        // Quotes and backslashes would end the name in CSS.
        var families = (own is null ? FontFamilies.Preferred(font) : FontFamilies.Preferred(font).Prepend(own.Name))
            .Select(name => $"'{string.Concat(((Lettering)name).ToString().Split('\'', '\\'))}'");
        var (width, height) = (Format(page.Bounds.Width), Format(page.Bounds.Height));
        return $"""
            <?xml version="1.0" encoding="UTF-8"?>
            <svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" version="1.1" xml:space="preserve"
            width="{Format(page.Size.Width)}mm" height="{Format(page.Size.Height)}mm" viewBox="0 0 {width} {height}"
            font-family="{SecurityElement.Escape(string.Join(", ", families))}, sans-serif">
            {own?.Style}<rect width="{width}" height="{height}" fill="#ffffff"/>
            {canvas.svg}{(canvas.openClip is null ? "" : "</g>")}</svg>

            """.ReplaceLineEndings("\n");
    }

    public override void DrawLine(IList<ScreenPoint> points, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
        Add($"<polyline points=\"{Format(points)}\" fill=\"none\"{Outline(stroke, thickness, dashArray, lineJoin)}/>");

    public override void DrawPolygon(IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
        Add($"<polygon points=\"{Format(points)}\"{Paint("fill", fill)}{Outline(stroke, thickness, dashArray, lineJoin)}/>");

    public override void DrawPolygons(IList<IList<ScreenPoint>> polygons, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
        Add($"<path d=\"{string.Concat(polygons.Where(points => points.Count > 0).Select(points => $"M{Format(points)}Z"))}\""
            + $"{Paint("fill", fill)}{Outline(stroke, thickness, dashArray, lineJoin)}/>");

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode) =>
        Add($"<ellipse cx=\"{Format(rect.Center.X)}\" cy=\"{Format(rect.Center.Y)}\" rx=\"{Format(rect.Width / 2)}\" "
            + $"ry=\"{Format(rect.Height / 2)}\"{Paint("fill", fill)}{Outline(stroke, thickness, null, LineJoin.Miter)}/>");

    public override void DrawImage(OxyImage source, double srcX, double srcY, double srcWidth, double srcHeight, double destX,
        double destY, double destWidth, double destHeight, double opacity, bool interpolate) =>
        Add($"<image {Format(new OxyRect(destX, destY, destWidth, destHeight))} opacity=\"{Format(opacity)}\" "
            + $"preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{Convert.ToBase64String(source.GetData())}\"/>");

    // The viewer's font is not known, and is mostly narrower than its room. Text between rules therefore stands in the middle of
    // its room, and that before the first and after the last is set against them.
    public override void Write(Inscription inscription)
    {
        var setting = inscription.Text.Setting;
        foreach (var flow in setting.Runs.GroupBy(run => run.Flow))
        {
            double lead = setting.LastFlow == 0 ? inscription.Lead : flow.Key == 0 ? 1 : flow.Key == setting.LastFlow ? 0 : 0.5;
            double along = double.Lerp(flow.First().At.X, flow.Last().At.X + flow.Last().Width, lead);
            Write(inscription, flow, inscription.Place(new(along, 0), setting.Width), lead);
        }
        this.DrawRules(inscription, setting);
    }

    protected override void SetClip(OxyRect clippingRectangle) => wantedClip = page.Clip(clippingRectangle);

    protected override void ResetClip() => wantedClip = null;

    private void Write(Inscription inscription, IEnumerable<SetRun> flow, ScreenPoint at, double lead)
    {
        var (x, y) = (Format(at.X), Format(at.Y));
        string anchor = lead switch { 0 => "start", 1 => "end", _ => "middle" };
        string turn = inscription.Angle == 0 ? "" : $" transform=\"rotate({Format(inscription.Angle)} {x} {y})\"";
        string Shift(string name, double by) => Math.Abs(by) < 1e-6 ? "" : $" {name}=\"{Format(inscription.Size * by)}\"";

        // Shifts are by dy, since several viewers ignore baseline-shift.
        var (runs, pen) = (new StringBuilder(), new ScreenPoint(flow.First().At.X, 0));
        foreach (var (run, start, scale, width, _) in flow)
        {
            string style = (run.Italic ? " font-style=\"italic\"" : "") + (run.Bold ? " font-weight=\"bold\"" : "")
                + (scale != 1 ? $" font-size=\"{Format(inscription.Size * scale)}\"" : "")
                + Shift("dx", start.X - pen.X) + Shift("dy", start.Y - pen.Y);
            string text = SecurityElement.Escape(run.Text);
            runs.Append(style.Length == 0 ? text : $"<tspan{style}>{text}</tspan>");
            pen = new(start.X + width, start.Y);
        }
        Add($"<text x=\"{x}\" y=\"{y}\" font-size=\"{Format(inscription.Size)}\" text-anchor=\"{anchor}\"{turn}"
            + $"{Paint("fill", inscription.Colour)}>{runs}</text>");
    }

    private void Add(string element)
    {
        if (!Nullable.Equals(wantedClip, openClip))
        {
            svg.Append(openClip is null ? "" : "</g>\n");
            if ((openClip = wantedClip) is { } clip)
                Open(clip);
        }
        svg.Append(element).Append('\n');
    }

    private void Open(OxyRect clip)
    {
        // Named after its place, so that figures which are pasted into one web page cannot take each other's clips.
        string name = string.Join('-', "clip", Format(clip.Left), Format(clip.Top), Format(clip.Width), Format(clip.Height));
        if (!clips.Exists(known => Format(known) == Format(clip)))
        {
            clips.Add(clip);
            svg.Append(CultureInfo.InvariantCulture, $"<clipPath id=\"{name}\"><rect {Format(clip)}/></clipPath>\n");
        }
        svg.Append(CultureInfo.InvariantCulture, $"<g clip-path=\"url(#{name})\">\n");
    }

    private static string Outline(OxyColor colour, double width, double[]? dashes, LineJoin join) =>
        colour.IsInvisible() || width <= 0 ? "" : $"{Paint("stroke", colour)} stroke-width=\"{Format(width)}\""
            + (join == LineJoin.Miter ? "" : $" stroke-linejoin=\"{(join == LineJoin.Round ? "round" : "bevel")}\"")
            + (dashes is null ? "" : $" stroke-dasharray=\"{string.Join(' ', dashes.Select(dash => Format(dash * width)))}\"");

    private static string Paint(string part, OxyColor colour) => colour.IsInvisible()
        ? $" {part}=\"none\""
        : $" {part}=\"#{Convert.ToHexStringLower([colour.R, colour.G, colour.B])}\""
            + (colour.A == 255 ? "" : $" {part}-opacity=\"{Format(colour.A / 255.0)}\"");

    private static string Format(IList<ScreenPoint> points) =>
        string.Join(' ', points.Select(point => $"{Format(point.X)},{Format(point.Y)}"));

    private static string Format(OxyRect box) =>
        $"x=\"{Format(box.Left)}\" y=\"{Format(box.Top)}\" width=\"{Format(box.Width)}\" height=\"{Format(box.Height)}\"";

    private static string Format(double value) => (Math.Round(value, 3) + 0.0).ToString(CultureInfo.InvariantCulture);
}
