using OxyPlot;

namespace ContinuationKit;

/// <summary>A scene, the options that concern it alone, and the user's changes to its OxyPlot model.</summary>
internal sealed record PanelContent(Scene Scene, FigureOptions Options, Action<PlotModel>? Adjust = null)
{
    /// <summary>What a style makes of it. The page applies this once it has numbered the regions.</summary>
    public Func<PanelContent, PanelContent>? Style { get; init; }

    public PanelContent Styled() => Style?.Invoke(this with { Style = null }) ?? this;

    /// <summary>The scales of both axes. One without limits of its own fits what the other's limits let through.</summary>
    public (AxisScale X, AxisScale Y) Scales()
    {
        var points = Scene.Strokes.Where(stroke => stroke.SetsLimits).SelectMany(stroke => WithCrossings(stroke.Points))
            .Concat(Scene.Dots.Select(dot => dot.At)).Concat(Scene.Cloud?.Points ?? []);
        static bool Admits(AxisOptions axis, double value) => !(value < axis.Min || value > axis.Max || axis.Log && value <= 0);
        static double[] Zero(SceneAxis axis) => axis.MarksZero ? [0] : [];

        var xs = points.Where(point => Admits(Options.Y, point.Y)).Select(point => point.X);
        var ys = points.Where(point => Admits(Options.X, point.X)).Select(point => point.Y);
        return (AxisScale.Fit(Scene.X, Options.X, xs.Concat(Zero(Scene.X))),
            AxisScale.Fit(Scene.Y, Options.Y, ys.Concat(Zero(Scene.Y))));
    }

    // Narrow limits may hold no point of a line that passes through them.
    private IEnumerable<DataPoint> WithCrossings(IReadOnlyList<DataPoint> line) => line.Concat(
        from limit in new[] { Options.X.Min, Options.X.Max }.OfType<double>()
        from step in line.Zip(line.Skip(1))
        let share = (limit - step.First.X) / (step.Second.X - step.First.X)
        where share is > 0 and < 1
        select new DataPoint(limit, double.Lerp(step.First.Y, step.Second.Y, share)));
}
