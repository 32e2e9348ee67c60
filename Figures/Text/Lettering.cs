using System.Text;

namespace ContinuationKit;

/// <summary>A piece of text in one style.</summary>
/// <param name="Text">Its characters.</param>
/// <param name="Italic">Whether it is a symbol.</param>
/// <param name="Level">−1 in a subscript, 1 in a superscript, else 0.</param>
internal sealed record TextRun(string Text, bool Italic = false, int Level = 0)
{
    /// <summary>Its size, as a share of the line's.</summary>
    public double Scale => Level == 0 ? 1 : 0.75;

    /// <summary>How far its baseline lies below the line's, as a share of the line's size.</summary>
    public double Drop => Level switch { < 0 => 0.2, > 0 => -0.38, _ => 0 };
}

/// <summary>One line of a figure's text, with its symbols and subscripts.</summary>
internal sealed class Lettering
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

    public Lettering(IEnumerable<TextRun> runs)
    {
        var joined = new List<TextRun>();
        foreach (var run in runs.Where(run => run.Text.Length > 0))
        {
            if (joined.Count > 0 && joined[^1].Italic == run.Italic && joined[^1].Level == run.Level)
                joined[^1] = run with { Text = joined[^1].Text + Printable(run.Text) };
            else
                joined.Add(run with { Text = Printable(run.Text) });
        }
        Runs = joined;
    }

    public IReadOnlyList<TextRun> Runs { get; }

    public bool IsEmpty => Runs.Count == 0;

    /// <summary>Upright text, taken as it stands.</summary>
    public static implicit operator Lettering(string text) => new([new TextRun(text)]);

    public static Lettering operator +(Lettering left, Lettering right) => new([.. left.Runs, .. right.Runs]);

    /// <summary>The items, between commas.</summary>
    public static Lettering List(IEnumerable<Lettering> items) =>
        new(items.SelectMany(item => item.Runs.Prepend(new(", "))).Skip(1));

    /// <summary>How far its subscripts reach below the baseline.</summary>
    public double Depth(double size) => size * Runs.Select(run => run.Drop).Append(0).Max();

    /// <summary>An upper bound of the width.</summary>
    public double Width(double size) => size * Runs.Sum(run => run.Scale * run.Text.Sum(Width));

    /// <summary>The size, or the smaller one at which the text fits into a room.</summary>
    public double SizeWithin(double room, double size) => Math.Min(size, room / Math.Max(Width(1), 1e-3));

    public override string ToString() => string.Concat(Runs.Select(run => run.Text));

    private static double Width(char c) => c switch
    {
        <= '~' => Widths[c - ' '] / 100.0,
        >= 'α' and <= 'χ' => 0.66,
        < '\u2300' => 0.84,
        _ => 1,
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
