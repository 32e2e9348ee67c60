using System.Text;
using System.Text.Unicode;

namespace ContinuationKit;

/// <summary>
/// What one pass over a file's bytes tells. It is a hundred times faster than parsing, so a large file that is foreign, or
/// that cannot fit in memory, is refused at once.
/// </summary>
/// <param name="Encoding">That of its text.</param>
/// <param name="Memory">About how many bytes its items will take.</param>
/// <param name="MayBeOurs">False if it certainly lacks the format's name.</param>
internal sealed record JsonSurvey(Encoding Encoding, long Memory, bool MayBeOurs)
{
    private const int Block = 1 << 16;

    // A text, a member or a list has an item, a name, and an entry in what holds it.
    private const int BytesPerItem = 100;

    // The longest character of UTF-8.
    private const int LongestCharacter = 4;

    /// <summary>Leaves the stream at its start.</summary>
    public static JsonSurvey Of(Stream stream)
    {
        byte[] buffer = new byte[Block];
        Encoding? marked = null;
        long memory = 0;
        bool mayBeOurs = false, isUtf8 = true;
        for (long start = 0, length = stream.Length; start < length; stream.Position = start)
        {
            var bytes = buffer.AsSpan(0, stream.ReadAtLeast(buffer, Block, throwOnEndOfStream: false));
            bytes = bytes.Length < Block ? bytes : WholeCharacters(bytes);
            marked = start == 0 ? Marked(bytes) : marked;
            isUtf8 = isUtf8 && Utf8.IsValid(bytes);

            long commas = bytes.Count((byte)',');
            long items = bytes.Count((byte)'"') / 2 + bytes.Count((byte)'{') + bytes.Count((byte)'[');
            memory += BytesPerItem * items + (commas > 0 ? sizeof(double) * commas : sizeof(char) * bytes.Length);

            // The end of a block cuts one half of the name at most. UTF-16 has zeros instead.
            mayBeOurs = mayBeOurs || bytes.IndexOf("Continua"u8) >= 0 || bytes.IndexOf("tionKit"u8) >= 0
                || bytes.Contains((byte)0);
            start = bytes.IsEmpty ? length : start + bytes.Length;
        }
        stream.Position = 0;
        return new(marked ?? (isUtf8 ? Encoding.UTF8 : Windows1252()), memory, mayBeOurs);
    }

    // Without a byte order mark, the zeros round the first character tell: it is ASCII.
    private static Encoding? Marked(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [> 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, > 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [> 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        _ => null,
    };

    // The last character, which may be cut, is left to the next block.
    private static Span<byte> WholeCharacters(Span<byte> bytes)
    {
        int end = bytes.Length - 1;
        while (end > bytes.Length - LongestCharacter && bytes[end] is >= 0x80 and < 0xC0)
            end--;
        return bytes[..end];
    }

    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
}
