namespace ContinuationKit;

/// <summary>A saved run as the operand of diagram or chart, which then finishes or extends it.</summary>
internal static class Resumption
{
    /// <summary>The run, or null if the operand is a model. It must vary so many parameters.</summary>
    public static Diagram? Load(Arguments arguments, int parameters)
    {
        string path = arguments.Operand;
        if (!IsSavedRun(arguments))
            return null;
        if (Array.Find([Flag.Set, Flag.Init], arguments.Has) is { } change)
            throw new InputException(
                $"{change.Name} would make {path} a run of another model. Start a new run from the model's file.");
        var saved = SavedRun.Load<object>(path, arguments.Plugins()) as Diagram
            ?? throw new InputException($"{path}: only a diagram or a chart can be finished. 'ckit plot' draws any run.");
        string other = parameters == 1 ? "chart" : "diagram";
        return saved.Ranges.Count == parameters
            ? saved
            : throw new InputException($"{path}: this run is a {other}. Use 'ckit {other}'.");
    }

    /// <summary>Whether the operand is a saved run, and not a model.</summary>
    public static bool IsSavedRun(Arguments arguments) =>
        Destinations.IsJson(arguments.Operand) && !IsModelText(arguments.Operand, arguments);

    /// <summary>Whether a flag may change the saved branches, so that they are computed again.</summary>
    public static bool StartsAnew(Arguments arguments) =>
        Array.Exists([Flag.Vary, Flag.At, Flag.Tolerance, Flag.MaxStep, Flag.Method, Flag.Tongues, Flag.Turns], arguments.Has);

    // A model's file may have any name.
    private static bool IsModelText(string path, Arguments arguments)
    {
        if (!File.Exists(path))
            return false;
        using (var text = new StreamReader(path))
        {
            int first;
            while (char.IsWhiteSpace((char)(first = text.Read())))
                continue;
            if (first is '{' or '/' or 0 or -1)
                return false;
        }
        try
        {
            return Model.Load(path, arguments.Plugins()) is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
