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
        string stem = Stem(parts[0].TrimEnd("0123456789".ToCharArray()));
        if (stem.Length == 0)
            return name;
        var indices = parts.Skip(1).Prepend(parts[0][stem.Length..]).Where(index => index.Length > 0);
        var below = new Lettering(indices.SelectMany(index => new[] { Signs(","), Word(index) }).Skip(1));
        var head = Word(stem);
        return new([head.Text.Length > 1 ? head with { Mode = TextMode.Prose } : head, new TextScripts(below, "")]);
    }

    /// <summary>Text in which what stands between two dollar signs is a formula. A lone one, or \$, is itself.</summary>
    /// <exception cref="InputException">A formula cannot be set.</exception>
    public static Lettering Parse(string text)
    {
        var parts = new List<TextPart>();
        for (int at = 0; at < text.Length;)
        {
            int open = Dollar(text, "$", at);
            string fence = open >= 0 && text.AsSpan(open).StartsWith("$$") ? "$$" : "$";
            int close = open < 0 ? -1 : Dollar(text, fence, open + fence.Length);
            parts.Add(new TextRun(text[at..(close < 0 ? text.Length : open)].Replace("\\$", "$", StringComparison.Ordinal)));
            if (close < 0)
                break;
            parts.AddRange(MathReader.Read(text[(open + fence.Length)..close]).Parts);
            at = close + fence.Length;
        }
        return new(parts);
    }

    /// <summary>Upright mathematics: digits and signs.</summary>
    public static TextRun Signs(string text) => new(Minus(text), Mode: TextMode.Mathematics);

    /// <summary>10 to a power.</summary>
    public static Lettering PowerOfTen(int exponent) => new([Signs("10"), new TextScripts("", Signs(((double)exponent).Show()))]);

    /// <summary>A number in a legend, to four digits.</summary>
    public static Lettering Number(double value)
    {
        string[] parts = value.Show(4).Split('e');
        if (parts.Length == 1)
            return Signs(parts[0]);
        return Signs(parts[0] + "×") + PowerOfTen(int.Parse(parts[1], System.Globalization.CultureInfo.InvariantCulture));
    }

    /// <summary>The text with true minus signs for its hyphens.</summary>
    public static string Minus(string text) => text.Replace('-', '−');

    /// <summary>One letter is a symbol, and italic unless it is a Greek capital. Several are a word, and upright.</summary>
    public static TextFace FaceOf(string word) =>
        word.Length == 1 && char.IsLetter(word[0]) && word[0] is < 'Α' or (> 'Ω' and < '\u0530')
            ? TextFace.Italic
            : TextFace.Upright;

    /// <summary>
    /// Letters without the one that follows a Greek name as its subscript, as in taus or muN, unless the two may spell a word, as
    /// in pin.
    /// </summary>
    public static string Stem(string letters) => letters.Length > 2 && Greek(letters[..^1]) is not null
        && (char.IsAsciiLetterUpper(letters[^1]) || letters.Length > 4 || letters.StartsWith("tau", StringComparison.Ordinal))
            ? letters[..^1]
            : letters;

    /// <summary>The Greek letter of this name, or null.</summary>
    public static string? Greek(string name) =>
        Array.IndexOf(GreekNames.Split(' '), name) is >= 0 and int index ? GreekLetters[index..(index + 1)] : null;

    private static int Dollar(string text, string fence, int from)
    {
        int at = text.IndexOf(fence, from, StringComparison.Ordinal);
        while (at > 0 && text[at - 1] == '\\')
            at = text.IndexOf(fence, at + 1, StringComparison.Ordinal);
        return at;
    }

    private static TextRun Word(string word)
    {
        word = Greek(word) ?? word;
        return new(word, FaceOf(word), TextMode.Mathematics);
    }

    private static bool IsWord(string part) => part.Length > 2 && Greek(part) is null && part.All(char.IsLetter);
}
