using System.Numerics;

namespace ContinuationKit;

/// <summary>
/// The content of a page that has no program behind it, and so must hold all that it can show. Budgets keep it small enough to
/// send. They count characters and points, not time, so the same run gives the same page.
/// </summary>
internal static class SavedPage
{
    // In characters of JSON, which packing shrinks to about two fifths. Special points may take the larger budget.
    private const int OfViews = 900_000, OfStations = 1_300_000, OfSpecialPoints = 10_000_000;

    // A view reads every point of the run, and all views together read about so many.
    private const int MostReadings = 200_000, LeastViews = 6, MostViews = 150;

    // Of solutions between the special points, and of solutions with their costly pictures.
    private const int MostStations = 500, MostCostly = 12;

    // The most characters of the table, of the summary and of the model's text.
    private const int MostText = 20_000_000;

    /// <summary>A diagram or a chart, which opens on these axes.</summary>
    public static string Of(Diagram diagram, string? x, string? y, string? title) => PageJson.Object(json =>
    {
        var omissions = new List<string>();
        var all = Station.Of(diagram);
        var held = Held(diagram, all, omissions);
        var atlas = new Atlas(diagram, [.. held.Keys.Select(i => all[i])]);
        json.Name("run").Object(() => atlas.Write(json));
        json.Name("views").List(Views(atlas, x, y, omissions), json.Raw);
        json.Name("stations").List(held.Values, json.Raw);
        Common(json, title, diagram.Model, diagram.Summary(), text => CsvTables.Write(text, diagram), omissions);
    });

    /// <summary>Any other result: the panels of its usual figure, or its portraits.</summary>
    public static string Of(Model model, Summary summary, Action<TextWriter> table, IEnumerable<Portrait> portraits) =>
        PageJson.Object(json =>
        {
            json.Name("run").Object(() => json.Words(summary));
            json.Name("portraits").Objects(portraits, portrait => portrait.Write(json, Grain.Usual));
            Common(json, null, model, summary, table, []);
        });

    private static void Common(
        JsonWriter json, string? title, Model model, Summary summary, Action<TextWriter> table, List<string> omissions)
    {
        void Text(string member, string what, Action<TextWriter> write)
        {
            if (CappedText.Of(write, MostText) is { } text)
                json.Name(member).Value(text);
            else
                omissions.Add($"The page leaves out {what}, which has more than {MostText / 1_000_000} million characters.");
        }

        json.Name("name").Value(model.Name);
        json.Name("title").Lettering(title is null ? model.Name : Notation.Parse(title));
        Text("text", "the model's text", text => text.Write(model.ToText()));
        Text("table", "the table", table);
        Text("json", "the summary as JSON", text => text.Write(summary.ToJson()));
        json.Name("omissions").Texts(omissions);
    }

    // First the special points. Then the others in the order of their reversed bits, in which any first part is spread evenly.
    private static SortedDictionary<int, string> Held(Diagram diagram, List<Station> all, List<string> omissions)
    {
        var held = new SortedDictionary<int, string>();
        var order = Enumerable.Range(0, all.Count).OrderBy(i => all[i].Special is null).ThenBy(Reversed);
        int size = 0, costly = 0, regular = 0;
        foreach (int i in order)
        {
            bool isSpecial = all[i].Special is not null;
            if (isSpecial ? size > OfSpecialPoints : size > OfStations || ++regular > MostStations)
                break;
            var portraits = Portraits.Of(all[i].Solution, null);
            if (portraits.Exists(portrait => portrait.IsCostly) && ++costly > MostCostly)
                portraits.RemoveAll(portrait => portrait.IsCostly);
            held[i] = PageJson.Object(json =>
            {
                all[i].Write(json, diagram, portraits, Grain.Coarse);
                if (isSpecial && CappedText.Of(all[i].WriteTable, OfStations) is { } table
                    && size + table.Length < OfStations / 2)
                    json.Name("table").Value(table);
            });
            size += held[i].Length;
        }
        if (held.Count < all.Count)
            omissions.Add($"{held.Count} of the run's {all.Count} points can be chosen. The lines are drawn through all.");
        if (costly > MostCostly)
            omissions.Add($"Densities over age and traits are shown at {MostCostly} of the {costly} orbits that can be chosen.");
        return held;
    }

    private static uint Reversed(int index)
    {
        uint reversed = 0;
        for (uint rest = (uint)index; rest != 0; rest &= rest - 1)
            reversed |= 1u << (31 - BitOperations.TrailingZeroCount(rest));
        return reversed;
    }

    // First all against the varied parameters, and then the other pairs, the more usual first.
    private static List<string> Views(Atlas atlas, string? x, string? y, List<string> omissions)
    {
        var first = (X: x?.Trim() ?? atlas.Usual.X, Y: y?.Trim() ?? atlas.Usual.Y);
        string[] quantities = [.. new[] { first.X, first.Y }.Union(atlas.Quantities)];
        bool IsParameter(string across) => across == first.X || atlas.Diagram.Ranges.Any(range => range.Name == across);
        var pairs = new Queue<(string X, string Y)>(
            from across in quantities.Index()
            from up in quantities.Index()
            where across.Index != up.Index && (across.Item, up.Item) != first
            orderby !IsParameter(across.Item), Math.Max(across.Index, up.Index)
            select (across.Item, up.Item));
        int points = atlas.Diagram.Branches.Sum(branch => branch.Points.Count);
        List<string> views = [atlas.View(first.X, first.Y, Grain.Fine)];
        int tries = Math.Clamp(MostReadings / points, LeastViews, MostViews);
        while (--tries > 0 && views.Sum(view => view.Length) < OfViews && pairs.TryDequeue(out var pair))
            if (atlas.TryView(pair.X, pair.Y, IsParameter(pair.X) ? Grain.Fine : Grain.Usual, out _) is { } view)
                views.Add(view);
        if (pairs.Count > 0)
            omissions.Add($"The page holds {views.Count} pairs of axes, and leaves out {pairs.Count}.");
        return views;
    }
}
