using System.Text;

namespace ContinuationKit;

/// <summary>One line of a figure's text, with its mathematics. Two are equal if they are set alike.</summary>
internal sealed record Lettering
{
    /// <summary>The height of digits and capitals, as a share of the font size.</summary>
    public const double CapHeight = 0.73;

    // Hundredths of the font size, from the blank to the tilde. They bound the usual sans-serif fonts from above, so one layout
    // holds in every format and viewer, and needs no font.
    private static ReadOnlySpan<byte> Widths =>
    [
        32, 40, 46, 84, 64, 95, 78, 27, 39, 39, 50, 84, 32, 36, 32, 34, 64, 64, 64, 64, 64, 64, 64, 64,
        64, 64, 34, 34, 84, 84, 84, 56, 102, 68, 69, 72, 77, 67, 61, 78, 75, 29, 50, 67, 56, 86, 75, 79,
        67, 79, 72, 67, 61, 73, 68, 99, 69, 67, 69, 39, 34, 39, 84, 56, 50, 61, 63, 55, 63, 62, 35, 63,
        63, 28, 28, 58, 28, 97, 63, 61, 63, 63, 41, 52, 39, 63, 59, 82, 59, 59, 52, 64, 34, 64, 84,
    ];

    // How far a line may reach above and below its baseline in the usual room: as far as plain scripts do.
    private const double UsualHeight = 0.96, UsualDepth = 0.37;

    private Typesetting? setting;

    public Lettering(IEnumerable<TextPart> parts)
    {
        var joined = new List<TextPart>();
        foreach (var part in parts)
            switch (joined.Count > 0 ? joined[^1] : null, part)
            {
                case (_, TextRun { Text: "" } or TextScripts { Below.IsEmpty: true, Above.IsEmpty: true }):
                    break;
                case (TextRun before, TextRun run)
                    when before.Face == run.Face && before.Mode == run.Mode && run.Mode != TextMode.Operator:
                    joined[^1] = run with { Text = before.Text + Printable(run.Text) };
                    break;
                case (TextScripts { Above.IsEmpty: true } before, TextScripts { Below.IsEmpty: true } scripts):
                    joined[^1] = before with { Above = scripts.Above };
                    break;
                default:
                    joined.Add(part is TextRun alone ? alone with { Text = Printable(alone.Text) } : part);
                    break;
            }
        Parts = joined;
    }

    public IReadOnlyList<TextPart> Parts { get; }

    public bool IsEmpty => Parts.Count == 0;

    /// <summary>Its parts in their places, by the upper bounds of their widths.</summary>
    public Typesetting Setting => setting ??= new(this, Width);

    /// <summary>Upright text, taken as it stands.</summary>
    public static implicit operator Lettering(string text) => new([new TextRun(text)]);

    public static implicit operator Lettering(TextPart part) => new([part]);

    public static Lettering operator +(Lettering left, Lettering right) => new([.. left.Parts, .. right.Parts]);

    /// <summary>The items, between commas.</summary>
    public static Lettering List(IEnumerable<Lettering> items) =>
        new(items.SelectMany(item => item.Parts.Prepend(new TextRun(", "))).Skip(1));

    /// <summary>How far it reaches below the baseline.</summary>
    public double Depth(double size) => size * Setting.Depth;

    /// <summary>How much more room it needs above the baseline than a usual line, as a fraction does.</summary>
    public double Headroom(double size) => Setting.Height > UsualHeight ? size * (Setting.Height - CapHeight) : 0;

    /// <summary>The same, above and below together.</summary>
    public double Excess(double size) => Headroom(size) + size * Math.Max(Setting.Depth - UsualDepth, 0);

    /// <summary>An upper bound of the width.</summary>
    public double Width(double size) => size * Setting.Width;

    /// <summary>The size, or the smaller one at which the text fits into a room.</summary>
    public double SizeWithin(double room, double size) => Math.Min(size, room / Math.Max(Width(1), 1e-3));

    public bool Equals(Lettering? other) => other is not null && Parts.SequenceEqual(other.Parts);

    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    public override string ToString() => string.Concat(Parts);

    /// <summary>As a string, in brackets unless it is one name or number.</summary>
    public string Bracketed() => ToString() is var text && text.All(char.IsLetterOrDigit) ? text : $"({text})";

    private static double Width(TextRun run) => (run.Bold ? 1.2 : 1) * run.Text.Sum(Width);

    private static double Width(char c) => c switch
    {
        <= '~' => Widths[c - ' '] / 100.0,
        '′' or '·' or 'ı' => 0.32,
        '⟨' or '⟩' or '⌊' or '⌋' or '⌈' or '⌉' or 'ℓ' => 0.42,
        '°' or '‖' or '∣' or '∥' or '∂' or '∫' or '†' => 0.52,
        >= 'α' and <= 'χ' or 'ϵ' or 'ϑ' or 'ϕ' or 'ϱ' or '∘' => 0.66,
        'ℋ' or 'ℳ' or '≪' or '≫' or '…' or '⋯' => 1.1,
        '⟶' or '⟹' or '⟺' => 1.45,
        < '\u2300' => 0.84,
        _ => char.IsSurrogate(c) ? 0.52 : 1,
    };

    // XML cannot hold control characters or halves of surrogate pairs, and no font draws them.
    private static string Printable(string text)
    {
        var printable = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
            printable.Append(Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString());
        return printable.ToString();
    }
}
