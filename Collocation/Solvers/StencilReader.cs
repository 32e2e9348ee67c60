using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// Applies a stencil on a mesh to a stretch of the past, for the 8 points of an interval at once. In an interval the rows are
/// either those of a lag, which read one interval each, or those of a quadrature, which all read the same ones.
/// </summary>
internal sealed unsafe class StencilReader
{
    private readonly Stencil stencil;

    public StencilReader(Stencil stencil)
    {
        int intervals = stencil.Starts.Length / Order;
        (this.stencil, Oldest, Ends) = (stencil, new int[intervals], new int[intervals]);
        for (int l = 0; l < intervals; l++)
        {
            var (first, end) = (int.MaxValue, int.MinValue);
            for (int j = l * Order; j < (l + 1) * Order; j++)
                (first, end) = (Math.Min(first, stencil.Starts[j]), Math.Max(end, stencil.Starts[j] + stencil.Lengths[j]));
            (Oldest[l], Ends[l], Past) = (first / Order, end / Order, Math.Max(Past, -first / Order));
            ReadsPresent |= Ends[l] > l;
        }
    }

    /// <summary>For each interval, the first that it reads.</summary>
    public int[] Oldest { get; }

    /// <summary>For each interval, the one after the last that it reads.</summary>
    public int[] Ends { get; }

    /// <summary>How many intervals before the period are read.</summary>
    public int Past { get; }

    /// <summary>Whether some interval reads itself.</summary>
    public bool ReadsPresent { get; }

    /// <summary>What interval l reads of the intervals from one up to before another. Interval 0 stands at the origin.</summary>
    public Octet Read(int l, int from, int to, Octet[] line, int origin)
    {
        (from, to) = (Math.Max(from, Oldest[l]), Math.Min(to, Ends[l]));
        if (from >= to)
            return default;
        fixed (Octet* first = line.AsSpan(origin + from, to - from))
        fixed (double* weights = stencil.Weights)
        fixed (int* starts = &stencil.Starts[l * Order], offsets = &stencil.Offsets[l * Order])
        {
            double* input = (double*)first;
            int length = (to - from) * Order;
            if (stencil.Lengths[l * Order] > Order)
            {
                double* rows = weights + (from * Order - starts[0]);
                return new(Sums(rows, offsets, input, length), Sums(rows, offsets + Order / 2, input, length));
            }

            from *= Order;
            return new(
                Totals(
                    Lagged(weights + offsets[0], input, starts[0] - from, length),
                    Lagged(weights + offsets[1], input, starts[1] - from, length),
                    Lagged(weights + offsets[2], input, starts[2] - from, length),
                    Lagged(weights + offsets[3], input, starts[3] - from, length)),
                Totals(
                    Lagged(weights + offsets[4], input, starts[4] - from, length),
                    Lagged(weights + offsets[5], input, starts[5] - from, length),
                    Lagged(weights + offsets[6], input, starts[6] - from, length),
                    Lagged(weights + offsets[7], input, starts[7] - from, length)));
        }
    }

    // The terms of one row of a lag, or 0 if its place is outside the stretch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Lagged(double* row, double* input, int place, int length) =>
        (uint)place < (uint)length ? Plus(default, row, input + place) : default;

    // Four rows of a quadrature, which share each load of the input.
    private static Vector256<double> Sums(double* rows, int* offsets, double* input, int length)
    {
        double* first = rows + offsets[0], second = rows + offsets[1], third = rows + offsets[2], fourth = rows + offsets[3];
        Vector256<double> a = default, b = default, c = default, d = default;
        for (nint k = 0; k < length; k += Order)
        {
            a = Plus(a, first + k, input + k);
            b = Plus(b, second + k, input + k);
            c = Plus(c, third + k, input + k);
            d = Plus(d, fourth + k, input + k);
        }
        return Totals(a, b, c, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Plus(Vector256<double> sum, double* row, double* input) =>
        sum + (Vector256.Load(row) * Vector256.Load(input) + Vector256.Load(row + Order / 2) * Vector256.Load(input + Order / 2));

    // The sum of each vector's entries.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Totals(Vector256<double> a, Vector256<double> b, Vector256<double> c, Vector256<double> d)
    {
        if (!Avx.IsSupported)
            return Vector256.Create(Vector256.Sum(a), Vector256.Sum(b), Vector256.Sum(c), Vector256.Sum(d));
        const byte LowHalves = 0x20, HighHalves = 0x31;
        Vector256<double> ab = Avx.HorizontalAdd(a, b), cd = Avx.HorizontalAdd(c, d);
        return Avx.Permute2x128(ab, cd, LowHalves) + Avx.Permute2x128(ab, cd, HighHalves);
    }
}
