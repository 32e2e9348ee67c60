namespace ContinuationKit;

/// <summary>The files and the text that a command was asked for. Making one checks them, before any time is spent.</summary>
internal sealed class Outputs
{
    private readonly Terminal terminal;
    private readonly bool isJson;
    private readonly List<string> data = [], figures = [];
    private readonly Drawing? drawing;

    public Outputs(Arguments arguments, Terminal terminal)
    {
        (this.terminal, isJson) = (terminal, arguments.Has(Flag.Json));
        foreach (var value in arguments.All(Flag.Out))
        {
            bool isData = Path.GetExtension(value.Text).ToUpperInvariant() is ".JSON" or ".CSV";
            if (!isData && !Figure.IsFigurePath(value.Text))
                throw value.Fault("the extension must be .json, .csv, .svg, .pdf or .png.");
            RequireWritable(value);
            (isData ? data : figures).Add(value.Text);
        }
        if (figures.Count > 0)
            drawing = new(arguments);
        else if (Array.Find(Flag.OfFigure, arguments.Has) is { } idle)
            throw new InputException(
                $"{idle.Name} shapes a figure, and none is asked for. Add --out with an .svg, .pdf or .png file.");
    }

    /// <summary>Writes the files and prints the summary. One output that fails does not stop the others.</summary>
    public ExitStatus Deliver(Result result, TimeSpan elapsed)
    {
        var status = ExitStatus.Done;
        void Attempt(Action write)
        {
            try
            {
                write();
            }
            catch (Exception fault)
            {
                status = (ExitStatus)Math.Max((int)status, (int)CommandLine.Report(fault, terminal));
            }
        }

        foreach (string path in data)
            Attempt(() => result.Save(path));
        Attempt(() => Print(result, elapsed));
        if (drawing is not null)
            Attempt(() =>
            {
                var figure = drawing.Of(result.Value);
                foreach (string path in figures)
                    Attempt(() => figure.Save(path));
            });

        string? failure = terminal.Interruption.IsCancellationRequested
            ? "interrupted: the result is incomplete."
            : result.Failure;
        if (failure is null)
            return status;
        terminal.Tell($"error: {failure}");
        return ExitStatus.Failed;
    }

    private void Print(Result result, TimeSpan elapsed)
    {
        var summary = result.Summarise();
        terminal.Print(isJson ? summary.ToJson(elapsed) : summary.ToString());
        if (!isJson)
            foreach (string warning in summary.Warnings.Where(warning => warning != result.Failure))
                terminal.Tell($"warning: {warning}");
    }

    // Missing folders are made on saving, so the nearest one that exists must take a new file.
    private static void RequireWritable(FlagValue value)
    {
        try
        {
            string path = Path.GetFullPath(value.Text), folder = path;
            if (Directory.Exists(path))
                throw value.Fault("this is a folder. Name a file.");
            if (File.Exists(path) && new FileInfo(path).IsReadOnly)
                throw value.Fault("the file is read-only.");
            do
                folder = Path.GetDirectoryName(folder) ?? throw value.Fault("there is no such drive.");
            while (!Path.Exists(folder));
            if (!Directory.Exists(folder))
                throw value.Fault($"'{folder}' is a file, not a folder.");
            File.Create(Path.Combine(folder, $".{Path.GetRandomFileName()}.part"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw value.Fault($"cannot be written. {fault.Message}");
        }
    }
}
