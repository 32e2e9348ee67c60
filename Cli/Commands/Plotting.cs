using System.Diagnostics;

namespace ContinuationKit;

/// <summary>The command that draws a saved run again, or several in one figure.</summary>
internal static class Plotting
{
    public static ExitStatus Run(Arguments arguments, Terminal terminal)
    {
        if (arguments.Operands.Count > 1 || arguments.Has(Flag.RunName))
            return Together(arguments, terminal);
        var outputs = new Outputs(arguments, terminal);
        outputs.Spare([arguments.Operand, .. arguments.Texts(Flag.Plugin)]);
        long start = Stopwatch.GetTimestamp();
        var result = Result.Of(SavedRun.Load<object>(arguments.Operand, arguments.Plugins()));

        // Drawing a run that ended early is no failure.
        return outputs.Deliver(result with { Failure = null }, Stopwatch.GetElapsedTime(start));
    }

    private static ExitStatus Together(Arguments arguments, Terminal terminal)
    {
        var paths = arguments.Texts(Flag.Out);
        if (paths.Count == 0 || !paths.TrueForAll(Figure.IsFigurePath)
            || Array.Exists([Flag.Json, .. Flag.OfAnswers], arguments.Has))
            throw new InputException(
                "runs under their names make only a figure. Give --out with an .svg, .pdf, .png or .tex file.");
        string[] names = LegendNames.Of(arguments, [.. arguments.Operands.Select(LegendNames.OfFile)],
            [.. arguments.Operands.Select(LegendNames.Verbatim)]);
        OutputFile.RequireWritable(paths);
        OutputFile.RequireNoInput(paths, [.. arguments.Operands, .. arguments.Texts(Flag.Plugin)]);
        var drawing = new Drawing(arguments, terminal);
        var catalog = arguments.Plugins();
        var runs =
            names.Zip(arguments.Operands, (name, file) => (Name: name, Run: SavedRun.Load<object>(file, catalog))).ToList();
        foreach (var (name, run) in runs)
            terminal.Warn(Result.Of(run).Summarise().Warnings, $"{name}: ");
        paths.ForEach(drawing.Of(runs).Save);
        return ExitStatus.Done;
    }
}
