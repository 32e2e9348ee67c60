using OxyPlot;

namespace ContinuationKit;

/// <summary>The changes of a style to regions and to the colour bar.</summary>
internal static class Fills
{
    private const int MostStops = 32;

    public static StyleStep Regions(string which, string? colour, string? name, bool show)
    {
        var (selector, ink, rename) = (Selector.OfRegions(which), StyleWords.Colour(colour), StyleText.Renaming(name));
        IEnumerable<Shade> Changed(Shade shade, StyledPanel panel) =>
            !panel.Picks(Subject.None with { Label = ((double?)shade.Number)?.Show() }, shade.Name) ? [shade]
            : show ? [shade with { Colour = ink ?? shade.Colour, Name = rename(shade.Name) ?? "" }]
            : [];
        return new(panel =>
        {
            Shade[] shades = [.. panel.Scene.Shades.SelectMany(shade => Changed(shade, panel))];
            bool areAllHidden = shades.Length == 0 && panel.Scene.Shades.Count > 0;
            return panel.Scene with { Shades = shades, Remark = areAllHidden ? "" : panel.Scene.Remark };
        })
        { Selector = selector };
    }

    public static StyleStep Ramp(string colours)
    {
        var stops = Array.ConvertAll(StyleText.Items(colours), item => StyleWords.Colour(item)!.Value);
        return stops.Length is >= 2 and <= MostStops
            ? new(panel => WithRamp(panel.Scene, stops))
            : throw new InputException($"a ramp needs 2 to {MostStops} colours, from that of the lowest value.");
    }

    /// <summary>The scene with another colour bar, which all that it colours follows.</summary>
    public static Scene WithRamp(Scene scene, IReadOnlyList<OxyColor> stops) => scene with
    {
        Ramp = stops,
        Strokes = [.. scene.Strokes.Select(stroke => stroke.Subject.Tone is { } tone
            ? stroke with { Pen = stroke.Pen with { Colour = Palette.Ramp(stops, tone) } }
            : stroke)],
        Dots = [.. scene.Dots.Select(dot => dot.Subject.Tone is { } tone && Palette.Ramp(stops, tone) is var colour
            ? dot with { Marker = dot.Marker with { Fill = colour, Edge = colour } }
            : dot)],
    };
}
