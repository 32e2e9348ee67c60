using System.Globalization;

namespace ContinuationKit;

/// <summary>The texts and numbers of a style.</summary>
internal static class StyleText
{
    private const int Longest = 500;

    private const string UsualName = "<name>";

    /// <summary>Also the curly ones of a word processor.</summary>
    public static bool IsQuote(char c) => c is '"' or '\'' or '“' or '‘' or '„';

    /// <summary>The index after the quote that closes the one at an index. A backslash is itself, as TeX needs it.</summary>
    public static int QuoteEnd(string text, int open)
    {
        char[] marks = text[open] switch { '“' or '„' => ['”', '“', '"'], '‘' => ['’'], var same => [same] };
        int close = text.IndexOfAny(marks, open + 1);
        return close >= 0 ? close + 1 : throw new InputException("a quote is not closed.");
    }

    public static Lettering Lettering(string text) => text.Length <= Longest
        ? Notation.Parse(text)
        : throw new InputException($"a text may have up to {Longest} characters, and this has {text.Length}.");

    /// <summary>The lines of a text, which end at a line break or at two backslashes, outside its mathematics.</summary>
    public static List<Lettering> Lines(string text)
    {
        Lettering(text.Replace(@"\\", "  ", StringComparison.Ordinal));
        var (lines, start) = (new List<Lettering>(), 0);
        for (int at = 0; at <= text.Length; at++)
            if (at == text.Length || (text[at] == '\n' || text.AsSpan(at).StartsWith(@"\\")) && !IsMathematics(text, at))
            {
                lines.Add(Lettering(text[start..at].Trim()));
                at += at < text.Length && text[at] == '\\' ? 1 : 0;
                start = at + 1;
            }
        return lines;
    }

    /// <summary>What makes a name in the legend from the usual one. The result is null if it is empty.</summary>
    public static Func<Lettering?, Lettering?> Renaming(string? name)
    {
        if (name is null)
            return usual => usual;
        Lettering(name);
        var parts = Array.ConvertAll(name.Split(UsualName), Lettering);
        return usual => parts.Aggregate((sum, part) => sum + (usual ?? "") + part) is { IsEmpty: false } whole ? whole : null;
    }

    /// <summary>Whether an index lies between dollar signs.</summary>
    public static bool IsMathematics(string text, int at)
    {
        int Dollars(string part) => part.Replace(@"\$", "", StringComparison.Ordinal).Count(c => c == '$');
        return Dollars(text[..at]) % 2 == 1 && Dollars(text[at..]) > 0;
    }

    public static double? Number(string text) =>
        double.TryParse(Characters.Fold(text), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value) ? value : null;

    /// <summary>The value, if it is left out or lies between two limits.</summary>
    public static double? Within(double? value, double least, double most, string what) =>
        value is not { } given || given >= least && given <= most
            ? value
            : throw new InputException($"{what} cannot be {given.Show()}. Give {least.Show()} to {most.Show()}.");

    /// <summary>The items of a list, between commas or blanks, and perhaps in brackets.</summary>
    public static string[] Items(string text) =>
        text.Trim().TrimStart('(').TrimEnd(')').Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
}
