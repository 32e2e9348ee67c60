namespace ContinuationKit;

/// <summary>Several saved runs in one figure.</summary>
internal static class Comparisons
{
    public static ExitStatus Plot(Arguments arguments, Terminal terminal)
    {
        var paths = arguments.All(Flag.Out).ConvertAll(value => value.Text);
        if (paths.Count == 0 || !paths.TrueForAll(Figure.IsFigurePath)
            || Array.Exists([Flag.Json, .. Flag.OfAnswers], arguments.Has))
            throw new InputException(
                "runs under their names make only a figure. Give --out with an .svg, .pdf, .png or .tex file.");
        string[] names = Names(arguments, [.. arguments.Operands.Select(Drawing.NameOfFile)],
            [.. arguments.Operands.Select(Drawing.Verbatim)]);
        OutputFile.RequireWritable(paths);
        OutputFile.RequireNoInput(paths, [.. arguments.Operands, .. arguments.All(Flag.Plugin).Select(plugin => plugin.Text)]);
        var drawing = new Drawing(arguments, terminal);
        var catalog = arguments.Plugins();
        var runs =
            names.Zip(arguments.Operands, (name, file) => (Name: name, Run: SavedRun.Load<object>(file, catalog))).ToList();
        foreach (var (name, run) in runs)
            foreach (string warning in Result.Of(run).Summarise().Warnings)
                terminal.Tell($"warning: {name}: {warning}");
        paths.ForEach(drawing.Of(runs).Save);
        return ExitStatus.Done;
    }

    /// <summary>The names of --name; else the short ones, if they differ; else the full ones.</summary>
    public static string[] Names(Arguments arguments, string[] brief, IReadOnlyList<string> full) =>
        arguments.All(Flag.RunName) switch
        {
            [] => brief.Distinct().Count() == brief.Length ? brief : [.. full],
            var given when given.Count == brief.Length => [.. given.Select(value => value.Text)],
            var given => throw new InputException($"{Flag.RunName.Name} is given {given.Count} time(s), for {brief.Length}: "
                + $"{string.Join(", ", full)}. Give one for each, in that order."),
        };
}
