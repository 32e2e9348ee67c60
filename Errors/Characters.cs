using System.Globalization;
using System.Text;

namespace ContinuationKit;

/// <summary>Maps what word processors and PDF files put in a formula to what a keyboard would.</summary>
internal static class Characters
{
    /// <summary>Inside a word it marks a break. Elsewhere it is the unseen minus sign of some PDF files.</summary>
    public const char SoftHyphen = '\u00AD';

    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";

    /// <summary>The plain character that this one stands for.</summary>
    public static char Fold(char c) => c < 128 ? c : c switch
    {
        '−' or '‐' or '‑' or '‒' or '–' or '—' or '﹣' or '―' or '⁃' or '˗' or '➖' or '﹘' => '-',
        '﹢' or '➕' => '+',
        '×' or '✕' or '✖' or '⨯' or '⨉' or '∗' or '⁎' or '﹡' or '\u2062' => '*',
        _ when IsDot(c) => '*',
        '÷' or '∕' or '⁄' or '⧸' or '➗' => '/',
        '⩽' or '≦' => '≤',
        '⩾' or '≧' => '≥',
        '’' or '‘' or '′' or 'ʹ' or 'ʼ' or '´' or '‛' or '\u0384' => '\'',
        '“' or '”' or '„' or '‟' => '"',
        'ˆ' => '^',
        '\u00B5' => 'μ',
        '\u2126' => 'Ω',
        '\u2206' => 'Δ',
        'ϵ' => 'ε',
        'ϕ' => 'φ',
        'ϑ' => 'θ',
        'ϱ' => 'ρ',
        'ℎ' => 'h',
        >= '₀' and <= '₉' => (char)(c - '₀' + '0'),
        >= '！' and <= '～' => (char)(c - '！' + '!'),
        _ => char.IsWhiteSpace(c) ? ' ' : c,
    };

    public static string Fold(string text) => Ascii.IsValid(text) ? text : new(Array.ConvertAll(text.ToCharArray(), Fold));

    /// <summary>A dot at half height: a product, or an old decimal point.</summary>
    public static bool IsDot(char c) => c is '·' or '⋅' or '∙' or '•' or '‧' or '・' or '･' or '⸱' or '\u0387';

    /// <summary>The digit or sign that a superscript shows, else 0.</summary>
    public static char Lowered(char c) => c >= 128 && Superscripts.IndexOf(c) is >= 0 and var i ? "0123456789+-"[i] : '\0';

    /// <summary>Drops what has no width and no meaning, and sets an equation editor's bold and italic letters upright.</summary>
    public static string Visible(string line)
    {
        if (Ascii.IsValid(line))
            return line;
        const string latin = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
        const string greek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";
        var result = new StringBuilder();
        int next = 0;
        foreach (var rune in line.EnumerateRunes())
        {
            next += rune.Utf16SequenceLength;
            if (rune.Value is >= 0x1D400 and < 0x1D49C or >= 0x1D5A0 and < 0x1D6A4)
                result.Append(latin[(rune.Value - 0x1D400) % latin.Length]);
            else if (rune.Value is >= 0x1D6A8 and < 0x1D7CA)
                result.Append(greek[(rune.Value - 0x1D6A8) % greek.Length]);
            else if (rune.Value is >= 0x1D7CE and < 0x1D800)
                result.Append((char)('0' + (rune.Value - 0x1D7CE) % 10));
            else if (rune.Value == SoftHyphen && result.Length > 0 && char.IsLetter(result[^1]) && next < line.Length
                && char.IsLetter(line[next]))
                continue;
            else if (rune.Value is SoftHyphen or >= 0x2062 and <= 0x2064
                || Rune.GetUnicodeCategory(rune) != UnicodeCategory.Format)
                result.Append(rune.ToString());
        }
        return result.ToString();
    }

    /// <summary>As in xⁿ and eˣ. These are letters, and so part of a name.</summary>
    public static bool IsRaisedLetter(char c) =>
        c is 'ⁿ' or 'ⁱ' or >= 'ʰ' and <= 'ʸ' or >= 'ˡ' and <= 'ˣ' or >= 'ᴬ' and <= 'ᵡ' or >= 'ᶛ' and <= 'ᶿ';

    public static bool StartsName(char c) => char.IsLetter(c) || c == '_';

    public static bool ContinuesName(char c) =>
        StartsName(c) || char.IsAsciiDigit(c) || c >= 128 && char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark;

    /// <summary>A piece of input for a message: in quotes, short, and with no control characters.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(60).Select(c => char.IsControl(c) ? Escape(c) : c.ToString()))}"
        + (text.Length > 60 ? "…'" : "'");

    public static string OnOneLine(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || char.IsWhiteSpace(c) ? ' ' : c));

    public static string CodePoint(int c) => "U+" + c.ToString("X4", CultureInfo.InvariantCulture);

    public static string Escape(char c) => "\\u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture);
}
