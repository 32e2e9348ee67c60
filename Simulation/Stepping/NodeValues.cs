using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ContinuationKit;

/// <summary>A number for each of the eight nodes of <see cref="Radau"/>, in two vector registers.</summary>
internal readonly struct NodeValues(Vector256<double> low, Vector256<double> high)
{
    public readonly Vector256<double> Low = low, High = high;

    public double First => Low.ToScalar();

    /// <summary>The largest modulus.</summary>
    public double Size
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            // Moduli are ordered as their bits are, with NaN above all.
            var four = Vector256.Max(Vector256.Abs(Low).AsInt64(), Vector256.Abs(High).AsInt64());
            var two = Vector128.Max(four.GetLower(), four.GetUpper());
            return Vector128.Max(two, Vector128.Shuffle(two, Vector128.Create(1, 0))).AsDouble().ToScalar();
        }
    }

    /// <summary>Each value less the first.</summary>
    public NodeValues Changes
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Low - Vector256.Create(First), High - Vector256.Create(First));
    }

    [MethodImpl(AggressiveInlining)]
    public static NodeValues Of(ReadOnlySpan<double> values) =>
        new(Vector256.LoadUnsafe(in values[0]), Vector256.Create(values[Vector256<double>.Count..]));

    [MethodImpl(AggressiveInlining)]
    public static NodeValues operator *(double factor, NodeValues values) => new(factor * values.Low, factor * values.High);

    [MethodImpl(AggressiveInlining)]
    public static NodeValues operator +(NodeValues a, NodeValues b) => new(a.Low + b.Low, a.High + b.High);

    [MethodImpl(AggressiveInlining)]
    public double Dot(NodeValues other) => Vector256.Sum(Low * other.Low + High * other.High);

    /// <summary>The polynomial through these values, where its basis is given. Exact at θ = 0, and for a constant.</summary>
    [MethodImpl(AggressiveInlining)]
    public double At(NodeValues basis) => First + basis.Dot(Changes);

    [MethodImpl(AggressiveInlining)]
    public void CopyTo(Span<double> target)
    {
        Low.CopyTo(target);
        High.CopyTo(target[Vector256<double>.Count..]);
    }
}
