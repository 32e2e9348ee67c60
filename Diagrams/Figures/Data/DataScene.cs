using OxyPlot;

namespace ContinuationKit;

/// <summary>Measured points and their error bars, over a scene.</summary>
internal static class DataScene
{
    private const double BarWidth = 0.55;

    // Keeps the outermost point off the frame.
    private const double Margin = 0.03;

    private static readonly Subject Data = new("data");

    /// <summary>The scene with limits that show all that was laid over it, even beyond the range of its study.</summary>
    public static Scene Widened(Scene scene)
    {
        static SceneAxis Showing(SceneAxis axis, IEnumerable<double> values)
        {
            if (axis.Span is not { } span || Extent.Of(values.Append(span.Low).Append(span.High)) is not { } both)
                return axis;
            var wider = both.Widened(Margin);
            double low = both.Low < span.Low ? wider.Low : span.Low, high = both.High > span.High ? wider.High : span.High;
            return axis with { Span = new(low, high) };
        }

        var measured = Measured(scene).Select(dot => dot.At).ToList();
        return scene with
        {
            X = Showing(scene.X, measured.Select(at => at.X)),
            Y = Showing(scene.Y, measured.Select(at => at.Y)),
        };
    }

    public static Scene Over(Scene scene, IEnumerable<Observation> data, Lettering? name)
    {
        var table = data as Observations;
        if (name is not null && table?.Bars is { } meaning)
            name += $" ({meaning})";

        // A table whose first two columns are headed as the axes, but the other way round, is meant so.
        bool isTransposed = table?.Headings is var (across, up) && across != up && across == scene.Y.Name && up == scene.X.Name;
        DataPoint At(double x, double y) => isTransposed ? new(y, x) : new(x, y);

        int earlier = Measured(scene).DistinctBy(dot => dot.Marker).Count();
        var marker = Palette.OverlaidPoints(earlier);
        if (scene.Layers.Count > 0)
            marker = marker with { Edge = Palette.Black };
        List<Dot> dots = [];
        List<DataPoint> bars = [];
        foreach (var point in data)
        {
            dots.Add(new(At(point.X, point.Y), marker, Name: name) { Subject = Data });
            if ((point.Low ?? point.High) is not null)
                bars.AddRange(At(point.X, point.Low ?? point.Y), At(point.X, point.High ?? point.Y), DataPoint.Undefined);
            if ((point.Left ?? point.Right) is not null)
                bars.AddRange(At(point.Left ?? point.X, point.Y), At(point.Right ?? point.X, point.Y), DataPoint.Undefined);
        }
        return scene with
        {
            Dots = [.. scene.Dots, .. dots],
            Strokes = bars.Count == 0 ? scene.Strokes
                : [.. scene.Strokes, new(bars, new(marker.Edge, BarWidth)) { Subject = Data }],
        };
    }

    private static IEnumerable<Dot> Measured(Scene scene) => scene.Dots.Where(dot => dot.Subject.Kind == Data.Kind);
}
