using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace ContinuationKit;

/// <summary>The text of a file, however it was saved.</summary>
/// <param name="Text">What it says.</param>
/// <param name="IsGuessed">It is not Unicode and was read as Windows-1252, so what is not ASCII may be wrong.</param>
internal sealed record TextFile(string Text, bool IsGuessed = false)
{
    public static TextFile Read(string path)
    {
        try
        {
            // The length of a pipe is not known beforehand.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var bytes = new MemoryStream();
            var buffer = new byte[16384];
            while (bytes.Length <= Limits.FileBytes && stream.Read(buffer) is > 0 and var count)
                bytes.Write(buffer, 0, count);
            return Decode(bytes.ToArray(), path);
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{path}: there is no such file.", fault);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "this is a folder, not a file." : fault.Message;
            throw new InputException($"{path}: {cause}", fault);
        }
    }

    public static TextFile Decode(byte[] bytes, string name)
    {
        if (bytes.Length > Limits.FileBytes)
            throw new InputException($"{name}: the file is larger than the limit of {Limits.FileBytes / 1_000_000} MB.");
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [> 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, > 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [> 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
        };

        // Old DOS programs end a file with Ctrl-Z, and some others pad it with zeros.
        string text = (encoding ?? Windows1252()).GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        if (text.Contains('\0') || text.StartsWith("{\\rtf", StringComparison.Ordinal))
            throw new InputException($"{name}: this is not plain text. Save it as text (a table as CSV), in UTF-8.");
        return new(text, IsGuessed: encoding is null);
    }

    /// <summary>The lines, whichever of the usual marks ends them.</summary>
    public IEnumerable<string> Lines()
    {
        for (int start = 0, end; start < Text.Length; start = end + 1)
        {
            end = start;
            while (end < Text.Length && !EndsLine(Text[end], isFirst: end == start))
                end++;
            yield return Text[start..end];
            if (end + 1 < Text.Length && Text[end] == '\r' && Text[end + 1] == '\n')
                end++;
        }
    }

    // A word processor breaks a line with a vertical tab. A form feed that starts its line adds none in an editor.
    private static bool EndsLine(char c, bool isFirst) =>
        c is '\n' or '\r' or '\u0085' or '\u2028' or '\u2029' || c is '\v' or '\f' && !isFirst;

    // Inlined, it would load the code pages for every file.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
}
