namespace ContinuationKit;

/// <summary>Conditions that must all hold, such as "unstable orbits" or "fold branch 2".</summary>
internal sealed record Choice(string Text)
{
    public IReadOnlyList<string> Words { get; init; } = [];

    public int? Branch { get; init; }

    public int? Run { get; init; }

    /// <summary>The label of a point, or the number of a region.</summary>
    public string? Label { get; init; }

    /// <summary>The ways in which a name that was given in quotes may stand in the figure.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>Whether it means something of one figure, and not a kind.</summary>
    public bool IsParticular => (Branch ?? Run) is not null || Label is not null || Names.Count > 0;

    public bool Matches(Subject subject, Lettering?[] names) =>
        (Branch is not { } branch || subject.Branches.Contains(branch)) && (Run is null || Run == subject.Run)
        && (Label is null || Label.Equals(subject.Label, StringComparison.OrdinalIgnoreCase))
        && (Words.Count == 0 || !Words.Except(subject.Kind.Split(' ')).Any())
        && (Names.Count == 0 || names.Select(name => name?.ToString()).Append(subject.Label).Intersect(Names).Any());
}

/// <summary>Which lines, points or regions a rule is for: those of any of its choices, which stand between commas.</summary>
internal sealed class Selector
{
    private const int MostChoices = 100;

    private readonly string[] kinds;

    private Selector(string noun, string[] kinds, string text)
    {
        (Noun, this.kinds) = (noun, kinds);
        List<List<string>> groups = [[]];
        foreach (string token in Tokens(text))
            if (token == ",")
                groups.Add([]);
            else
                groups[^1].Add(token);
        if (groups.Exists(group => group.Count == 0))
            throw new InputException($"say which {noun}s are meant{(groups.Count > 1 ? " at each comma" : "")}. {Remedy}");
        if (groups.Count > MostChoices)
            throw new InputException($"a rule may list up to {MostChoices} {noun}s.");
        Choices = groups.ConvertAll(Read);
    }

    public string Noun { get; }

    public IReadOnlyList<Choice> Choices { get; }

    private string Remedy => Noun switch
    {
        "line" => "Give all, a kind such as unstable orbits, branch 2, run 2, or a name from the legend in quotes.",
        "point" => "Give all, a kind such as subcritical hopf, a label such as H1, or a name from the legend in quotes.",
        _ => "Give all, a number from the key, or a name from the key in quotes.",
    };

    public static Selector OfLines(string text) => new("line",
    [
        .. Enum.GetValues<BranchKind>().Select(kind => kind.Word()),
        "stable", "unstable", "unresolved", "supercritical", "subcritical", "pale", "overlay", "data",
    ], text);

    public static Selector OfPoints(string text) => new("point",
    [
        .. Enum.GetValues<PointType>().Select(type => type.Word()), .. Enum.GetValues<Criticality>().Select(kind => kind.Word()),
        "equilibrium", "orbit", "stable", "unstable", "critical", "unresolved", "data", "cloud",
    ], text);

    public static Selector OfRegions(string text) => new("region", [], text);

    /// <summary>Whether a word has the form of a special point's label.</summary>
    public static bool IsLabel(string word) => word.TrimEnd("0123456789".ToCharArray()) is var stem && stem != word
        && Array.Exists(Enum.GetValues<PointType>(),
            type => stem.Equals(SpecialPoint.StemOf(type), StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<string> Tokens(string text)
    {
        for (int at = 0, end; at < text.Length; at = end)
        {
            end = StyleText.IsQuote(text[at]) ? StyleText.QuoteEnd(text, at) : at + 1;
            if (char.IsWhiteSpace(text[at]))
                continue;
            if (text[at] != ',' && !StyleText.IsQuote(text[at]))
                while (end < text.Length && text[end] != ',' && !char.IsWhiteSpace(text[end]))
                    end++;
            yield return text[at..end];
        }
    }

    private Choice Read(List<string> tokens)
    {
        var choice = new Choice(string.Join(' ', tokens));
        InputException Twice() => new($"no {Noun} can be {Characters.Quote(choice.Text)} at once. Put commas between them.");
        for (int i = 0; i < tokens.Count; i++)
        {
            string word = tokens[i].ToLowerInvariant();
            if (StyleText.IsQuote(word[0]))
                choice = choice with { Names = choice.Names.Count == 0 ? Spellings(tokens[i][1..^1]) : throw Twice() };
            else if (word is "branch" or "run" && Noun != "region" && Ordinal(tokens.ElementAtOrDefault(i + 1)) is { } number)
            {
                choice = (word == "run" ? choice.Run : choice.Branch) is not null ? throw Twice()
                    : word == "run" ? choice with { Run = number }
                    : choice with { Branch = number };
                i++;
            }
            else if (Noun == "point" && IsLabel(word) || Noun == "region" && Ordinal(word) is not null)
                choice = choice with { Label = choice.Label is null ? word : throw Twice() };
            else if (word != "all")
                choice = choice with { Words = [.. choice.Words, Kind(word)] };
        }
        return choice.Words.Distinct().CountBy(Aspect).Any(aspect => aspect.Value > 1) ? throw Twice() : choice;
    }

    // Words of one aspect exclude each other.
    private int Aspect(string word) => word switch
    {
        "stable" or "unstable" or "unresolved" or "critical" or "supercritical" or "subcritical" or "degenerate" => 1,
        "pale" => 2,
        "equilibrium" or "orbit" when Noun == "point" => 3,
        _ => 0,
    };

    private string Kind(string word)
    {
        if (word == "run" || word == "branch" && Noun == "line")
            throw new InputException($"give the number of the {word}, from 1, as in '{word} 2'.");
        string[] forms =
            [word == "equilibria" ? "equilibrium" : word, word.TrimEnd('s'), $"{word.TrimEnd('s')}-curve", $"{word}-curve"];
        return Array.Find(forms, kinds.Contains) ?? throw InputException.Unknown(
            $"kind of {Noun}", word, kinds.Select(kind => kind.Replace("-curve", "", StringComparison.Ordinal)), Remedy);
    }

    private static int? Ordinal(string? word) => word is { Length: > 0 and < 7 } && word.All(char.IsAsciiDigit)
        && int.Parse(word, System.Globalization.CultureInfo.InvariantCulture) is > 0 and var number ? number : null;

    // A variable is called by its name in the model, and drawn as a symbol.
    private static string[] Spellings(string name) =>
        [name, StyleText.Lettering(name).ToString(), Notation.Symbol(name).ToString()];
}
