using System.Globalization;
using System.Text;

namespace ContinuationKit;

/// <summary>
/// Writes lettering for LaTeX. Nothing that a user typed is copied as code: each character is escaped or looked up, and each
/// command is written anew from the part that it was read into.
/// </summary>
internal sealed class TexLettering
{
    /// <summary>Sets a character that LaTeX may not know: as itself if the paper can, and else as its number.</summary>
    public const string CharacterMacro = """
        \def\ckchar#1#2{\ifdefined\Umathchar \iffontchar\font"#1 #2\else[U+#1]\fi
          \else\ifcsname u8:\detokenize{#2}\endcsname
            {\def\old{OT1}\edef\now{\csname f@encoding\endcsname}\ifx\now\old\fontencoding{T1}\selectfont\fi#2}%
          \else[U+#1]\fi\fi}
        """;

    // A longer line could be wider than TeX's largest length.
    private const int MostCharacters = 2500;

    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", RaisedAs = "0123456789+-n";
    private const string Lowered = "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", LoweredAs = "0123456789+-aehijklmnoprstuvx";

    // The signs from À to ž that TeX's first encoding lacks.
    private const string Rare = "ÐÞðþ×÷ĄąĐđĘęĦħĮįıĸĿŀŉŊŋŦŧŲų";

    private readonly StringBuilder code = new();
    private readonly bool isInner;
    private bool isOpen;
    private string last = "";

    private TexLettering(Lettering text, bool isInner)
    {
        this.isInner = isInner;
        foreach (var part in text.Parts)
            Add(part);
        AddProse("");
    }

    /// <exception cref="InputException">It is too long for TeX.</exception>
    public static string Of(Lettering text) => text.ToString() is { Length: > MostCharacters } whole
        ? throw new InputException(
            $"the label '{whole[..30]}…' has {whole.Length} characters. The limit in TeX is {MostCharacters}.")
        : new TexLettering(text, isInner: false).code.ToString();

    /// <summary>The packages that this code needs for its mathematics.</summary>
    public static IEnumerable<string> Packages(string code)
    {
        bool Uses(params string[] commands) => commands.Any(command => code.Contains("\\" + command, StringComparison.Ordinal));
        if (Uses("text{", "boldsymbol", "dfrac", "operatorname"))
            yield return "amsmath";
        if (Uses("mathbb", "mathfrak", "square", "lozenge", "leqslant", "geqslant", "lesssim", "gtrsim"))
            yield return "amssymb";
    }

    private static string Inner(Lettering text) => new TexLettering(text, isInner: true).code.ToString();

    // A sign that TeX has only in mathematics, or null.
    private static string? Sign(string sign) => sign switch
    {
        "−" => "-",
        "∗" => "*",
        "′" => "'",
        "°" => @"^{\circ}",
        "\u00B5" => @"\mu",
        "\u2126" => @"\Omega",
        "⋅" => @"\cdot",
        "√" => @"\surd",
        "$" => @"\$",
        [<= '~'] => null,
        [var one] when Raised.Contains(one) => $"^{{{RaisedAs[Raised.IndexOf(one)]}}}",
        [var one] when Lowered.Contains(one) => $"_{{{LoweredAs[Lowered.IndexOf(one)]}}}",
        _ => MathSigns.CommandOf(sign),
    };

    // An empty group after a sign keeps it from joining the next, as two hyphens would.
    private static string Escaped(Rune rune, char next) => rune.Value switch
    {
        '#' or '%' or '&' or '_' => $"\\{rune}",
        '{' or '}' => $"$\\{rune}$",
        '\\' => @"$\backslash$",
        '<' or '>' or '|' => $"${rune}$",
        '^' or '~' => $"\\{rune}{{}}",
        '"' => @"\texttt{\char34}",
        '`' => @"\`{}",
        '-' or '\'' or ',' or '–' when next == rune.Value || next == '-' && rune.Value == '–' => $"{rune}{{}}",
        ' ' when next == ' ' => @"\ ",
        0xA0 => "~",
        <= '~' or '–' or '—' or '‘' or '’' or '“' or '”' => $"{rune}",
        >= 'À' and <= 'ž' when !Rare.Contains((char)rune.Value) => $"{rune}",
        _ => $"\\ckchar{{{rune.Value.ToString("X4", CultureInfo.InvariantCulture)}}}{{{rune}}}",
    };

    private static string Bracket(string sign) =>
        sign == "" ? "." : "()[]|/".Contains(sign, StringComparison.Ordinal) ? sign : MathSigns.CommandOf(sign) + " ";

    private void Add(TextPart part)
    {
        if (part is TextRun { Mode: TextMode.Mathematics } signs)
            AddSigns(signs);
        else if (part is TextRun { Mode: TextMode.Prose, Face: TextFace.Upright } words && !isInner)
            AddWords(words.Text);
        else if (part is TextRun { Mode: TextMode.Prose } other)
            AddMath($"\\text{{{(other.Italic ? @"\itshape " : other.Bold ? @"\bfseries " : "")}{Of(other.Text)}}}");
        else
            AddMath(part switch
            {
                TextRun { Text: var name } => MathSigns.IsFunction(name) ? $"\\{name}"
                    : $"\\operatorname{{{(name.All(char.IsAsciiLetter) ? name : Inner(name))}}}",
                TextGap(var width) => "\\" + width switch
                {
                    < 0 => "!",
                    3 => ",",
                    4 => ":",
                    5 => ";",
                    6 => " ",
                    18 => "quad",
                    _ => "qquad",
                },
                TextScripts(var below, var above) =>
                    (below.IsEmpty ? "" : $"_{{{Inner(below)}}}") + (above.IsEmpty ? "" : $"^{{{Inner(above)}}}"),
                TextFraction(var above, var below, var isLarge) =>
                    $"\\{(isLarge ? "d" : "")}frac{{{Inner(above)}}}{{{Inner(below)}}}",
                TextRoot(var body, var degree) => $"\\sqrt{(degree.IsEmpty ? "" : $"[{{{Inner(degree)}}}]")}{{{Inner(body)}}}",
                TextAccent(var body, var accent) => $"\\{accent.Command}{{{Inner(body)}}}",
                TextFence(var open, var body, var close) => $"\\left{Bracket(open)}{Inner(body)}\\right{Bracket(close)}",
                _ => throw new System.Diagnostics.UnreachableException(),
            });
    }

    private void AddWords(string text)
    {
        int at = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            at += rune.Utf16SequenceLength;
            if (Sign($"{rune}") is { } sign)
                AddMath(sign);
            else
                AddProse(Escaped(rune, at < text.Length ? text[at] : '\0'));
        }
    }

    private void AddSigns(TextRun run)
    {
        string text = run.Text;
        string? alphabet = run.Italic ? null : run.Bold ? "mathbf" : (run.Face & TextFace.Sans) != 0 ? "mathsf" : "mathrm";
        for (int at = 0, end; at < text.Length; at = end)
        {
            end = at + (char.IsSurrogatePair(text, at) ? 2 : 1);
            while (char.IsAsciiLetter(text[at]) && end < text.Length && char.IsAsciiLetter(text[end]))
                end++;
            string piece = text[at..end];
            bool isWord = char.IsAsciiLetter(piece[0]);

            // Between digits, a comma is no punctuation.
            bool groups = piece == "," && !isInner && at > 0 && char.IsAsciiDigit(text[at - 1])
                && end < text.Length && char.IsAsciiDigit(text[end]);
            string sign = groups ? "{,}"
                : isWord && alphabet is not null ? $"\\{alphabet}{{{piece}}}"
                : isWord || " 0123456789+-*=()[]/|<>,.;:!?".Contains(piece[0]) ? piece
                : Sign(piece) ?? MathSigns.CommandOf(piece) ?? $"\\text{{{(run.Italic ? @"\itshape " : "")}{Of(piece)}}}";
            AddMath(run.Bold && !(isWord && alphabet is not null) && sign != "'" ? $"\\boldsymbol{{{sign}}}" : sign);
        }
    }

    private void AddMath(string piece)
    {
        if (!isInner && !isOpen)
            code.Append('$');

        // TeX allows a symbol one script of each kind, and takes primes for its superscript.
        if (piece[0] is '_' or '^' or '\'' && (last is ['_' or '^', ..] || last == "'" && piece.Contains('^')))
            code.Append("{}");
        else if (last is ['\\', ..] && char.IsAsciiLetter(last[^1]) && char.IsAsciiLetter(piece[0]))
            code.Append(' ');
        code.Append(piece);
        (isOpen, last) = (true, piece == " " && last is ['_' or '^' or '\'', ..] ? last : piece);
    }

    private void AddProse(string piece)
    {
        code.Append(isOpen && !isInner ? "$" : "").Append(piece);
        (isOpen, last) = (false, "");
    }
}
