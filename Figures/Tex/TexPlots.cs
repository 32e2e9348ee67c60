using OxyPlot;

namespace ContinuationKit;

/// <summary>What one \addplot draws, in the coordinates of the page: lines, marks or polygons.</summary>
internal sealed record TexPlot(IReadOnlyList<IReadOnlyList<ScreenPoint>> Parts, Lettering? Name)
{
    public Pen? Pen { get; init; }

    public Marker? Marker { get; init; }

    public OxyColor Shade { get; init; }

    /// <summary>The time and the memory that it takes TeX, counted in points of a line.</summary>
    public int Cost => 40 + (Pen is null ? 4 : 1) * Parts.Sum(part => part.Count);

    /// <summary>The same in plots of about so many points. A shade stays whole, or it would show seams.</summary>
    public IEnumerable<TexPlot> Split(int most)
    {
        if (Pen is null && Marker is null)
            return [this];

        // The pieces of a line share a segment, so that it has no notch where they meet.
        int overlap = Pen is null ? 0 : 2, count = 0;
        return Parts.SelectMany(part => Enumerable.Range(0, Math.Max(part.Count - overlap - 1, 0) / most + 1)
                .Select(k => part.Skip(k * most).Take(most + overlap).ToArray()))
            .GroupBy(piece => ((count += piece.Length) - piece.Length) / most)
            .Select(pieces => this with { Parts = [.. pieces] }).ToList();
    }

    public void Draw(IRenderContext context)
    {
        // Skia's time for a path grows much faster than its length, if it crosses itself often.
        const int Short = 64;
        if (Pen is not null)
            foreach (var line in Split(Short).SelectMany(plot => plot.Parts))
                context.Draw([.. line], Pen);
        else if (Marker is not null)
            Parts[0].ToList().ForEach(at => context.Draw(at, Marker));
        else
            context.DrawPolygons([.. Parts.Select(part => part.ToList())], Shade, OxyColors.Undefined, 0, Marks.Exact);
    }
}

/// <summary>Gathers the data of a panel into as few plots as keep its branches apart.</summary>
internal static class TexPlots
{
    // More lines than this are not edited one by one, and those of one style share a plot.
    private const int MostLines = 60;

    // Lines and marks in the colours of a bar share this many, which the eye does not tell from all.
    private const int Tones = 48;

    /// <summary>The plots, from the lowest to the topmost.</summary>
    public static List<TexPlot> Of(PanelLayout layout)
    {
        var (scene, frame) = (layout.Plan.Panel.Scene, layout.Frame);
        OxyColor Toned(OxyColor colour, Subject subject) =>
            subject.Tone is { } tone ? Palette.Ramp(scene.Ramp, Math.Round(tone * Tones) / Tones) : colour;

        var plots = scene.Areas
            .Select(shade => new TexPlot(Outlines(shade, layout), shade.Name) { Shade = shade.Colour }).ToList();
        if (scene.Cloud is { } cloud)
            plots.Add(new([[.. CloudAnnotation.Thinned(cloud.Points.Select(layout.Place), frame)]], cloud.Name)
            {
                Marker = new(0, 0, CloudAnnotation.Side / Math.Sqrt(Math.PI), cloud.Colour, OxyColors.Undefined),
            });
        plots.AddRange(layout.Strokes.OrderBy(stroke => stroke.Layer).Index()
            .GroupBy(each => (Own: layout.Strokes.Count <= MostLines ? each.Index : 0, each.Item.Source.Name,
                Pen: each.Item.Source.Pen with { Colour = Toned(each.Item.Pen.Colour, each.Item.Source.Subject) }))
            .Select(lines => new TexPlot([.. lines.Select(each => each.Item.Points)], lines.Key.Name) { Pen = lines.Key.Pen }));
        plots.AddRange(layout.Arrowheads.Concat(layout.Plan.Dots).Where(dot => dot.Marker.Radius > 0)
            .GroupBy(dot => (dot.Name, Marker: dot.Marker with
            {
                Fill = Toned(dot.Marker.Fill, dot.Subject),
                Edge = Toned(dot.Marker.Edge, dot.Subject),
            }))
            .Select(dots => new TexPlot([[.. dots.Select(dot => layout.Place(dot.At))]], dots.Key.Name)
            {
                Marker = dots.Key.Marker,
            }));
        return plots.FindAll(plot => plot.Parts.Any(part => part.Count > 0));
    }

    // TeX has no lengths beyond six metres, so polygons are cut at the frame (Sutherland and Hodgman).
    private static List<IReadOnlyList<ScreenPoint>> Outlines(Shade shade, PanelLayout layout)
    {
        var frame = layout.Frame;
        static double Share(AxisScale scale, double value) =>
            double.IsInfinity(value) ? 1e4 * Math.Sign(value) : scale.Share(value);
        ScreenPoint Place(DataPoint at) => new(frame.Left + frame.Width * Share(layout.Plan.X.Scale, at.X),
            frame.Bottom - frame.Height * Share(layout.Plan.Y.Scale, at.Y));
        Func<ScreenPoint, double>[] sides =
            [at => at.X - frame.Left, at => frame.Right - at.X, at => at.Y - frame.Top, at => frame.Bottom - at.Y];
        return
        [
            .. shade.Polygons.Select(polygon => sides.Aggregate(polygon.Select(Place).ToList(), Cut))
                .Where(polygon => polygon.Count > 2).Select(polygon => Polyline.Thin(polygon, Polyline.Unseen)),
        ];
    }

    private static List<ScreenPoint> Cut(List<ScreenPoint> polygon, Func<ScreenPoint, double> inward)
    {
        var kept = new List<ScreenPoint>();
        foreach (var (from, to) in polygon.Zip([.. polygon.Skip(1), .. polygon.Take(1)]))
        {
            if (inward(from) >= 0)
                kept.Add(from);
            if (inward(from) * inward(to) < 0)
                kept.Add(from + (to - from) * (inward(from) / (inward(from) - inward(to))));
        }
        return kept;
    }
}
