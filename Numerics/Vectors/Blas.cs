using System.Numerics;

namespace ContinuationKit;

/// <summary>Operations on vectors, in vector registers. The length is that of x; y may be longer.</summary>
internal static unsafe class Blas
{
    /// <summary>y ← y + a x.</summary>
    public static void Axpy(double a, ReadOnlySpan<double> x, Span<double> y)
    {
        fixed (double* source = x, target = y[..x.Length])
            RealEntry.Subtract((RealEntry*)target, x.Length, (RealEntry*)source, new RealEntry(-a));
    }

    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        fixed (double* left = x, right = y[..x.Length])
            return RealEntry.Dot((RealEntry*)left, (RealEntry*)right, x.Length).Value;
    }

    /// <summary>The Euclidean norm, also where the squares would overflow or underflow.</summary>
    public static double Norm(ReadOnlySpan<double> x)
    {
        double squares = Dot(x, x);
        if (squares is > 1e-280 and < 1e280 || double.IsNaN(squares)) return Math.Sqrt(squares);

        double largest = LargestMagnitude(x);
        if (largest is 0 or double.PositiveInfinity) return largest;
        squares = 0;
        foreach (double entry in x) squares += entry / largest * (entry / largest);
        return largest * Math.Sqrt(squares);
    }

    /// <summary>x ← a x.</summary>
    public static void Scale(double a, Span<double> x)
    {
        fixed (double* entries = x)
        {
            var factor = new Vector<double>(a);
            int i = 0;
            for (; i <= x.Length - Lanes.Count; i += Lanes.Count) Lanes.At(entries + i) *= factor;
            for (; i < x.Length; i++) entries[i] *= a;
        }
    }

    /// <summary>y_i ← y_i x_i.</summary>
    public static void Multiply(ReadOnlySpan<double> x, Span<double> y)
    {
        fixed (double* source = x, target = y[..x.Length])
        {
            int i = 0;
            for (; i <= x.Length - Lanes.Count; i += Lanes.Count) Lanes.At(target + i) *= Lanes.At(source + i);
            for (; i < x.Length; i++) target[i] *= source[i];
        }
    }

    /// <summary>y_i ← y_i / x_i.</summary>
    public static void Divide(ReadOnlySpan<double> x, Span<double> y)
    {
        fixed (double* source = x, target = y[..x.Length])
        {
            int i = 0;
            for (; i <= x.Length - Lanes.Count; i += Lanes.Count) Lanes.At(target + i) /= Lanes.At(source + i);
            for (; i < x.Length; i++) target[i] /= source[i];
        }
    }

    /// <summary>max |x_i| over the entries that are numbers.</summary>
    public static double LargestMagnitude(ReadOnlySpan<double> x)
    {
        double largest = 0;
        int i = 0;
        if (x.Length >= 2 * Lanes.Count)
        {
            var lanes = Vector<double>.Zero;
            for (; i <= x.Length - Lanes.Count; i += Lanes.Count)
            {
                var sizes = Vector.Abs(new Vector<double>(x[i..]));
                lanes = Vector.ConditionalSelect(Vector.GreaterThan(sizes, lanes), sizes, lanes);
            }
            for (int k = 0; k < Lanes.Count; k++)
                if (lanes[k] > largest) largest = lanes[k];
        }
        foreach (double entry in x[i..])
            if (Math.Abs(entry) > largest) largest = Math.Abs(entry);
        return largest;
    }

    public static bool IsFinite(ReadOnlySpan<double> x)
    {
        fixed (double* entries = x)
        {
            // x − x is +0, with no bit set, unless x is infinite or NaN.
            var bits = Vector<double>.Zero;
            int i = 0;
            for (; i <= x.Length - Lanes.Count; i += Lanes.Count) bits |= Lanes.At(entries + i) - Lanes.At(entries + i);
            double sum = Vector.Sum(bits);
            for (; i < x.Length; i++) sum += entries[i] - entries[i];
            return sum == 0;
        }
    }
}
