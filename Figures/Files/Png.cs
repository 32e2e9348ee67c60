using System.Buffers.Binary;
using System.IO.Compression;

namespace ContinuationKit;

/// <summary>Writes PNG. Skia's encoder does not record the resolution, and SVG must embed its images without Skia.</summary>
internal static class Png
{
    /// <summary>An opaque image.</summary>
    /// <param name="width">In pixels.</param>
    /// <param name="height">In pixels.</param>
    /// <param name="dpi">The resolution, from which a document takes the printed size.</param>
    /// <param name="fill">Puts the red, green and blue of each pixel of a row, counted from the top, into a buffer.</param>
    public static byte[] Encode(int width, int height, int? dpi, Action<int, byte[]> fill)
    {
        using var pixels = new MemoryStream();
        using (var deflated = new ZLibStream(pixels, CompressionLevel.Optimal, leaveOpen: true))
        {
            // Filter 2 stores each row as its difference from the one above.
            byte[] row = new byte[3 * width], above = new byte[3 * width], filtered = [2, .. row];
            for (int j = 0; j < height; j++)
            {
                fill(j, row);
                for (int i = 0; i < row.Length; i++)
                    filtered[i + 1] = (byte)(row[i] - above[i]);
                deflated.Write(filtered);
                (row, above) = (above, row);
            }
        }

        byte[] perMetre = BigEndian((uint)Math.Round((dpi ?? 0) / 0.0254));
        return
        [
            0x89, .. "PNG\r\n\u001a\n"u8,
            .. Chunk([.. "IHDR"u8, .. BigEndian((uint)width), .. BigEndian((uint)height), 8, 2, 0, 0, 0]),
            .. dpi is null ? [] : Chunk([.. "pHYs"u8, .. perMetre, .. perMetre, 1]),
            .. Chunk([.. "IDAT"u8, .. pixels.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    private static byte[] Chunk(byte[] typeAndData)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in typeAndData)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
                crc = crc >> 1 ^ (crc & 1) * 0xEDB88320;
        }
        return [.. BigEndian((uint)typeAndData.Length - 4), .. typeAndData, .. BigEndian(~crc)];
    }

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
