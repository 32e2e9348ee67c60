using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ContinuationKit;

/// <summary>Eight doubles in registers: the values of a function on one interval of a mesh, or a column of a tile.</summary>
internal readonly unsafe struct Octet(Vector256<double> low, Vector256<double> high)
{
    public const int Count = 8;

    private readonly Vector256<double> low = low, high = high;

    /// <summary>The eight that start here. They need not be aligned.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Octet At(double* first) => new(Vector256.Load(first), Vector256.Load(first + Count / 2));

    [MethodImpl(AggressiveInlining)]
    public static Octet At(ReadOnlySpan<double> x, int first)
    {
        x = x.Slice(first, Count);
        return new(Vector256.Create(x), Vector256.Create(x[(Count / 2)..]));
    }

    [MethodImpl(AggressiveInlining)]
    public static Octet All(double value) => new(Vector256.Create(value), Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Octet operator +(Octet a, Octet b) => new(a.low + b.low, a.high + b.high);

    [MethodImpl(AggressiveInlining)]
    public static Octet operator -(Octet a, Octet b) => new(a.low - b.low, a.high - b.high);

    [MethodImpl(AggressiveInlining)]
    public static Octet operator *(Octet a, Octet b) => new(a.low * b.low, a.high * b.high);

    [MethodImpl(AggressiveInlining)]
    public static Octet operator *(double a, Octet b) => All(a) * b;

    /// <summary>This plus a b, entry by entry.</summary>
    [MethodImpl(AggressiveInlining)]
    public Octet Plus(Octet a, Octet b) => Fma.IsSupported
        ? new(Fma.MultiplyAdd(a.low, b.low, low), Fma.MultiplyAdd(a.high, b.high, high))
        : this + a * b;

    [MethodImpl(AggressiveInlining)]
    public Octet Plus(double a, Octet b) => Plus(All(a), b);

    [MethodImpl(AggressiveInlining)]
    public Octet Abs() => new(Vector256.Abs(low), Vector256.Abs(high));

    [MethodImpl(AggressiveInlining)]
    public double Sum()
    {
        var halves = low + high;
        var pair = halves.GetLower() + halves.GetUpper();
        return pair.ToScalar() + pair.GetElement(1);
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(double* first)
    {
        low.Store(first);
        high.Store(first + Count / 2);
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(Span<double> x, int first)
    {
        x = x.Slice(first, Count);
        low.CopyTo(x);
        high.CopyTo(x[(Count / 2)..]);
    }
}
