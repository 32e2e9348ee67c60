namespace ContinuationKit;

/// <summary>What the first word of a line makes of it.</summary>
internal enum Keyword
{
    Unknown, Parameter, Initial, Number, Aux, Solve, Nonnegative, Angle, Population, Trait, Forcing, Set, Boundary, Only, Done,
}

/// <summary>The keywords, with the short forms that XPPAUT's files use. XPPAUT itself reads only one or two letters.</summary>
internal static class Keywords
{
    public static Keyword Find(string text)
    {
        string word = text.ToLowerInvariant();
        return word switch
        {
            "nonnegative" => Keyword.Nonnegative,
            "angle" => Keyword.Angle,
            "population" => Keyword.Population,
            "trait" => Keyword.Trait,
            "forcing" => Keyword.Forcing,
            _ when Shortens(word, "parameters") || word is "params" or "pars" or "parm" or "parms" => Keyword.Parameter,
            _ when Shortens(word, "initial") || word is "inits" or "initials" or "int" or "ic" or "ics" => Keyword.Initial,
            _ when Shortens(word, "numbers") || word is "nums" => Keyword.Number,
            _ when Shortens(word, "auxiliary") => Keyword.Aux,
            _ when Shortens(word, "bdry") || Shortens(word, "bndry") || Shortens(word, "boundary") => Keyword.Boundary,
            _ when Shortens(word, "solve", 2) => Keyword.Solve,
            "bc" or "bcs" or "bdy" or "boundry" => Keyword.Boundary,
            "se" or "set" => Keyword.Set,
            "on" or "onl" or "only" => Keyword.Only,
            _ when Shortens(word, "done") => Keyword.Done,
            _ => Keyword.Unknown,
        };
    }

    /// <summary>The keyword for which XPPAUT takes any other word before name=value, or null.</summary>
    public static string? ByFirstLetters(string word) => word.ToLowerInvariant() switch
    {
        ['p', ..] => "par",
        ['i', ..] => "init",
        ['n', ..] => "number",
        ['a', 'u', ..] => "aux",
        _ => null,
    };

    /// <summary>Whether a word is no keyword, here or in XPPAUT, and no slip for one.</summary>
    /// <param name="text">The first word of a line.</param>
    /// <param name="assigns">Whether the line holds '='. Without one, it declares nothing that could be missed unseen.</param>
    public static bool IsForeign(string text, bool assigns)
    {
        string word = text.ToLowerInvariant();
        bool hasLettersOfKeyword = word is ['d' or 'g', ..] or ['m', 'a', ..] || assigns && (ByFirstLetters(word) is not null
            || word is ['v' or 'w' or 'o', ..] or ['s', 'o' or 'p', ..] or ['t', 'a', ..] or ['e', 'x', ..]);
        return Find(word) == Keyword.Unknown && Lacked(word) is null && !hasLettersOfKeyword
            && Spelling.Suggest(word, ["nonnegative", "population", "forcing"]) == "";
    }

    /// <summary>Names the part of XPPAUT that we lack, if the word is one.</summary>
    public static InputException Refusal(Token keyword)
    {
        string word = keyword.Text.ToLowerInvariant();
        return Shortens(word, "volterra")
                ? keyword.Error("XPPAUT's Volterra equations are not supported: their integrals start at t = 0. Use conv(K, …).")
            : Lacked(word) is { } part ? keyword.Unsupported(part)
            : keyword.Error($"unknown keyword {keyword}."
                + Spelling.Suggest(word,
                    ["par", "init", "number", "aux", "solve", "nonnegative", "angle", "population", "trait", "forcing", "done"])
                + " An equation reads x' = …, and a comment starts with '#'.");
    }

    private static string? Lacked(string word) =>
        Shortens(word, "volterra") ? "Volterra equations"
        : Shortens(word, "wiener") || word is "weiner" ? "Wiener processes (noise)"
        : Shortens(word, "markov") ? "Markov processes (noise)"
        : Shortens(word, "global") ? "events ('global')"
        : Shortens(word, "table") || word is "tabular" ? "tables of functions ('table')"
        : Shortens(word, "special", 2) ? "array operations ('special')"
        : Shortens(word, "export") ? "calls of C libraries ('export')"
        : Shortens(word, "options") ? "files of options ('option')"
        : null;

    private static bool Shortens(string word, string full, int least = 1) =>
        word.Length >= least && full.StartsWith(word, StringComparison.Ordinal);
}
