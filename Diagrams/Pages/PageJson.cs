using OxyPlot;

namespace ContinuationKit;

/// <summary>The small parts of the JSON that a page reads.</summary>
internal static class PageJson
{
    /// <summary>One object, on one line.</summary>
    public static string Object(Action<JsonWriter> members) => JsonWriter.Text(json => json.Object(() => members(json)));

    public static void Texts(this JsonWriter json, IEnumerable<string> texts) => json.List(texts, json.Value);

    /// <summary>A list of objects.</summary>
    public static void Objects<T>(this JsonWriter json, IEnumerable<T> items, Action<T> members) where T : class =>
        json.List(items, item => json.Object(() => members(item)));

    /// <summary>The members x and y. The script takes whatever is no number for a gap.</summary>
    public static void Points(this JsonWriter json, IReadOnlyList<DataPoint> points)
    {
        json.Name("x").Value([.. points.Select(point => point.X)]);
        json.Name("y").Value([.. points.Select(point => point.Y)]);
    }

    /// <summary>The members that say in words what a result comes to.</summary>
    public static void Words(this JsonWriter json, Summary summary)
    {
        json.Name("summary").Value(summary.ToString());
        json.Name("doubts").Texts(summary.Warnings);
        json.Name("notes").Texts(summary.Notes);
    }

    public static void Colour(this JsonWriter json, OxyColor colour) =>
        json.Value(FormattableString.Invariant($"rgba({colour.R},{colour.G},{colour.B},{colour.A / 255.0:0.##})"));

    /// <summary>As runs of plain text, each with its style, so that no markup passes from a model to the page.</summary>
    public static void Lettering(this JsonWriter json, Lettering? lettering) => json.Objects(Runs(lettering ?? "", 0), run =>
    {
        json.Name("text").Value(run.Text);
        json.Name("italic").Value(run.IsItalic);
        json.Name("level").Value(run.Level);
    });

    // A line of plotly.js has scripts, and nothing else stacked. So a fraction gets a slash, and a root gets brackets.
    private static IEnumerable<Run> Runs(Lettering lettering, int level)
    {
        Run Sign(string text) => new(text, false, level);
        IEnumerable<Run> Operand(Lettering body) =>
            body.Bracketed() == body.ToString() ? Runs(body, level) : [Sign("("), .. Runs(body, level), Sign(")")];
        return lettering.Parts.SelectMany(part => part switch
        {
            TextScripts scripts => [.. Runs(scripts.Below, -1), .. Runs(scripts.Above, 1)],
            TextFence fence => [Sign(fence.Open), .. Runs(fence.Body, level), Sign(fence.Close)],
            TextFraction fraction => [.. Operand(fraction.Above), Sign("/"), .. Operand(fraction.Below)],
            TextRoot root => [.. Runs(root.Degree, 1), Sign("√"), .. Operand(root.Body)],
            _ => new Run[] { new(part.ToString(), part is TextRun { Italic: true }, level) },
        });
    }

    /// <summary>The level is −1 in a subscript and 1 in a superscript.</summary>
    private sealed record Run(string Text, bool IsItalic, int Level);
}
