namespace ContinuationKit;

/// <summary>All that decides the result of a sweep.</summary>
internal sealed record SweepPlan(Model Model, ParameterRange Range, ParameterValues[] Grid, DiagramOptions Options)
{
    public const int MostPoints = 100_000;

    /// <summary>The number of points of the grid.</summary>
    public int Count => Grid.Aggregate(1, (count, axis) => count * axis.Values.Count);

    /// <summary>The plan with the model's own spelling of its names, or the error that it deserves.</summary>
    public SweepPlan Checked()
    {
        Options.Check();
        var range = ParameterRange.Check(Model, Range)[0];
        var grid = Array.ConvertAll(
            Grid, axis => new ParameterValues(Model.Parameters.Names[Model.ParameterIndex(axis.Name)], [.. axis.Values]));
        if (grid.Length == 0)
            throw new InputException("a sweep needs at least one parameter to go over.");
        var taken = new HashSet<string> { range.Name };
        long count = 1;
        foreach (var (name, values) in grid)
        {
            if (!taken.Add(name))
                throw new InputException($"'{name}' is named twice in the sweep. Vary one parameter, and go over others.");
            if (values.Count == 0 || !values.All(double.IsFinite))
                throw new InputException($"the sweep needs finite values of '{name}'.");
            if ((count *= values.Count) > MostPoints)
                throw new InputException(
                    $"the grid has more than the limit of {MostPoints} points. Split it into several sweeps.");
        }
        return this with { Range = range, Grid = grid };
    }

    public NamedValues ValuesAt(int point)
    {
        double[] values = new double[Grid.Length];
        for (int k = Grid.Length - 1; k >= 0; point /= Grid[k--].Values.Count)
            values[k] = Grid[k].Values[point % Grid[k].Values.Count];
        return new(Array.ConvertAll(Grid, axis => axis.Name), values);
    }

    public Model ModelAt(int point) => ValuesAt(point).Aggregate(Model, (model, value) => model.With(value.Key, value.Value));

    public SweepRun Pending(int point) => new(ValuesAt(point), SweepStatus.Pending);

    public SweepRun Failed(int point, string error) => new(ValuesAt(point), SweepStatus.Failed) { Error = error };
}
