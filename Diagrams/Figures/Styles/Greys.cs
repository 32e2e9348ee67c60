using OxyPlot;
using static ContinuationKit.Palette;

namespace ContinuationKit;

/// <summary>A scene in which each colour has become the grey of its lightness, unless that would merge two meanings.</summary>
internal static class Greys
{
    // Levels from black at 0 to white at 255. A fine line that is lighter than the last fades in print.
    private const double BesideBlack = 95, Middle = 120, LightestLine = 170;

    // Lines on grey regions are darker by this factor.
    private const double OnShades = 0.55;

    // Markers of one shape differ in these fills, or are black, mid-grey or white. Their lightnesses are too alike.
    private static readonly (OxyColor Colour, double Level)[] MarkerFills =
        [(Vermilion, 0), (Green, 85), (Purple, 145), (Sky, 200), (Orange, 200)];

    public static Scene Of(Scene scene)
    {
        var spread = Spread(scene);

        // Black is kept for the branches that have it, also in a panel that shows none of them. Elsewhere it is the best ink.
        bool isBlackFree = scene.Strokes.Count > 0
            && scene.Strokes.All(stroke => stroke.Subject.Branches.Count == 0 && stroke.Pen.Colour != Black);
        double factor = isBlackFree ? 0 : scene.Shades.Count > 0 ? OnShades : 1;
        OxyColor Ink(OxyColor colour) => spread.TryGetValue(colour, out var grey) ? grey
            : IsGrey(colour) ? colour
            : Level(Math.Min(Lightness(colour), (Lightness(colour) + Middle) / 2) * factor);
        Pen Line(Pen pen, bool isPale = false) =>
            pen with { Colour = isPale && !spread.ContainsKey(pen.Colour) ? Plain(pen.Colour) : Ink(pen.Colour) };
        Marker Mark(Marker marker) => marker with
        {
            Edge = Ink(marker.Edge),
            Fill = marker.Fill == marker.Edge ? Ink(marker.Fill)
                : Array.FindIndex(MarkerFills, fill => fill.Colour == marker.Fill) is >= 0 and int k ? Level(MarkerFills[k].Level)
                : Plain(marker.Fill),
        };

        // More is darker. The paths of roots must show on white.
        return Fills.WithRamp(scene with
        {
            Strokes = [.. scene.Strokes.Select(stroke => stroke with
            {
                Pen = Line(stroke.Pen, stroke.IsPale),
                KeyPen = stroke.KeyPen is { } key ? Line(key, stroke.IsPale) : null,
            })],
            Dots = [.. scene.Dots.Select(dot =>
                dot with { Marker = Mark(dot.Marker), KeyMarker = dot.KeyMarker is { } key ? Mark(key) : null })],
            Shades = [.. scene.Shades.Select(shade => shade with { Colour = Plain(shade.Colour) })],
            Layers = [.. scene.Layers.Select(layer => (layer.Name, Line(layer.Pen)))],
            Cloud = scene.Cloud is { } cloud ? cloud with { Colour = Ink(cloud.Colour) } : null,
            Notes = [.. scene.Notes.Select(note => note with { Colour = Ink(note.Colour) })],
            Arrows = [.. scene.Arrows.Select(arrow => arrow with { Pen = Line(arrow.Pen) })],
            Bands = [.. scene.Bands.Select(band => band with { Colour = Plain(band.Colour) })],
        }, [Level(scene.Heat is null ? 205 : 246), Level(15)]);
    }

    // Lines that differ in colour alone, as runs and fast time series do, get greys at even steps.
    private static Dictionary<OxyColor, OxyColor> Spread(Scene scene)
    {
        Pen[] pens = [.. scene.Layers.Select(layer => layer.Pen)
            .Concat(scene.Strokes.Where(stroke => stroke is { IsPale: false, Subject.Tone: null }).Select(stroke => stroke.Pen))
            .Distinct()];
        var coloured = Array.FindAll(pens, pen => !IsGrey(pen.Colour));
        var greys = new Dictionary<OxyColor, OxyColor>();
        var byDashes = coloured.GroupBy(pen => new Pen(Black, 1, pen.Dashes), pen => pen.Colour);
        if (byDashes.All(same => same.Distinct().Count() == 1))
            return greys;
        OxyColor[] colours = [.. coloured.Select(pen => pen.Colour).Distinct()];
        double darkest = Array.Exists(pens, pen => pen.Colour == Black) ? BesideBlack : 0;
        foreach (var (i, colour) in colours.Index())
        {
            greys[colour] = Level(double.Lerp(darkest, LightestLine, i / Math.Max(colours.Length - 1, 1.15)));
            greys[Pale(new(colour, 1)).Colour] = Pale(new(greys[colour], 1)).Colour;
        }
        return greys;
    }

    private static bool IsGrey(OxyColor colour) => colour.A == 0 || colour.R == colour.G && colour.G == colour.B;

    private static OxyColor Plain(OxyColor colour) =>
        IsGrey(colour) ? colour : OxyColor.FromAColor(colour.A, Level(Lightness(colour)));

    // The luminance by the weights of sRGB, with its curve taken as a power of 2.2.
    private static double Lightness(OxyColor colour) => Math.Pow(
        0.2126 * Math.Pow(colour.R, 2.2) + 0.7152 * Math.Pow(colour.G, 2.2) + 0.0722 * Math.Pow(colour.B, 2.2), 1 / 2.2);

    private static OxyColor Level(double level)
    {
        byte each = (byte)Math.Round(level);
        return OxyColor.FromRgb(each, each, each);
    }
}
