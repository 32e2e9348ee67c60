using System.Buffers.Binary;
using System.Text;
using SkiaSharp;

namespace ContinuationKit;

/// <summary>
/// Empties the glyphs of a TrueType font that a PDF does not use. Skia would embed them all: 700 kB for two styles.
/// </summary>
internal static class FontSubset
{
    /// <summary>
    /// The smaller font, whose glyphs keep their numbers. Null if the font is of another kind, or its licence forbids this.
    /// </summary>
    public static SKTypeface? Of(SKTypeface font, IEnumerable<ushort> used)
    {
        using var data = File(font, used) is { } file ? SKData.CreateCopy(file) : null;
        return data is null ? null : SKTypeface.FromData(data);
    }

    /// <summary>The same as a file. Null also if the tables of a user's font point past their ends.</summary>
    public static byte[]? File(SKTypeface font, IEnumerable<ushort> used)
    {
        try
        {
            return Cut(font, used);
        }
        catch (ArgumentOutOfRangeException)
        {
            return null;
        }
    }

    private static byte[]? Cut(SKTypeface font, IEnumerable<ushort> used)
    {
        // Where the table OS/2 holds the licence, and its bit that forbids subsets; where head says how long the starts are.
        const int LicenceAt = 8, NoSubsets = 0x100, StartsFormatAt = 50;
        var tables = new SortedDictionary<string, byte[]>(StringComparer.Ordinal);
        foreach (string tag in "OS/2,cmap,cvt ,fpgm,glyf,head,hhea,hmtx,loca,maxp,post,prep".Split(','))
            if (font.TryGetTableData(BinaryPrimitives.ReadUInt32BigEndian(Encoding.ASCII.GetBytes(tag)), out byte[] table))
                tables[tag] = table;
        if (!Array.TrueForAll(["OS/2", "glyf", "head", "loca", "post"], tables.ContainsKey)
            || (Word(tables["OS/2"], LicenceAt) & NoSubsets) != 0)
            return null;

        var (head, loca, glyf) = (tables["head"], tables["loca"], tables["glyf"]);
        int Start(int glyph) => Word(head, StartsFormatAt) == 0
            ? 2 * Word(loca, 2 * glyph)
            : Word(loca, 4 * glyph) << 16 | Word(loca, 4 * glyph + 2);
        var kept = new SortedDictionary<int, byte[]>();
        for (var wanted = new Stack<int>([0, .. used]); wanted.TryPop(out int glyph);)
            if (kept.TryAdd(glyph, glyf[Start(glyph)..Start(glyph + 1)]))
                Components(kept[glyph]).ForEach(wanted.Push);

        var (outlines, starts) = (new List<byte>(), new List<byte>());
        for (int glyph = 0; glyph <= font.GlyphCount; glyph++)
        {
            starts.AddRange(Words(outlines.Count >> 16, outlines.Count));
            outlines.AddRange(Padded(kept.GetValueOrDefault(glyph, [])));
        }
        (tables["glyf"], tables["loca"]) = ([.. outlines], [.. starts]);

        // The header now says that the starts are long, and version 3 of 'post' has no names of glyphs.
        tables["head"] = [.. head[..StartsFormatAt], .. Words(1), .. head[(StartsFormatAt + 2)..]];
        tables["post"] = [.. Words(3, 0), .. tables["post"][4..32]];
        tables["name"] = Names(font, kept.Keys);
        return Assemble(tables);
    }

    // A glyph such as é is made of others.
    private static List<int> Components(byte[] outline)
    {
        // The flags of a component, in OpenType's table 'glyf'. Its outline's header takes ten bytes.
        const int WordArguments = 0x1, OneScale = 0x8, More = 0x20, TwoScales = 0x40, Matrix = 0x80, Header = 10;
        var components = new List<int>();
        bool isComposite = outline.Length > 0 && (short)Word(outline, 0) < 0;
        for (int at = Header, flags = isComposite ? More : 0; (flags & More) != 0;)
        {
            flags = Word(outline, at);
            components.Add(Word(outline, at + 2));
            at += (flags & WordArguments) != 0 ? 8 : 6;
            at += (flags & OneScale) != 0 ? 2 : (flags & TwoScales) != 0 ? 4 : (flags & Matrix) != 0 ? 8 : 0;
        }
        return components;
    }

    // PDF marks a subset by six capitals and a plus. Without them, a program that joins figures may take one subset for another.
    private static byte[] Names(SKTypeface font, IEnumerable<int> glyphs)
    {
        uint hash = glyphs.Aggregate(2166136261, (sum, glyph) => unchecked((sum ^ (uint)glyph) * 16777619));
        string tag = string.Concat(Enumerable.Range(0, 6).Select(k => (char)('A' + (hash >> 5 * k) % 26)));
        bool upright = font.FontSlant == SKFontStyleSlant.Upright;
        string name = $"{tag}+{string.Concat(font.FamilyName.Where(char.IsAsciiLetterOrDigit))}"
            + (font.IsBold ? "-Bold" : "") + (upright ? "" : "-Italic");
        string text = name + (upright ? "Regular" : "Italic");

        // The family, style, identifier, full name and PostScript name, for Windows in English.
        int[] ids = [1, 2, 3, 4, 6];
        byte[] Record(int id) => id == 2
            ? Words(3, 1, 0x409, id, 2 * (text.Length - name.Length), 2 * name.Length)
            : Words(3, 1, 0x409, id, 2 * name.Length, 0);
        return [.. Words(0, ids.Length, 6 + 12 * ids.Length), .. ids.SelectMany(Record),
            .. Encoding.BigEndianUnicode.GetBytes(text)];
    }

    private static byte[] Assemble(SortedDictionary<string, byte[]> tables)
    {
        int power = int.Log2(tables.Count), offset = 12 + 16 * tables.Count;
        var file = new List<byte>(Words(1, 0, tables.Count, 16 << power, power, 16 * tables.Count - (16 << power)));
        foreach (var (tag, table) in tables)
        {
            byte[] padded = Padded(table);
            int sum = 0;
            for (int at = 0; at < padded.Length; at += 4)
                sum = unchecked(sum + (tag == "head" && at == 8 ? 0 : BinaryPrimitives.ReadInt32BigEndian(padded.AsSpan(at))));
            file.AddRange([.. Encoding.ASCII.GetBytes(tag),
                .. Words(sum >> 16, sum, offset >> 16, offset, table.Length >> 16, table.Length)]);
            offset += padded.Length;
        }
        return [.. file, .. tables.Values.SelectMany(Padded)];
    }

    private static int Word(byte[] bytes, int at) => BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(at));

    // The low 16 bits of each.
    private static byte[] Words(params int[] values) =>
        [.. values.SelectMany(value => new[] { (byte)(value >> 8), (byte)value })];

    private static byte[] Padded(byte[] bytes) => bytes.Length % 4 == 0 ? bytes : [.. bytes, .. new byte[4 - bytes.Length % 4]];
}
