using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace ContinuationKit;

/// <summary>The few operations on a register of doubles that the dense kernels are written in.</summary>
internal static unsafe class Lanes
{
    public static int Count => Vector<double>.Count;

    /// <summary>The register's worth of doubles that starts here. It need not be aligned.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Vector<double> At(void* address) => ref *(Vector<double>*)address;

    /// <summary>a b + c, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Fma.IsSupported || AdvSimd.Arm64.IsSupported ? Vector.FusedMultiplyAdd(a, b, c) : a * b + c;

    /// <summary>Multiplies complex numbers by i: each pair (x, y) becomes (−y, x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> TimesI(Vector<double> pairs)
    {
        if (Count == 2)
            return (Vector128.Shuffle(pairs.AsVector128(), Vector128.Create(1, 0)) * Vector128.Create(-1.0, 1)).AsVector();
        if (Count == 4)
        {
            var swapped = Vector256.Shuffle(pairs.AsVector256(), Vector256.Create(1, 0, 3, 2));
            return (swapped * Vector256.Create(-1.0, 1, -1, 1)).AsVector();
        }
        var wide = Vector512.Shuffle(pairs.AsVector512(), Vector512.Create(1, 0, 3, 2, 5, 4, 7, 6));
        return (wide * Vector512.Create(-1.0, 1, -1, 1, -1, 1, -1, 1)).AsVector();
    }
}
