using System.Numerics;
using System.Runtime.InteropServices;

namespace ContinuationKit;

/// <summary>Operations on long complex vectors, in place and in vector registers. The length is that of x.</summary>
internal static unsafe class ComplexBlas
{
    /// <summary>y ← y + a x.</summary>
    public static void Axpy(Complex a, ReadOnlySpan<Complex> x, Span<Complex> y)
    {
        fixed (Complex* source = x, target = y[..x.Length])
            ComplexEntry.Subtract((ComplexEntry*)target, x.Length, (ComplexEntry*)source, new(-a.Real, -a.Imaginary));
    }

    /// <summary>Σ x̄_i y_i.</summary>
    public static Complex Inner(ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y)
    {
        fixed (Complex* left = x, right = y[..x.Length])
        {
            // The real part is that of the two as real vectors, and the imaginary part that of ix and y.
            Vector<double> real = default, imaginary = default;
            int i = 0;
            for (; i <= x.Length - Lanes.Count / 2; i += Lanes.Count / 2)
            {
                real = Lanes.MultiplyAdd(Lanes.At(left + i), Lanes.At(right + i), real);
                imaginary = Lanes.MultiplyAdd(Lanes.TimesI(Lanes.At(left + i)), Lanes.At(right + i), imaginary);
            }
            var sum = new Complex(Vector.Sum(real), Vector.Sum(imaginary));
            for (; i < x.Length; i++)
                sum += Complex.Conjugate(left[i]) * right[i];
            return sum;
        }
    }

    /// <summary>Brings x to length 1, and returns the length that it had.</summary>
    public static double Normalise(Span<Complex> x)
    {
        var parts = MemoryMarshal.Cast<Complex, double>(x);
        double length = Blas.Norm(parts);
        Blas.Scale(1 / length, parts);
        return length;
    }
}
