using OxyPlot;

namespace ContinuationKit;

/// <summary>
/// Several scenes in one frame. Each gets a colour, and keeps its dashes and its markers, which the key explains in black.
/// Shades, clouds and the labels of points are left out, as they would cover or repeat each other.
/// </summary>
internal static class Superposition
{
    // Heavier than any line, so that it is read as a colour and not as a style.
    public const double SampleWidth = 2.5;

    public static Scene Of(IReadOnlyList<(Lettering Name, Scene Scene)> layers)
    {
        // Lines with no styles of their own can differ by their dashes. Others carry their name, for print in grey.
        bool hasStyles = layers.Count > Palette.Count
            || layers.Any(layer => layer.Scene.Strokes.Any(stroke => stroke.Name is not null));
        List<Stroke> strokes = [];
        List<Dot> dots = [], spare = [];
        List<(Lettering, Pen)> key = [];
        foreach (var (i, (name, scene)) in layers.Index())
        {
            var pen = hasStyles ? new(Palette.Layer(i, layers.Count), SampleWidth) : Palette.Nth(i);
            key.Add((name, pen));
            strokes.AddRange(scene.Strokes.Select(stroke => stroke.Pen == Palette.Guide ? stroke
                : (hasStyles ? Recoloured(stroke, pen.Colour) : stroke with { Pen = pen })
                    with
                { Subject = stroke.Subject with { Run = i + 1 } }));
            Dot OfRun(Dot dot) => dot with
            {
                Marker = Recoloured(dot.Marker, pen.Colour),
                KeyMarker = dot.KeyMarker ?? Recoloured(dot.Marker, Palette.Black),
                Label = null,
                SpareLabel = dot.Label,
                Subject = dot.Subject with { Run = i + 1 },
            };
            dots.AddRange(scene.Dots.Where(dot => !dot.NamesCurve).Select(OfRun));
            spare.AddRange(scene.SpareDots.Select(OfRun));
            if (hasStyles && Farthest(layers, i) is { } at)
                dots.Add(new(at, Marker.None, name) { NamesCurve = true, Subject = Subject.None with { Run = i + 1 } });
        }
        Scene[] scenes = [.. layers.Select(layer => layer.Scene)];
        return new(Joined(scenes, scene => scene.X, at => at.X), Joined(scenes, scene => scene.Y, at => at.Y))
        {
            Strokes = strokes,
            Dots = dots,
            SpareDots = spare,
            Layers = key,
        };
    }

    // Without their own colours, a heavy line and a thin one must differ more.
    private static Stroke Recoloured(Stroke stroke, OxyColor colour)
    {
        double width = stroke.IsPale ? 1 : Math.Max(0.85 * stroke.Pen.Width * stroke.Pen.Width, 0.5);
        var pen = new Pen(colour, width, stroke.Pen.Dashes);
        Pen In(OxyColor ink) => stroke.IsPale ? Palette.Pale(pen with { Colour = ink }) : pen with { Colour = ink };
        return stroke with { Pen = In(colour), KeyPen = In(Palette.Black) };
    }

    // Any other fill tells the marker from one of the same shape, and stays.
    private static Marker Recoloured(Marker marker, OxyColor colour) => marker with
    {
        Edge = colour,
        Fill = marker.Fill == Palette.Black || marker.Fill == Palette.Vermilion ? colour : marker.Fill,
    };

    // Models may call the same thing by different names. What one scene cuts off, as a pole, stays cut off.
    private static SceneAxis Joined(Scene[] scenes, Func<Scene, SceneAxis> axisOf, Func<DataPoint, double> coordinate)
    {
        var axes = Array.ConvertAll(scenes, scene => axisOf(scene));
        var shown = scenes.SelectMany(scene => scene.Strokes.Where(stroke => stroke.SetsLimits)
            .SelectMany(stroke => stroke.Points).Concat(scene.Dots.Select(dot => dot.At))
            .Select(at => Math.Clamp(coordinate(at), axisOf(scene).Interest.Low, axisOf(scene).Interest.High)));
        return axes[0] with
        {
            Title = Lettering.List(axes.Select(axis => axis.Title).DistinctBy(title => title.ToString())),
            Span = Array.TrueForAll(axes, axis => axis.Span is not null)
                ? new(axes.Min(axis => axis.Span!.Value.Low), axes.Max(axis => axis.Span!.Value.High))
                : null,
            Interest = Array.TrueForAll(axes, axis => axis.Interest == axes[0].Interest)
                ? axes[0].Interest
                : Extent.Of(shown) ?? axes[0].Interest,
            Size = axes.Max(axis => axis.Size),
        };
    }

    // The place on a scene's lines, well inside the frame, that is farthest from those of the others.
    private static DataPoint? Farthest(IReadOnlyList<(Lettering Name, Scene Scene)> layers, int own)
    {
        const int Samples = 300;
        const double Margin = 0.08;
        var all = layers.SelectMany(layer => layer.Scene.Strokes).SelectMany(stroke => stroke.Points).ToList();
        if (Extent.Of(all.Select(at => at.X)) is not { Length: > 0 } across
            || Extent.Of(all.Select(at => at.Y)) is not { Length: > 0 } up)
            return null;
        ScreenPoint Share(DataPoint at) => new((at.X - across.Low) / across.Length, (at.Y - up.Low) / up.Length);
        static List<DataPoint> Some(Scene scene)
        {
            var points = scene.Strokes.Where(stroke => stroke.Pen != Palette.Guide).SelectMany(stroke => stroke.Points)
                .Where(at => at.IsFinite()).ToList();
            return [.. points.Where((_, i) => i % (1 + points.Count / Samples) == 0)];
        }

        var others = layers.Where((_, i) => i != own).SelectMany(layer => Some(layer.Scene)).Select(Share).ToList();
        bool IsInside(ScreenPoint at) => Math.Max(Math.Abs(at.X - 0.5), Math.Abs(at.Y - 0.5)) < 0.5 - Margin;
        double Room(DataPoint at) => others.Select(Share(at).DistanceTo).Append(1).Min() * (IsInside(Share(at)) ? 1 : 0.1);
        return Some(layers[own].Scene) is [_, ..] mine ? mine.MaxBy(Room) : null;
    }
}
