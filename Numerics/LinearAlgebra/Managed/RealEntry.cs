using System.Numerics;
using System.Runtime.CompilerServices;

namespace ContinuationKit;

/// <summary>A double, as the dense kernels see it.</summary>
internal readonly unsafe struct RealEntry(double value) : IEntry<RealEntry>
{
    public readonly double Value = value;

    public double Size => Math.Abs(Value);

    public static RealEntry operator -(RealEntry x, RealEntry y) => new(x.Value - y.Value);

    public static RealEntry operator *(RealEntry x, RealEntry y) => new(x.Value * y.Value);

    public static RealEntry operator /(RealEntry x, RealEntry y) => new(x.Value / y.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Divide(RealEntry* y, nint length, RealEntry x)
    {
        var divisor = new Vector<double>(x.Value);
        nint i = 0;
        for (; i <= length - Lanes.Count; i += Lanes.Count) Lanes.At(y + i) /= divisor;
        for (; i < length; i++) y[i] /= x;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Subtract(RealEntry* y, nint length, RealEntry* a, RealEntry x)
    {
        var factor = new Vector<double>(-x.Value);
        nint i = 0;
        for (; i <= length - Lanes.Count; i += Lanes.Count)
            Lanes.At(y + i) = Lanes.MultiplyAdd(Lanes.At(a + i), factor, Lanes.At(y + i));
        for (; i < length; i++) y[i] -= a[i] * x;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Subtract(
        RealEntry* y, nint length, RealEntry* a, nint stride, RealEntry x0, RealEntry x1, RealEntry x2, RealEntry x3)
    {
        RealEntry* a1 = a + stride, a2 = a1 + stride, a3 = a2 + stride;
        Vector<double> v0 = new(-x0.Value), v1 = new(-x1.Value), v2 = new(-x2.Value), v3 = new(-x3.Value);
        nint i = 0;
        for (; i <= length - Lanes.Count; i += Lanes.Count)
        {
            var sum = Lanes.MultiplyAdd(Lanes.At(a + i), v0, Lanes.At(y + i));
            sum = Lanes.MultiplyAdd(Lanes.At(a1 + i), v1, sum);
            sum = Lanes.MultiplyAdd(Lanes.At(a2 + i), v2, sum);
            Lanes.At(y + i) = Lanes.MultiplyAdd(Lanes.At(a3 + i), v3, sum);
        }
        for (; i < length; i++) y[i] = y[i] - a[i] * x0 - a1[i] * x1 - a2[i] * x2 - a3[i] * x3;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealEntry Dot(RealEntry* x, RealEntry* y, nint length)
    {
        double sum = 0;
        nint i = 0;
        if (length >= 2 * Lanes.Count)
        {
            Vector<double> even = default, odd = default;
            for (; i <= length - 2 * Lanes.Count; i += 2 * Lanes.Count)
            {
                even = Lanes.MultiplyAdd(Lanes.At(x + i), Lanes.At(y + i), even);
                odd = Lanes.MultiplyAdd(Lanes.At(x + i + Lanes.Count), Lanes.At(y + i + Lanes.Count), odd);
            }
            sum = Vector.Sum(even + odd);
        }
        for (; i < length; i++) sum += x[i].Value * y[i].Value;
        return new RealEntry(sum);
    }
}
