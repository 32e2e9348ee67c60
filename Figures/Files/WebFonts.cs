using SkiaSharp;

namespace ContinuationKit;

/// <summary>A user's own font inside an SVG, for the viewers that do not have it.</summary>
/// <param name="Name">A name of its own, so that figures in one web page cannot take each other's glyphs.</param>
/// <param name="Style">The element that holds it.</param>
internal sealed record WebFonts(string Name, string Style)
{
    private const int LargestWhole = 2_000_000;

    private const uint Os2 = 0x4F532F32;

    /// <summary>The faces that the elements of an SVG use, with their characters. Null if none may be embedded.</summary>
    public static WebFonts? Of(OwnFonts fonts, string family, string elements)
    {
        int[] characters = [.. elements.EnumerateRunes().Select(rune => rune.Value).Union(Enumerable.Range(' ', 95))];
        bool hasBold = elements.Contains("font-weight=\"bold\"", StringComparison.Ordinal);
        (bool Italic, bool Bold)[] styles = [(false, false), (true, false), (false, hasBold), (true, hasBold)];

        // A face that stands in for another is left out, and the viewer slants or thickens the plain one.
        List<(string Style, byte[] File)> faces = [];
        foreach (var (italic, bold) in styles.DistinctBy(style => fonts.Face(family, style.Italic, style.Bold)))
            if (fonts.Face(family, italic, bold) is { } face && MayEmbed(face)
                && (FontSubset.File(face, characters.Select(face.GetGlyph)) ?? Whole(face)) is { } file)
                faces.Add(((italic ? "font-style:italic;" : "") + (bold ? "font-weight:bold;" : ""), file));
        if (faces.Count == 0)
            return null;

        // The hash of Fowler, Noll and Vo. Those of .NET would need OpenSSL on the machine.
        ulong hash = faces.SelectMany(face => face.File)
            .Aggregate(14695981039346656037, (sum, next) => unchecked((sum ^ next) * 1099511628211));
        string name = $"ck{hash:x16}";
        var rules = faces.Select(face => $"@font-face{{font-family:{name};{face.Style}"
            + $"src:url(data:font/sfnt;base64,{Convert.ToBase64String(face.File)})}}\n");
        return new(name, $"<style>\n{string.Concat(rules)}</style>\n");
    }

    // The licence is restricted if that is the only one of its low four bits.
    private static bool MayEmbed(SKTypeface face) =>
        !face.TryGetTableData(Os2, out byte[] table) || table.Length < 10 || (table[9] & 0xF) != 2;

    // Browsers do not read a collection of fonts.
    private static byte[]? Whole(SKTypeface face)
    {
        using var stream = face.OpenStream();
        if (stream is not { Length: <= LargestWhole })
            return null;
        byte[] bytes = new byte[stream.Length];
        stream.Read(bytes, bytes.Length);
        return bytes.AsSpan().StartsWith("ttcf"u8) ? null : bytes;
    }
}
