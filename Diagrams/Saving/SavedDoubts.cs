namespace ContinuationKit;

/// <summary>The doubts of a result in JSON: their messages as "warnings", and all of each as "doubts".</summary>
internal static class SavedDoubts
{
    public static void Write(JsonWriter json, IReadOnlyList<Doubt> doubts, bool lines = true)
    {
        json.Name("warnings").List(Doubt.Messages(doubts), json.Value, lines);
        json.Name("doubts").List(doubts, doubt => Write(json, doubt), lines);
    }

    public static void Write(JsonWriter json, Doubt doubt) => json.Object(() =>
    {
        json.Name("kind").Value(doubt.Kind.Word());
        json.Name("message").Value(doubt.Message);
        json.Name("parameters").Value(doubt.Parameters);
    });

    /// <summary>From the object that holds the two lists. Version 0.1.0 wrote the messages alone.</summary>
    public static Doubt[] Read(JsonItem holder)
    {
        string[] warnings = holder["warnings"].Texts;
        return holder.Optional("doubts") is { } doubts
            ? Array.ConvertAll(doubts.Items, ReadOne)
            : Array.ConvertAll(warnings, message => new Doubt(DoubtKind.Other, message));
    }

    public static Doubt ReadOne(JsonItem item) =>
        new(item["kind"].Member<DoubtKind>(), item["message"].Text, item["parameters"].NamedNumbers);
}
