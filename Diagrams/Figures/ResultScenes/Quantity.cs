namespace ContinuationKit;

/// <summary>What the vertical axis of a branch diagram measures.</summary>
/// <param name="Axis">Its name and title.</param>
/// <param name="Upper">Its value at a solution, or its largest one on an orbit. NaN where it has none.</param>
/// <param name="Lower">Its least value on an orbit, if both extremes are drawn.</param>
internal sealed record Quantity(SceneAxis Axis, Func<Solution, double> Upper, Func<Solution, double>? Lower = null)
{
    private static readonly string[] Statistics = ["min", "max", "mean", "amplitude"];

    /// <summary>The variable whose largest value it shows, if it does.</summary>
    public int? PeaksOf { get; init; }

    /// <summary>The quantity of a name; without one, the first variable that varies.</summary>
    public static Quantity Of(string? name, Model model, IReadOnlyList<Solution> points)
    {
        if (name is null)
            return Variable(Enumerable.Range(0, model.Variables.Count).FirstOrDefault(i => Varies(i, points)), model, points);

        // The model's own names come first, so that it may have a state called norm.
        string[] coefficients = [.. points.SelectMany(point => point.Coefficients.Names).Distinct()];
        string[] names = [.. model.Variables.Union(model.Parameters.Names).Union(["norm", "period", .. coefficients])];
        name = name.Trim();
        if (name.Split('(', ')') is [var statistic, var argument, ""]
            && Spelling.IndexOf(Statistics, statistic.Trim()) is >= 0 and int which)
            return Statistic(Statistics[which], model.VariableIndex(argument.Trim()), model, points);
        if (Spelling.IndexOf(model.Variables, name) is >= 0 and int loose && !names.Contains(name))
            return Variable(loose, model, points);
        int index = Spelling.Require(names, name, "quantity");
        name = names[index];
        if (index < model.Variables.Count)
            return Variable(index, model, points);
        if (model.Parameters.Names.Contains(name))
            return new(SceneAxis.Of(name), point => point.Parameters[name]);
        return name switch
        {
            "norm" => new(SceneAxis.Of(name) with { Size = Size(0, model, points) }, point => point.Norm),
            "period" => new(SceneAxis.Of(name), point => point is Orbit { IsLoop: false } orbit ? orbit.Period : double.NaN),
            _ => new(SceneAxis.Of(name), point => point.Coefficients.Contains(name) ? point.Coefficients[name] : double.NaN),
        };
    }

    private static Quantity Variable(int i, Model model, IReadOnlyList<Solution> points) =>
        new(SceneAxis.Of(model.Variables[i]) with { Size = Size(i, model, points) }, point => point.Max[i], point => point.Min[i])
        {
            PeaksOf = i,
        };

    private static Quantity Statistic(string statistic, int i, Model model, IReadOnlyList<Solution> points)
    {
        var title = (statistic == "amplitude" ? "amplitude of " : statistic + " ") + Notation.Symbol(model.Variables[i]);
        return new(new(title) { Name = $"{statistic}({model.Variables[i]})", Size = Size(i, model, points) }, statistic switch
        {
            "min" => point => point.Min[i],
            "max" => point => point.Max[i],
            "mean" => point => point.Mean[i],
            _ => point => (point.Max[i] - point.Min[i]) / 2,
        })
        {
            PeaksOf = statistic == "max" ? i : null,
        };
    }

    private static bool Varies(int i, IReadOnlyList<Solution> points) =>
        Extent.Of(points.SelectMany(point => new[] { point.Min[i], point.Max[i] })) is { } extent
        && extent.Length > Math.Max(1e-9 * Size(i, points[0].Model, points), 1e-7 * Math.Abs(extent.High));

    // A state that is 0 in truth comes out as rounding errors of its scale. An aux quantity has no known scale.
    private static double Size(int i, Model model, IReadOnlyList<Solution> points) =>
        i < model.Definition.States.Length && points.Count > 0 ? points.Max(point => point.Scales[i]) : 0;
}
