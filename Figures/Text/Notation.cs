namespace ContinuationKit;

/// <summary>Sets names and short formulas as a paper would: tau1 becomes an italic τ with the subscript 1.</summary>
internal static class Notation
{
    private const string GreekLetters = "αβγδεζηθικλμνξπρστυφχψωελΓΔΘΛΞΠΣΦΨΩ";

    private const string GreekNames = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
        + "upsilon phi chi psi omega eps lam Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega";

    /// <summary>The symbol of a model's name. What follows an underscore, or else its last digits, is a subscript.</summary>
    public static Lettering Symbol(string name)
    {
        string[] parts = name.Split('_');
        if (parts.Any(part => part.Length == 0) || parts.Length > 1 && parts.All(part => IsWord(part)))
            return name;
        string stem = parts[0].TrimEnd("0123456789".ToCharArray());

        // One letter after a Greek name is a subscript too, as in taus or muN, unless the two may spell a word, as in pin.
        if (stem.Length > 2 && Greek(stem[..^1]) is not null
            && (char.IsAsciiLetterUpper(stem[^1]) || stem.Length > 4 || stem.StartsWith("tau", StringComparison.Ordinal)))
            stem = stem[..^1];
        if (stem.Length == 0)
            return name;
        var runs = new List<TextRun> { Word(stem, 0) };
        foreach (string index in parts.Skip(1).Prepend(parts[0][stem.Length..]).Where(index => index.Length > 0))
        {
            if (runs.Count > 1)
                runs.Add(new(",", Level: -1));
            runs.Add(Word(index, -1));
        }
        return new(runs);
    }

    /// <summary>Text in which what stands between two dollar signs is a formula. A lone one, or \$, is itself.</summary>
    public static Lettering Parse(string text)
    {
        var runs = new List<TextRun>();
        for (int at = 0; at < text.Length;)
        {
            int open = Dollar(text, at);
            int close = open < 0 ? -1 : Dollar(text, open + 1);
            runs.Add(new(text[at..(close < 0 ? text.Length : open)].Replace("\\$", "$", StringComparison.Ordinal)));
            if (close < 0)
                break;
            runs.AddRange(Formula(text[(open + 1)..close], 0));
            at = close + 1;
        }
        return new(runs);
    }

    /// <summary>10 to a power.</summary>
    public static Lettering PowerOfTen(int exponent) => new([new("10"), new(Minus(((double)exponent).Show()), Level: 1)]);

    /// <summary>A number in a legend, to four digits.</summary>
    public static Lettering Number(double value)
    {
        string[] parts = value.Show(4).Split('e');
        if (parts.Length == 1)
            return Minus(parts[0]);
        return Minus(parts[0] + "×") + PowerOfTen(int.Parse(parts[1], System.Globalization.CultureInfo.InvariantCulture));
    }

    /// <summary>The text with true minus signs for its hyphens.</summary>
    public static string Minus(string text) => text.Replace('-', '−');

    private static int Dollar(string text, int from)
    {
        int at = text.IndexOf('$', from);
        while (at > 0 && text[at - 1] == '\\')
            at = text.IndexOf('$', at + 1);
        return at;
    }

    private static List<TextRun> Formula(string text, int level)
    {
        var runs = new List<TextRun>();
        for (int at = 0, end; at < text.Length; at = end)
        {
            end = TokenEnd(text, at);
            if (level == 0 && text[at] is '_' or '^' && end < text.Length)
            {
                int close = text[end] == '{' ? text.IndexOf('}', end) : -1;
                end = close >= 0 ? close + 1 : TokenEnd(text, text[end] is '-' or '\\' && end + 1 < text.Length ? end + 1 : end);
                runs.AddRange(Formula(text[(at + 1)..end], text[at] == '_' ? -1 : 1));
            }
            else if (char.IsLetter(text[at]))
                runs.AddRange(level == 0 ? Symbol(text[at..end]).Runs : [Word(text[at..end], level)]);
            else if (text[at] is not ('\\' or '{' or '}'))
                runs.Add(new(Minus(text[at..end]), Level: level));
        }
        return runs;
    }

    // A token is a name, a number or one other character.
    private static int TokenEnd(string text, int at)
    {
        bool Continues(char next) =>
            char.IsLetter(text[at]) ? char.IsLetterOrDigit(next) : char.IsDigit(text[at]) && char.IsDigit(next);
        int end = at + (char.IsSurrogatePair(text, at) ? 2 : 1);
        while (end < text.Length && Continues(text[end]))
            end++;
        return end;
    }

    // One letter is a symbol, and italic unless it is a Greek capital. Several are a word, and upright.
    private static TextRun Word(string word, int level)
    {
        word = Greek(word) ?? word;
        return new(word, word.Length == 1 && char.IsLetter(word[0]) && word[0] is < 'Α' or (> 'Ω' and < '\u0530'), level);
    }

    private static bool IsWord(string part) => part.Length > 2 && Greek(part) is null && part.All(char.IsLetter);

    private static string? Greek(string name) =>
        Array.IndexOf(GreekNames.Split(' '), name) is >= 0 and int index ? GreekLetters[index..(index + 1)] : null;
}
