using System.Diagnostics;
using Newtonsoft.Json;

namespace ContinuationKit;

/// <summary>The files and the text that a command was asked for. Making one checks them, before any time is spent.</summary>
internal sealed class Outputs
{
    private readonly Terminal terminal;
    private readonly bool isJson;
    private readonly List<string> paths = [];
    private readonly Destinations destinations;
    private readonly Drawing? drawing;
    private readonly PageFlags? page;
    private readonly Questions questions;

    public Outputs(Arguments arguments, Terminal terminal)
    {
        (this.terminal, isJson, destinations) = (terminal, arguments.Has(Flag.Json), new(paths));
        questions = new(arguments);
        foreach (var value in arguments.All(Flag.Out))
        {
            if (Path.GetExtension(value.Text).ToUpperInvariant() is not (".JSON" or ".CSV" or ".HTML")
                && !Figure.IsFigurePath(value.Text))
                throw value.Fault("the extension must be .json, .csv, .html, .svg, .pdf, .png or .tex.");
            paths.Add(value.Text);
        }
        if (isJson || paths.Exists(Destinations.IsJson))
            new Thread(WarmUpJson) { IsBackground = true }.Start();
        OutputFile.RequireWritable(paths);
        RequireFigureFor(arguments, paths);
        if (paths.Exists(Pages.IsPagePath))
            page = new(arguments, isAlone: !paths.Exists(Figure.IsFigurePath));
        if (paths.Exists(Figure.IsFigurePath))
            drawing = new(arguments, terminal);
    }

    /// <summary>Saves an unfinished result to each saved run among the outputs. Null if there is none.</summary>
    public Action<object>? Checkpoint => paths.Exists(Destinations.IsJson) ? SaveUnfinished : null;

    /// <summary>Refuses a flag that shapes a figure, if none is among these files.</summary>
    public static void RequireFigureFor(Arguments arguments, List<string> paths)
    {
        var flags = paths.Exists(Pages.IsPagePath) ? Flag.OfFigure.Except(PageFlags.Taken) : Flag.OfFigure;
        if (!paths.Exists(Figure.IsFigurePath) && flags.FirstOrDefault(arguments.Has) is { } idle)
            throw new InputException(
                $"{idle.Name} shapes a figure, and none is asked for. Add --out with an .svg, .pdf, .png or .tex file.");
    }

    /// <summary>Refuses an output that would replace one of these files.</summary>
    public void Spare(IEnumerable<string> inputs) => OutputFile.RequireNoInput(paths, inputs);

    /// <summary>A run that is carried on may be replaced by a saved run, and by no other kind of output.</summary>
    /// <param name="file">Where it was read from.</param>
    /// <param name="isKept">Whether it is unfinished, and every state of this run will hold all of it.</param>
    public void Resume(string file, bool isKept)
    {
        OutputFile.RequireNoInput(paths.FindAll(path => !Destinations.IsJson(path)), [file]);
        foreach (string path in paths.Where(path => isKept && OutputFile.AreSame(path, file)))
            destinations.Claim(path);
    }

    /// <summary>Refuses an output that no such result can have.</summary>
    public void Check(Prospect prospect)
    {
        if (paths.Exists(Destinations.IsJson))
            SavedRun.RequireLoadable(prospect.Model);
        page?.Check(prospect);
        drawing?.Rehearse(prospect, paths.Where(Figure.IsFigurePath));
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

        string[] places = destinations.Of(result);
        void Write(bool figures, Action<string> save)
        {
            foreach (var (path, place) in paths.Zip(places))
                if (Figure.IsFigurePath(path) == figures)
                    Attempt(() =>
                    {
                        save(place);

                        // A script must not take the old file for its own result, so this counts as a failure.
                        if (place != path)
                            throw new IOException($"{path} was kept, since this run is unfinished. It is saved as {place}.");
                        destinations.Release(path);
                    });
        }

        Write(figures: false, path => (Pages.IsPagePath(path) ? page!.Saver(result) : result.Save)(path));
        Attempt(() => Print(result, elapsed));
        if (drawing is not null)
            Attempt(() => Write(figures: true, drawing.Of(result.Value).Save));
        if (result.Failure is null)
            return status;
        terminal.Tell($"error: {result.Failure}");
        return ExitStatus.Failed;
    }

    private void SaveUnfinished(object value)
    {
        foreach (string place in destinations.OfCheckpoint())
            Result.Of(value).Save(place);
    }

    // The writer takes 10 ms to load, which another core can spend during the computation.
    private static void WarmUpJson()
    {
        using var json = new JsonTextWriter(TextWriter.Null);
        json.WriteStartObject();
        json.WritePropertyName("name");
        json.WriteValue(0.5);
    }

    private void Print(Result result, TimeSpan elapsed)
    {
        var summary = result.Summarise();
        long start = Stopwatch.GetTimestamp();
        summary = questions.Answer(result, summary, terminal.Interruption);
        terminal.Print(isJson ? summary.ToJson(elapsed + Stopwatch.GetElapsedTime(start)) : summary.ToString());
        if (!isJson)
            terminal.Warn(summary.Warnings.Where(warning => warning != result.Failure));
    }
}
