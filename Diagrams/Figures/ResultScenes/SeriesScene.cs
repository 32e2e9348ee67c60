using OxyPlot;

namespace ContinuationKit;

/// <summary>A series as a curve, in whatever the axes of a diagram or a chart measure.</summary>
internal static class SeriesScene
{
    private const int Steps = 60;

    /// <summary>What the series of an expansion are laid over: its branches, or only the axes if it has none.</summary>
    public static Scene Branches(Expansion expansion, string? quantity)
    {
        var diagram = expansion.Diagram;
        if (expansion.Ranges is [_, var second])
        {
            // The equilibria belong to one value of the second parameter, and the paths to others.
            var paths = diagram?.Branches.Where(branch => branch.Kind == BranchKind.FixedPeriod).ToArray();
            diagram = paths is [_, ..] ? new(expansion.Model, diagram!.Options, [.. expansion.Ranges], paths, []) : null;
            quantity ??= second.Name;
        }
        var scene = diagram is null
            ? new(ParameterAxis.Of(expansion.Ranges[0]), Quantity.Of(quantity, expansion.Model, []).Axis)
            : BranchScene.Of(diagram, quantity);
        return expansion.Ranges.Count == 1 ? scene : scene with { X = scene.X with { Span = null } };
    }

    public static DataPoint[] Curve(Scene scene, OrbitSeries series, double until)
    {
        if (scene.X.Name is not { } across || !series.Model.Parameters.Contains(across) || scene.Y.Name is not { } up)
            throw new InputException("a series can be laid only over a diagram or a chart of its model.");

        // Without forcing, −ε gives the same orbits as ε. With it, ε is the parameter, whose range the frame shows.
        var (from, to) = series.Model.IsForced ? (-until, until) : (0, until);
        if (series.Model.IsForced && across == series.Varied[0] && scene.X.Span is { } span)
            (from, to) = (Math.Clamp(span.Low, from, to), Math.Clamp(span.High, from, to));
        Orbit[] orbits = [.. Enumerable.Range(0, Steps + 1).Select(i => from + (to - from) * i / Steps)
            .Where(series.Exists).Select(series.At)];
        var quantity = Quantity.Of(up, series.Model, orbits);
        DataPoint[] Points(Func<Solution, double> height) =>
            Array.ConvertAll(orbits, orbit => new DataPoint(orbit.Parameters[across], Value(height, orbit)));
        return quantity.Lower is { } lower
            ? [.. Points(quantity.Upper), new(double.NaN, double.NaN), .. Points(lower)]
            : Points(quantity.Upper);
    }

    // Far out, the sum may leave the parameter values at which a kernel exists.
    private static double Value(Func<Solution, double> height, Orbit orbit) =>
        OrbitStarts.Attempt<double?>(() => height(orbit)) ?? double.NaN;
}
