namespace ContinuationKit;

/// <summary>A name with the value that the reader gave it.</summary>
internal sealed record Assignment(string Name, double Value);

/// <summary>A model as a command line would state it: a text, and the values of --set and --init.</summary>
/// <param name="Text">The text.</param>
/// <param name="Written">The model of that text.</param>
/// <param name="Values">Of parameters.</param>
/// <param name="Initials">Of states.</param>
internal sealed record Setting(string Text, Model Written, Assignment[] Values, Assignment[] Initials)
{
    /// <summary>What makes a model differ from its text.</summary>
    public static Setting Of(Model model, Manuscript source)
    {
        var written = source.Original;
        var values = model.Parameters.Where(pair => pair.Value != written.Parameters[pair.Key]);
        var initials = model.Definition.States.Zip(written.Definition.States)
            .Where(pair => !Start(pair.First, model).Equals(Start(pair.Second, model)));
        return new(source.Text, written, [.. values.Select(pair => new Assignment(pair.Key, pair.Value))],
            [.. initials.Select(pair => new Assignment(pair.First.Name, Start(pair.First, model)))]);
    }

    /// <summary>The setting that a page asks for. A value lapses if the text has come to give another than it replaced.</summary>
    public Setting Edited(Request request, Manuscript source)
    {
        string text = request.OptionalText("text") ?? Text;
        var written = source.Read(text);
        var own = written.Parameters.ToDictionary();
        var values = request.List("values")
            .Where(each => own.TryGetValue(each.Text("name"), out double value) && value == each.Number("replaces"))
            .Select(each => new Assignment(each.Text("name"), each.Number("value")));
        static double? StartOf(string name, Model model) =>
            Array.Find(model.Definition.States, state => state.Name == name) is { } state ? Start(state, model) : null;
        return new(text, written, [.. values.Where(each => each.Value != own[each.Name])],
            Array.FindAll(Initials, each => StartOf(each.Name, written).Equals(StartOf(each.Name, Written))));
    }

    /// <summary>The same with more values, which replace those of the same names.</summary>
    public Setting With(Assignment[] values, Assignment[] initials) => this with
    {
        Values = [.. Values.ExceptBy(values.Select(each => each.Name), each => each.Name), .. values],
        Initials = [.. Initials.ExceptBy(initials.Select(each => each.Name), each => each.Name), .. initials],
    };

    /// <summary>The model, made by the same steps as the command takes, so that both give the same numbers.</summary>
    public Model Build()
    {
        var model = Values.Aggregate(Written, (each, value) => each.With(value.Name, value.Value));
        model = Initials.Aggregate(model, (each, value) => each.WithInitial(value.Name, value.Value));
        return Values.Length > 0 ? model.WithAgeElements() : model;
    }

    private static double Start(StateDefinition state, Model model) => state.InitialValue.Evaluate(model.P);
}
