namespace ContinuationKit;

/// <summary>Gathers the places where a text could mean something else, each with the reading that it was given.</summary>
internal sealed class Ambiguities
{
    // The saved text of a model is unambiguous, so it holds the doubts about the author's text as comments of this form.
    private const string SavedMark = "#! ", SavedNote = "#: ";

    private readonly Dictionary<SourcePlace, string> readings = [], notes = [];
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

    /// <summary>Keeps a place that has one meaning here, and another in XPPAUT.</summary>
    public void Note(SourcePlace place, string difference)
    {
        if (notes.Count <= Limits.Ambiguities)
            notes.TryAdd(place, notes.Count < Limits.Ambiguities ? difference : "XPPAUT reads more places otherwise.");
    }

    /// <summary>The notes on places that have no warning.</summary>
    public string[] ToNotes() => notes.Count == 0 ? [] :
    [
        .. notes.Keys.Where(place => !readings.ContainsKey(place)).OrderBy(place => place.Line).ThenBy(place => place.Column)
            .Select(place => $"{place}: {notes[place]}"),
    ];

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

    public static string AsComments(ModelDefinition definition) =>
        string.Concat(definition.Doubts.Select(doubt => $"{SavedMark}{Characters.OnOneLine(doubt.Message)}\n"))
        + string.Concat(definition.Notes.Select(note => $"{SavedNote}{Characters.OnOneLine(note)}\n"));

    /// <summary>The definition with the doubts and the notes that its saved text records, and no others.</summary>
    public static ModelDefinition WithComments(ModelDefinition definition, TextFile saved) => definition with
    {
        Doubts = [.. Marked(saved, SavedMark).Select(message => new Doubt(DoubtKind.Ambiguous, message))],
        Notes = [.. Marked(saved, SavedNote)],
    };

    private static IEnumerable<string> Marked(TextFile saved, string mark) => saved.Lines()
        .Where(line => line.StartsWith(mark, StringComparison.Ordinal)).Select(line => Characters.OnOneLine(line[mark.Length..]));
}
