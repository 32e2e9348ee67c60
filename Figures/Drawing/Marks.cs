using OxyPlot;

namespace ContinuationKit;

/// <summary>Draws a figure's lines, markers and lettering on any of OxyPlot's surfaces.</summary>
internal static class Marks
{
    public const EdgeRenderingMode Exact = EdgeRenderingMode.PreferGeometricAccuracy;

    /// <summary>The width of the line round a marker.</summary>
    public const double EdgeWidth = 0.55;

    /// <summary>The pattern as OxyPlot takes it, in widths of the line.</summary>
    public static double[]? RelativeDashes(Pen pen) => pen.Dashes?.Select(dash => dash / pen.Width).ToArray();

    public static void Draw(this IRenderContext context, ScreenPoint[] line, Pen pen) =>
        context.DrawLine(line, pen.Colour, pen.Width, Exact, RelativeDashes(pen), LineJoin.Round);

    public static void Draw(this IRenderContext context, ScreenPoint centre, Marker marker)
    {
        if (marker.Corners == 0)
        {
            context.DrawCircle(centre, marker.Radius, marker.Fill, marker.Edge, EdgeWidth, Exact);
            return;
        }
        var (sin, cos) = Math.SinCos(Math.PI * marker.Turn / 180);
        var ahead = new ScreenVector(sin, -cos) * marker.Reach;
        var aside = new ScreenVector(cos, sin) * (marker.Reach / marker.Slenderness);
        var corners = Enumerable.Range(0, marker.Corners).Select(k => Math.SinCos(2 * Math.PI * k / marker.Corners));
        context.DrawPolygon([.. corners.Select(angle => centre + ahead * angle.Cos + aside * angle.Sin)],
            marker.Fill, marker.Edge, EdgeWidth, Exact);
    }

    public static void Draw(this IRenderContext context, Inscription inscription)
    {
        if (inscription.Text.IsEmpty)
            return;
        if (context is Canvas canvas)
        {
            canvas.Write(inscription);
            return;
        }

        // A surface that the user brought has no italics, and places text by its box.
        const string Font = "Arial";
        double size = inscription.Size;
        var setting = new Typesetting(inscription.Text, run => context.MeasureText(run.Text, Font, size).Width / size);
        foreach (var (run, at, scale, _, _) in setting.Runs)
            context.DrawText(inscription.Place(new(at.X, at.Y + Canvas.Descent * scale), setting.Width), run.Text,
                inscription.Colour, Font, size * scale, run.Bold ? FontWeights.Bold : FontWeights.Normal, inscription.Angle,
                HorizontalAlignment.Left, VerticalAlignment.Bottom);
        context.DrawRules(inscription, setting);
    }

    /// <summary>The bars, roots and accents of an inscription.</summary>
    public static void DrawRules(this IRenderContext context, Inscription inscription, Typesetting setting)
    {
        foreach (var (points, thickness) in setting.Rules)
            context.Draw(Array.ConvertAll(points, point => inscription.Place(point, setting.Width)),
                new Pen(inscription.Colour, thickness * inscription.Size));
    }
}
