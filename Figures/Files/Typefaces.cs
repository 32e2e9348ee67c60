using SkiaSharp;

namespace ContinuationKit;

/// <summary>The fonts that one file uses.</summary>
internal sealed class Typefaces : IDisposable
{
    // Skia shares an installed typeface among all who ask for it, so those are never disposed.
    private readonly Dictionary<(string Family, bool Italic, bool Bold), SKTypeface?> opened = [];
    private readonly Dictionary<(int Character, bool Italic, bool Bold), SKTypeface?> chosen = [];
    private readonly List<SKTypeface> subsets = [];
    private readonly string[] families;
    private readonly OwnFonts? own;

    /// <param name="font">The family to prefer.</param>
    /// <param name="path">The user's file or folder that has it, if it is not installed.</param>
    public Typefaces(string? font, string? path = null)
    {
        string[] known = [.. SKFontManager.Default.FontFamilies.Where(name => name.Length > 0).Order(StringComparer.Ordinal)];
        string? Known(string name) => Array.Find(known, other => string.Equals(other, name, StringComparison.OrdinalIgnoreCase));

        bool isLacking = font is null ? known.Length == 0 : Known(font) is null;
        own = path is not null ? OwnFonts.At(path) : isLacking ? OwnFonts.OfUser() : null;
        known = [.. known.Union(own?.Families ?? [])];
        families = [.. FontFamilies.Preferred(font).Select(Known).OfType<string>().Union(known)];
        if (For('0', italic: false) is null)
            throw new ComputationException("PDF and PNG need a font, and none is installed. Install one with Greek letters "
                + "(on Debian or Ubuntu, fonts-liberation or fonts-dejavu), or save the figure as SVG, which needs none.");
        if (font is not null && Known(font) is null)
            throw new InputException($"the font '{font}' is not installed.{Spelling.Suggest(font, known)} "
                + "Install it, give the path of its file, or name another.");
    }

    /// <summary>How far a face is from the one that is wanted. Skia's own choice may be a condensed or a light one.</summary>
    public static int Mismatch(SKFontStyle style, bool italic, bool bold) =>
        Math.Abs(style.Weight - (bold ? 700 : 400)) + 200 * Math.Abs(style.Width - 5)
            + (style.Slant != SKFontStyleSlant.Upright == italic ? 0 : 250);

    /// <summary>The first font that has a character, or null if none has.</summary>
    public SKTypeface? For(int character, bool italic, bool bold = false)
    {
        if (chosen.TryGetValue((character, italic, bold), out var known))
            return known;

        // A font for text has at most a few calligraphic capitals, which would not match the others.
        var order = MathSigns.IsOrnate(character) ? FontFamilies.Mathematical.Intersect(families).Concat(families) : families;
        return chosen[(character, italic, bold)] =
            order.Select(family => Open(family, italic, bold)).FirstOrDefault(font => font?.ContainsGlyph(character) == true);
    }

    /// <summary>Cuts each font down to the characters that it was asked for so far.</summary>
    public void KeepUsedGlyphs()
    {
        foreach (var uses in chosen.Where(use => use.Value is not null).GroupBy(use => use.Value!, use => use.Key).ToList())
        {
            if (FontSubset.Of(uses.Key, uses.Select(use => uses.Key.GetGlyph(use.Character))) is not { } subset)
                continue;
            subsets.Add(subset);
            foreach (var use in uses)
                chosen[use] = subset;
        }
    }

    public void Dispose()
    {
        subsets.ForEach(subset => subset.Dispose());
        own?.Dispose();
    }

    private SKTypeface? Open(string family, bool italic, bool bold) => opened.TryGetValue((family, italic, bold), out var known)
        ? known
        : opened[(family, italic, bold)] = own?.Face(family, italic, bold) ?? Installed(family, italic, bold);

    private static SKTypeface? Installed(string family, bool italic, bool bold)
    {
        using var styles = SKFontManager.Default.GetFontStyles(family);
        return styles.Count == 0
            ? null
            : styles.CreateTypeface(Enumerable.Range(0, styles.Count).MinBy(i => Mismatch(styles[i], italic, bold)));
    }
}
