using System.Numerics;
using System.Runtime.CompilerServices;

namespace ContinuationKit;

/// <summary>
/// C ← C + α A B, a tile of C at a time, with the tile held in registers. A complex product is a real one of twice the height
/// and depth: the real and imaginary parts of an entry of B multiply a column of A and i times that column.
/// </summary>
internal static unsafe class MatrixProduct
{
    private const int TileColumns = 4;

    // A strip of A of this depth stays in the first cache, and a block of B of this depth and width in the second.
    private const int BlockDepth = 256;
    private const int BlockColumns = 192;

    private static int TileRows => 2 * Lanes.Count;

    [SkipLocalsInit]
    public static void Add<T>(int rows, int columns, int inner, double alpha, Submatrix<T> a, Submatrix<T> b, Submatrix<T> c)
        where T : unmanaged
    {
        int parts = sizeof(T) / sizeof(double);

        // Room for the strip, for aligning it, and for one spare column after it.
        double* buffer = stackalloc double[TileRows * (BlockDepth + 2)];
        double* strip = (double*)(((nint)buffer + 8 * TileRows - 1) & -(8 * TileRows));
        for (int k = 0; k < inner; k += BlockDepth / parts)
        {
            int depth = Math.Min(BlockDepth / parts, inner - k);
            for (int left = 0; left < columns; left += BlockColumns)
            {
                int right = Math.Min(left + BlockColumns, columns);
                for (int i = 0; i < rows; i += TileRows / parts)
                {
                    int height = Math.Min(TileRows, (rows - i) * parts);
                    Pack((double*)(a.Column(k) + i), a.Stride * parts, height, depth, parts == 2, strip);
                    for (int j = left; j < right; j += TileColumns)
                    {
                        AddTile(
                            height, Math.Min(TileColumns, right - j), depth * parts, alpha, strip,
                            (double*)(b.Column(j) + k), b.Stride * parts, (double*)(c.Column(j) + i), c.Stride * parts);
                    }
                }
            }
        }
    }

    /// <summary>Copies some rows of A to where they are contiguous, and pads them with zeros to the height of a tile.</summary>
    private static void Pack(double* a, nint stride, int height, int depth, bool isComplex, double* strip)
    {
        for (int k = 0; k < depth; k++, a += stride, strip += TileRows)
        {
            bool isWhole = height == TileRows;
            Lanes.At(strip) = isWhole ? Lanes.At(a) : default;
            Lanes.At(strip + Lanes.Count) = isWhole ? Lanes.At(a + Lanes.Count) : default;
            if (!isWhole)
                for (int i = 0; i < height; i++) strip[i] = a[i];
            if (!isComplex) continue;
            Lanes.At(strip + TileRows) = Lanes.TimesI(Lanes.At(strip));
            Lanes.At(strip + TileRows + Lanes.Count) = Lanes.TimesI(Lanes.At(strip + Lanes.Count));
            strip += TileRows;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AddTile(
        int height, int width, nint depth, double alpha, double* strip, double* b, nint strideB, double* c, nint strideC)
    {
        // A narrow tile repeats its first column, so that nothing outside B is read.
        double* b1 = width > 1 ? b + strideB : b, b2 = width > 2 ? b + 2 * strideB : b, b3 = width > 3 ? b + 3 * strideB : b;
        Vector<double> top0 = default, top1 = default, top2 = default, top3 = default;
        Vector<double> bottom0 = default, bottom1 = default, bottom2 = default, bottom3 = default;
        for (nint k = 0; k < depth; k++, strip += TileRows)
        {
            Vector<double> top = Lanes.At(strip), bottom = Lanes.At(strip + Lanes.Count);
            Vector<double> x0 = new(b[k]), x1 = new(b1[k]), x2 = new(b2[k]), x3 = new(b3[k]);
            top0 = Lanes.MultiplyAdd(top, x0, top0);
            bottom0 = Lanes.MultiplyAdd(bottom, x0, bottom0);
            top1 = Lanes.MultiplyAdd(top, x1, top1);
            bottom1 = Lanes.MultiplyAdd(bottom, x1, bottom1);
            top2 = Lanes.MultiplyAdd(top, x2, top2);
            bottom2 = Lanes.MultiplyAdd(bottom, x2, bottom2);
            top3 = Lanes.MultiplyAdd(top, x3, top3);
            bottom3 = Lanes.MultiplyAdd(bottom, x3, bottom3);
        }
        AddColumn(c, height, alpha, top0, bottom0, strip);
        if (width > 1) AddColumn(c + strideC, height, alpha, top1, bottom1, strip);
        if (width > 2) AddColumn(c + 2 * strideC, height, alpha, top2, bottom2, strip);
        if (width > 3) AddColumn(c + 3 * strideC, height, alpha, top3, bottom3, strip);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddColumn(double* c, int height, double alpha, Vector<double> top, Vector<double> bottom, double* spare)
    {
        if (height == TileRows)
        {
            Lanes.At(c) = Lanes.MultiplyAdd(top, new Vector<double>(alpha), Lanes.At(c));
            Lanes.At(c + Lanes.Count) = Lanes.MultiplyAdd(bottom, new Vector<double>(alpha), Lanes.At(c + Lanes.Count));
            return;
        }
        Lanes.At(spare) = top;
        Lanes.At(spare + Lanes.Count) = bottom;
        for (int i = 0; i < height; i++) c[i] += alpha * spare[i];
    }
}
