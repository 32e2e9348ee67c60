using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ContinuationKit;

/// <summary>A function on a mesh, seen point by point or interval by interval. No method copies it.</summary>
internal static unsafe class OctetSpans
{
    extension(Octet)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Span<Octet> Of(Span<double> values) => MemoryMarshal.Cast<double, Octet>(values);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ReadOnlySpan<Octet> In(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Octet>(values);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Span<double> Values(Span<Octet> octets) => MemoryMarshal.Cast<Octet, double>(octets);

        public static double Largest(ReadOnlySpan<Octet> octets) =>
            Blas.LargestMagnitude(MemoryMarshal.Cast<Octet, double>(octets));

        /// <summary>The product of the tile whose columns begin here with a vector.</summary>
        public static Octet Product(ReadOnlySpan<Octet> columns, Octet vector)
        {
            fixed (Octet* tile = columns[..Tile.Order])
                return Tile.Times((double*)tile, (double*)&vector);
        }
    }
}
