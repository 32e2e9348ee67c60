namespace ContinuationKit;

/// <summary>What the first word of a line makes of it.</summary>
internal enum Keyword { Unknown, Parameter, Initial, Number, Aux, Nonnegative, Population, Forcing, Set, Boundary, Only, Done }

/// <summary>The keywords, with the short forms that XPPAUT's files use. XPPAUT itself reads only one or two letters.</summary>
internal static class Keywords
{
    public static Keyword Find(string text)
    {
        string word = text.ToLowerInvariant();
        return word switch
        {
            "nonnegative" => Keyword.Nonnegative,
            "population" => Keyword.Population,
            "forcing" => Keyword.Forcing,
            _ when Shortens(word, "parameters") || word is "params" or "pars" or "parm" or "parms" => Keyword.Parameter,
            _ when Shortens(word, "initial") || word is "inits" or "initials" or "int" or "ic" or "ics" => Keyword.Initial,
            _ when Shortens(word, "numbers") || word is "nums" => Keyword.Number,
            _ when Shortens(word, "auxiliary") => Keyword.Aux,
            _ when Shortens(word, "bdry") || Shortens(word, "bndry") || Shortens(word, "boundary") => Keyword.Boundary,
            "bc" or "bcs" or "bdy" => Keyword.Boundary,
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

    /// <summary>Names the part of XPPAUT that we lack, if the word is one.</summary>
    public static InputException Refusal(Token keyword)
    {
        string word = keyword.Text.ToLowerInvariant();
        return Shortens(word, "volterra")
                ? keyword.Error("XPPAUT's Volterra equations are not supported: their integrals start at t = 0. Use conv(K, …).")
            : Shortens(word, "wiener") ? keyword.Unsupported("Wiener processes (noise)")
            : Shortens(word, "markov") ? keyword.Unsupported("Markov processes (noise)")
            : Shortens(word, "global") ? keyword.Unsupported("events ('global')")
            : Shortens(word, "table") || word is "tabular" ? keyword.Unsupported("tables of functions ('table')")
            : Shortens(word, "special", 2) ? keyword.Unsupported("array operations ('special')")
            : Shortens(word, "solve", 2) ? keyword.Unsupported("algebraic equations ('solve')")
            : Shortens(word, "export") ? keyword.Unsupported("calls of C libraries ('export')")
            : Shortens(word, "options") ? keyword.Unsupported("files of options ('option')")
            : keyword.Error($"unknown keyword {keyword}."
                + Spelling.Suggest(word, ["par", "init", "number", "aux", "nonnegative", "population", "forcing", "done"])
                + " An equation reads x' = …, and a comment starts with '#'.");
    }

    private static bool Shortens(string word, string full, int least = 1) =>
        word.Length >= least && full.StartsWith(word, StringComparison.Ordinal);
}
