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
        // Not Vector256.Shuffle, for which ReadyToRun's code is thrown away on a processor with AVX-512.
        if (Count == 4 && Avx.IsSupported)
            return (Avx.Permute(pairs.AsVector256(), 0b0101) * Vector256.Create(-1.0, 1, -1, 1)).AsVector();
        if (Count == 2)
            return (Vector128.Shuffle(pairs.AsVector128(), Vector128.Create(1, 0)) * Vector128.Create(-1.0, 1)).AsVector();
        var product = pairs;
        for (int i = 0; i < Count; i += 2) product = product.WithElement(i, -pairs[i + 1]).WithElement(i + 1, pairs[i]);
        return product;
    }
}
