namespace ContinuationKit;

/// <summary>Gathers the places where a text could mean something else, each with the reading that it was given.</summary>
internal sealed class Ambiguities
{
    // The saved text of a model is unambiguous, so it holds the doubts about the author's text as comments of this form.
    private const string SavedMark = "#! ";

    private readonly Dictionary<SourcePlace, string> readings = [];
    private SourcePlace? firstUnlisted;

    /// <summary>Keeps one reading for a place, since a function or an array is read many times.</summary>
    public void Add(SourcePlace place, string reading)
    {
        if (readings.Count < Limits.Ambiguities)
            readings.TryAdd(place, reading);
        else if (!readings.ContainsKey(place))
            firstUnlisted ??= place;
    }

    public void Add(Token token, string reading) => Add(token.Place, reading);

    public Doubt[] ToDoubts()
    {
        if (readings.Count == 0)
            return [];
        var doubts = readings.Keys.OrderBy(place => place.Line).ThenBy(place => place.Column)
            .Select(place => At(place, readings[place]));
        return firstUnlisted is null
            ? [.. doubts]
            : [.. doubts, At(firstUnlisted, $"more places are ambiguous, as this one is. Only {readings.Count} are listed.")];
    }

    public static Doubt At(SourcePlace place, string reading) => new(DoubtKind.Ambiguous, $"{place}: {reading}");

    public static string AsComments(Doubt[] doubts) =>
        string.Concat(doubts.Select(doubt => $"{SavedMark}{Characters.OnOneLine(doubt.Message)}\n"));

    public static Doubt[] FromComments(TextFile saved) =>
    [
        .. saved.Lines().Where(line => line.StartsWith(SavedMark, StringComparison.Ordinal))
            .Select(line => new Doubt(DoubtKind.Ambiguous, Characters.OnOneLine(line[SavedMark.Length..]))),
    ];
}
