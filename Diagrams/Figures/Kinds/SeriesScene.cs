using OxyPlot;

namespace ContinuationKit;

/// <summary>A series as a curve, in whatever the axes of a diagram or a chart measure.</summary>
internal static class SeriesScene
{
    private const int Steps = 60;

    /// <summary>The axes of an expansion that has no branches.</summary>
    public static Scene Frame(Expansion expansion, string? quantity) =>
        new(SceneAxis.Of(expansion.Ranges[0]), Quantity.Of(quantity, expansion.Model, []).Axis);

    public static DataPoint[] Curve(Scene scene, OrbitSeries series, double until)
    {
        if (scene.X.Name is not { } across || !series.Model.Parameters.Contains(across) || scene.Y.Name is not { } up)
            throw new InputException("a series can be laid only over a diagram or a chart of its model.");

        // Without forcing, −ε gives the same orbits as ε. With it, ε is the parameter, whose range the frame shows.
        var (from, to) = series.Model.IsForced ? (-until, until) : (0, until);
        if (series.Model.IsForced && across == series.Varied[0] && scene.X.Span is { } span)
            (from, to) = (Math.Clamp(span.Low, from, to), Math.Clamp(span.High, from, to));
        Orbit[] orbits = [.. Enumerable.Range(0, Steps + 1).Select(i => from + (to - from) * i / Steps).Where(series.Exists).Select(series.At)];
        var quantity = Quantity.Of(up, series.Model, orbits);
        DataPoint[] Points(Func<Solution, double> height) => Array.ConvertAll(orbits, orbit => new DataPoint(orbit.Parameters[across], Value(height, orbit)));
        return quantity.Lower is { } lower ? [.. Points(quantity.Upper), new(double.NaN, double.NaN), .. Points(lower)] : Points(quantity.Upper);
    }

    // Far out, the sum may leave the parameter values at which a kernel exists.
    private static double Value(Func<Solution, double> height, Orbit orbit) => OrbitStarts.Attempt<double?>(() => height(orbit)) ?? double.NaN;
}
