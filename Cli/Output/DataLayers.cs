namespace ContinuationKit;

/// <summary>The tables of --data. Making one reads them, before any time is spent.</summary>
internal sealed class DataLayers
{
    private readonly List<(Observations Table, string Name)> layers = [];

    public DataLayers(Arguments arguments, Terminal terminal)
    {
        var (files, columns, names) = (arguments.All(Flag.Data), arguments.All(Flag.Columns), arguments.All(Flag.DataName));
        void RequireOneEach(List<FlagValue> given)
        {
            if (given.Count > 0 && given.Count != files.Count)
                throw new InputException($"give one {given[0].Flag.Name} for each {Flag.Data.Name}, in the same order.");
        }

        bool sharesColumns = columns.Count == 1 && files.Count > 0;
        if (!sharesColumns)
            RequireOneEach(columns);
        RequireOneEach(names);
        foreach (var (i, file) in files.Index())
        {
            var table = Observations.Load(file.Text, (columns.ElementAtOrDefault(i) ?? columns.FirstOrDefault())?.Text);
            layers.Add((table, names.ElementAtOrDefault(i)?.Text ?? LegendNames.OfFile(file.Text)));
            terminal.Warn(table.Warnings);
        }
        OutputFile.RequireNoInput(arguments.Texts(Flag.Out), files.Select(file => file.Text));
    }

    public Figure Over(Figure figure) => layers.Aggregate(figure, (under, layer) => under.WithData(layer.Table, layer.Name));
}
