namespace ContinuationKit;

/// <summary>The command lines and the C# program that give what a page shows. Each step is written in both at once.</summary>
internal sealed class Recipe(Manuscript source)
{
    private readonly List<string> commands = [], statements = [];

    /// <summary>The text that both expect in <see cref="Manuscript.EditedPath"/>, if they do.</summary>
    private string? edited;

    /// <param name="name">Of the variable, and of the figure's file.</param>
    /// <param name="run">The run.</param>
    /// <param name="view">Its axes, each with its limits and its scale.</param>
    public void Add(string name, ShownRun run, Request view)
    {
        bool isChart = run.Ranges.Length > 1;
        var (model, options) = (ModelOf(run.Setting), OptionSpellings.Of(run.Options));
        var ranges = Array.ConvertAll(run.Ranges, range => Spelled.Of(
            "--vary", $"{range.Name}={Spelled.Number(range.From)}:{Spelled.Number(range.To)}",
            $"new({Spelled.Literal(range.Name)}, {Spelled.Number(range.From)}, {Spelled.Number(range.To)})"));
        var study = Spelled.List([.. ranges, Spelled.Initialiser("", options)]);
        var (x, y) = (view.Text("x"), view.Text("y"));
        Spelled[] axes = (x, y) == run.Atlas.Usual
            ? []
            : [Spelled.Of("--x", x, $"x: {Spelled.Literal(x)}"), Spelled.Of("--y", y, $"y: {Spelled.Literal(y)}")];
        var plot = Spelled.List([.. axes, Spelled.Initialiser("options: ", [Axis("X", view), Axis("Y", view)])]);
        Add(name, isChart ? "chart" : "diagram", isChart ? "Chart" : "Diagram", model, study, plot);
    }

    public void Add(string name, ShownCourse course) => Add(name, "simulate", "Simulate", ModelOf(course.Setting),
        Spelled.Of("--until", Spelled.Number(course.Until), $"until: {Spelled.Number(course.Until)}"), Spelled.List([]));

    public void Write(JsonWriter json)
    {
        json.Name("command").Value(string.Join('\n', commands));
        json.Name("program").Value(string.Join("\n\n", ["using ContinuationKit;", .. statements]));
        if (edited is null)
            return;
        json.Name("edited").Object(() =>
        {
            json.Name("path").Value(source.EditedPath);
            json.Name("name").Value(Path.GetFileName(source.EditedPath));
            json.Name("text").Value(edited);
        });
    }

    private static Spelled Axis(string axis, Request view)
    {
        string letter = axis.ToLowerInvariant();
        List<Spelled> members = view.Is($"log{axis}") ? [new([$"--log-{letter}"], "Log = true")] : [];
        if (view.Part($"limits{axis}") is { } limits)
        {
            var (low, high) = (Spelled.Number(limits.Number("low")), Spelled.Number(limits.Number("high")));
            members.Add(Spelled.Of($"--{letter}-range", $"{low}:{high}", $"Min = {low}, Max = {high}"));
        }
        return Spelled.Initialiser($"{axis} = ", members);
    }

    private static Spelled Assignments(string flag, string method, Assignment[] values) => new(
        values is [] ? [] : [flag, string.Join(',', values.Select(each => $"{each.Name}={Spelled.Number(each.Value)}"))],
        string.Concat(values.Select(each => $".{method}({Spelled.Literal(each.Name)}, {Spelled.Number(each.Value)})")));

    private void Add(string name, string command, string method, Spelled model, Spelled study, Spelled plot)
    {
        string[] words = ["ckit", command, .. model.Words, .. study.Words, .. plot.Words, "--out", $"{name}.svg"];
        commands.Add(string.Join(' ', words.Select(Shell.Word)));
        statements.Add($"""
            var {name} = {model.Code}
                .{method}({study.Code});
            Console.WriteLine({name}.Summary());
            {name}.Plot({plot.Code}).Save("{name}.svg");
            """);
    }

    private Spelled ModelOf(Setting setting)
    {
        bool isEdited = setting.Text != source.Text || source is { File: null, IsInCatalog: false };
        edited ??= isEdited ? setting.Text : null;
        string[] plugins = source.Catalog.Files;
        string catalog = "Catalog.BuiltIn" + string.Concat(plugins.Select(file => $".WithPlugin({Spelled.Literal(file)})"));
        string? path = isEdited ? source.EditedPath : source.File;
        var origin = path is null
            ? new Spelled([source.Name], $"{catalog}[{Spelled.Literal(source.Name)}]")
            : new([path.StartsWith('-') ? $"./{path}" : path],
                $"Model.Load({Spelled.Literal(path)}{(plugins is [] ? "" : $", {catalog}")})");
        var values = Assignments("--set", "With", setting.Values);
        var initials = Assignments("--init", "WithInitial", setting.Initials);
        return new(
            [.. origin.Words, .. plugins.SelectMany(file => new[] { "--plugin", file }), .. values.Words, .. initials.Words],
            origin.Code + values.Code + initials.Code
                + (setting.Values.Length > 0 && setting.Written.Populations.Count > 0 ? ".WithAgeElements()" : ""));
    }
}
