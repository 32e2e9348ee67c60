namespace ContinuationKit;

/// <summary>What every saved run begins with: the format, its version, the kind of result, and the model.</summary>
internal static class RunFile
{
    public const int Version = 1;

    private const string Format = "ContinuationKit";

    public static void Write(string path, string kind, Model model, Action<JsonWriter> content) =>
        AtomicFile.WriteText(path, text => Write(text, kind, model, content));

    /// <summary>Why the runs of a model would not load, or null if they do. Written out, its text may be past a limit.</summary>
    public static string? Obstacle(Model model)
    {
        try
        {
            TextModel.CheckSaved(model.ToSavedText(), model.Name);
            return null;
        }
        catch (InputException fault)
        {
            return $"a saved run holds its model as text, with all tables and sums written out, and there {fault.Cause}";
        }
    }

    /// <summary>The items of a file that is a saved run, of a version that this program knows.</summary>
    public static JsonItem Read(string path)
    {
        var run = JsonFile.Read(path);
        if (run.Optional("format")?.Is(Format) != true)
            throw new InputException(
                $"{path}: this JSON is not a saved run. One is written by --out FILE.json (not by --json), or by Save.");
        int version = run["version"].Integer(1);
        if (version > Version)
            throw new InputException(
                $"{path}: this run was saved in version {version} of the format, by a newer program. " +
                $"ContinuationKit {SavedRun.ProgramVersion} reads version {Version}: update it.");
        return run;
    }

    public static Model ReadModel(JsonItem run, Catalog? catalog)
    {
        var item = run["model"];
        string name = item["name"].Text, text = string.Join('\n', item["text"].Texts);
        var model = item["text"].Checked(() => Model.ParseSaved(text, name, catalog));
        return WithSavedValues(run, (PluginModel.Restore(model, catalog) ?? model).From(catalog?.Files ?? []));
    }

    /// <summary>The model with the run's parameter values, if the run's lists are laid out as the model's are.</summary>
    public static Model WithSavedValues(JsonItem run, Model model)
    {
        var item = run["model"];
        var (values, names) = (item["parameters"].Members, model.Parameters.Names);
        if (values.Count != names.Count || !names.All(values.ContainsKey))
            throw item["parameters"].Fault("differs from the model's text");
        if (!item["variables"].Texts.SequenceEqual(model.Variables))
            throw item["variables"].Fault("differs from the model's text");
        if (item["unknowns"].Integer(0) != model.Equations.Size)
            throw item["unknowns"].Fault("differs from the model's text");
        return ModelAtNamed(item["parameters"], model);
    }

    /// <summary>The model at saved parameter values that stand by their names.</summary>
    public static Model ModelAtNamed(JsonItem values, Model model) =>
        ModelAt(values, model, [.. model.Parameters.Names.Select(name => values[name].Finite)]);

    /// <summary>The model at a saved list of parameter values.</summary>
    public static Model ModelAt(JsonItem list, Model model) => ModelAt(list, model, list.FiniteNumbers(model.P.Length));

    // A map refuses some values, such as a negative lag.
    private static Model ModelAt(JsonItem source, Model model, double[] p) => source.Checked(() => model.At(p));

    private static void Write(TextWriter text, string kind, Model model, Action<JsonWriter> content)
    {
        var json = new JsonWriter(text);
        json.Object(() =>
        {
            json.Name("format").Value(Format);
            json.Name("version").Value(Version);
            json.Name("program").Value(SavedRun.ProgramVersion);
            json.Name("kind").Value(kind);
            json.Name("model").Object(() => Write(json, model), lines: true);
            content(json);
        }, lines: true);
        text.WriteLine();
    }

    private static void Write(JsonWriter json, Model model)
    {
        json.Name("name").Value(model.Name);
        json.Name("text").List(model.ToSavedText().TrimEnd().Split('\n'), json.Value, lines: true);
        json.Name("parameters").Value(model.Parameters);
        json.Name("variables").List(model.Variables, json.Value);
        json.Name("unknowns").Value(model.Equations.Size);
    }
}
