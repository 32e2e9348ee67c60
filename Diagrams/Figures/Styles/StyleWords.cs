using System.Globalization;
using OxyPlot;
using static ContinuationKit.Palette;

namespace ContinuationKit;

/// <summary>The names of colours, dashes, shapes and places.</summary>
internal static class StyleWords
{
    private const int MostDashes = 8;

    private static readonly (string, OxyColor)[] Colours =
    [
        ("black", Black), ("dark-grey", Rgb(0x505050)), ("grey", Grey), ("light-grey", Rgb(0xC8C8C8)), ("white", White),
        .. Hues, ("yellow", Rgb(0xF0E442)), ("red", Rgb(0xCC0000)), ("navy", Rgb(0x002060)), ("brown", Rgb(0x8C510A)),
    ];

    private static readonly (string, double[]?)[] Patterns =
    [
        ("solid", null), ("dashed", Dashed), ("dotted", Dotted), ("dash-dot", DashDot), ("dash-dot-dot", DashDotDot),
        ("short-dashed", ShortDashed), ("long-dashed", LongDashed),
    ];

    private static readonly (string, (int, double))[] Shapes =
    [
        ("circle", (0, 0)), ("square", (4, 45)), ("diamond", (4, 0)), ("triangle", (3, 0)), ("triangle-down", (3, 180)),
        ("pentagon", (5, 0)), ("hexagon", (6, 0)),
    ];

    /// <summary>The places in a frame, which are also the sides of a point.</summary>
    public static readonly IReadOnlyList<(string Name, Anchor Anchor)> Places =
    [
        ("top-left", new(0, 0)), ("top", new(0.5, 0)), ("top-right", new(1, 0)), ("left", new(0, 0.5)), ("right", new(1, 0.5)),
        ("bottom-left", new(0, 1)), ("bottom", new(0.5, 1)), ("bottom-right", new(1, 1)),
    ];

    public static OxyColor? Colour(string? text)
    {
        if (text?.Trim() is not ['#', .. var digits])
            return text is null ? null : Among(Colours, text, "colour", ", or a code such as #0072b2");
        return digits.Length is 3 or 6 && digits.All(char.IsAsciiHexDigit)
            ? Rgb(uint.Parse(digits.Length == 6 ? digits : string.Concat(digits.Select(c => $"{c}{c}")), NumberStyles.HexNumber,
                CultureInfo.InvariantCulture))
            : throw new InputException($"{Characters.Quote(text)} is no colour. Give six hexadecimal digits, as in #0072b2.");
    }

    /// <summary>The pattern for a line of some width in a panel. One with a name grows with a heavy line.</summary>
    public static Func<double, StyledPanel, double[]?>? Dashes(string? text)
    {
        if (text is null)
            return null;
        if (Array.ConvertAll(StyleText.Items(text), StyleText.Number) is not [not null, ..] lengths)
        {
            double[]? pattern = Among(Patterns, text, "dashes", ", or lengths such as (4, 2)");
            return (width, _) => Stretched(pattern, Math.Max(width, 1));
        }
        if (lengths.Length % 2 == 1 || lengths.Length > MostDashes || !lengths.All(each => each is >= 0.2 and <= 100))
            throw new InputException($"dashes need up to {MostDashes / 2} pairs of a dash and a gap, each of 0.2 to 100 points.");
        return (_, panel) => Array.ConvertAll(lengths, length => panel.Length(length!.Value));
    }

    public static double[]? Stretched(double[]? dashes, double factor) => dashes?.Select(dash => dash * factor).ToArray();

    public static (int Corners, double Turn)? Shape(string? text) => text is null ? null : Among(Shapes, text, "shape");

    /// <summary>What a word stands for. Case, hyphens and American spelling do not matter.</summary>
    public static T Among<T>(IEnumerable<(string Name, T Value)> known, string word, string kind, string besides = "")
    {
        static string Plain(string text) => string.Concat(text.ToLowerInvariant().Split('-', ' ', '_'))
            .Replace("gray", "grey", StringComparison.Ordinal).Replace("center", "centre", StringComparison.Ordinal)
            .Replace("color", "colour", StringComparison.Ordinal);
        foreach (var (name, value) in known)
            if (Plain(name) == Plain(word))
                return value;
        string[] names = [.. known.Select(each => each.Name)];
        throw InputException.Unknown(kind, word, names, $"Give one of {string.Join(", ", names)}{besides}.");
    }

    private static OxyColor Rgb(uint code) => OxyColor.FromUInt32(0xFF000000 | code);
}
