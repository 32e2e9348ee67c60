using OxyPlot;

namespace ContinuationKit;

/// <summary>A series as a curve, in whatever the axes of a diagram or a chart measure.</summary>
internal static class SeriesScene
{
    private const int Steps = 60;

    /// <summary>What the series of an expansion are laid over: its branches, or only the axes if it has none.</summary>
    public static Scene Branches(Expansion expansion, Quantity? across, Quantity? quantity)
    {
        var diagram = expansion.Diagram;
        if (expansion.Ranges is [_, var second])
        {
            // The equilibria belong to one value of the second parameter, and the paths to others.
            var paths = diagram?.Branches.Where(branch => branch.Kind == BranchKind.FixedPeriod).ToArray();
            diagram = paths is [_, ..] ? new(expansion.Model, diagram!.Options, [.. expansion.Ranges], paths, []) : null;
            quantity ??= second.Name;
        }
        var scene = diagram is not null ? BranchScene.Of(diagram, quantity, across) : new(
            across?.For(expansion.Model, []).Axis ?? ParameterAxis.Of(expansion.Ranges[0]),
            (quantity?.For(expansion.Model, []) ?? Gauge.Usual(expansion.Model, [])).Axis);
        return expansion.Ranges.Count == 1 ? scene : scene with { X = scene.X with { Span = null } };
    }

    public static DataPoint[] Curve(Scene scene, OrbitSeries series, double until)
    {
        static Quantity? QuantityOf(SceneAxis axis) => axis.Meaning as Quantity ?? axis.Name;
        if (QuantityOf(scene.X) is not { } across || QuantityOf(scene.Y) is not { } up
            || scene.X.Meaning is null && !series.Model.Parameters.Contains(across.Text))
            throw new InputException("a series can be laid only over a diagram or a chart of its model.");

        // Without forcing, −ε gives the same orbits as ε. With it, ε is the parameter, whose range the frame shows.
        var (from, to) = series.Model.IsForced ? (-until, until) : (0, until);
        if (series.Model.IsForced && across.Text == series.Varied[0] && scene.X.Span is { } span)
            (from, to) = (Math.Clamp(span.Low, from, to), Math.Clamp(span.High, from, to));
        Orbit[] orbits = [.. Enumerable.Range(0, Steps + 1).Select(i => from + (to - from) * i / Steps)
            .Where(series.Exists).Select(series.At)];

        // Far out, the sum may leave the parameter values at which a kernel exists.
        var (x, y) = (across.For(series.Model, orbits), up.For(series.Model, orbits));
        Orbit[] valid =
            Array.FindAll(orbits, orbit => Failures.Attempt<double?>(() => x.Upper(orbit) + y.Upper(orbit)) is not null);
        DataPoint[][] places = Array.ConvertAll(valid, new Projection(x, y, valid).Places);
        return places is [[_, _], ..]
            ? [.. places.Select(at => at[0]), DataPoint.Undefined, .. places.Select(at => at[1])]
            : [.. places.Select(at => at[0])];
    }
}
