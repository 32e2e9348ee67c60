using System.Numerics;
using System.Runtime.CompilerServices;

namespace ContinuationKit;

/// <summary>A complex number, as the dense kernels see it: laid out as <see cref="Complex"/> is.</summary>
internal readonly unsafe struct ComplexEntry(double re, double im) : IEntry<ComplexEntry>
{
    public readonly double Re = re;
    public readonly double Im = im;

    public double Size => Math.Abs(Re) + Math.Abs(Im);

    private static int PerRegister => Lanes.Count / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexEntry operator -(ComplexEntry x, ComplexEntry y) => new(x.Re - y.Re, x.Im - y.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexEntry operator *(ComplexEntry x, ComplexEntry y) =>
        new(x.Re * y.Re - x.Im * y.Im, x.Re * y.Im + x.Im * y.Re);

    // Smith's division, which never forms |y|².
    public static ComplexEntry operator /(ComplexEntry x, ComplexEntry y)
    {
        if (Math.Abs(y.Im) > Math.Abs(y.Re)) (x, y) = (new ComplexEntry(x.Im, -x.Re), new ComplexEntry(y.Im, -y.Re));
        double ratio = y.Im / y.Re;
        double divisor = y.Re + y.Im * ratio;
        return new ComplexEntry((x.Re + x.Im * ratio) / divisor, (x.Im - x.Re * ratio) / divisor);
    }

    public static void Divide(ComplexEntry* y, nint length, ComplexEntry x)
    {
        var reciprocal = new ComplexEntry(1, 0) / x;
        bool overflows = !(reciprocal.Size < 1e300);
        for (nint i = 0; i < length; i++) y[i] = overflows ? y[i] / x : y[i] * reciprocal;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Subtract(ComplexEntry* y, nint length, ComplexEntry* a, ComplexEntry x)
    {
        Vector<double> re = new(x.Re), im = new(x.Im);
        nint i = 0;
        for (; i <= length - PerRegister; i += PerRegister)
            Lanes.At(y + i) -= Lanes.MultiplyAdd(Lanes.At(a + i), re, Lanes.TimesI(Lanes.At(a + i) * im));
        for (; i < length; i++) y[i] -= a[i] * x;
    }

    public static void Subtract(
        ComplexEntry* y, nint length, ComplexEntry* a, nint stride,
        ComplexEntry x0, ComplexEntry x1, ComplexEntry x2, ComplexEntry x3)
    {
        ComplexEntry* a1 = a + stride, a2 = a1 + stride, a3 = a2 + stride;
        Vector<double> re0 = new(x0.Re), re1 = new(x1.Re), re2 = new(x2.Re), re3 = new(x3.Re);
        Vector<double> im0 = new(x0.Im), im1 = new(x1.Im), im2 = new(x2.Im), im3 = new(x3.Im);
        nint i = 0;
        for (; i <= length - PerRegister; i += PerRegister)
        {
            // A x = A Re x + i A Im x
            Vector<double> c0 = Lanes.At(a + i), c1 = Lanes.At(a1 + i), c2 = Lanes.At(a2 + i), c3 = Lanes.At(a3 + i);
            var re = Lanes.MultiplyAdd(c3, re3, Lanes.MultiplyAdd(c2, re2, Lanes.MultiplyAdd(c1, re1, c0 * re0)));
            var im = Lanes.MultiplyAdd(c3, im3, Lanes.MultiplyAdd(c2, im2, Lanes.MultiplyAdd(c1, im1, c0 * im0)));
            Lanes.At(y + i) -= re + Lanes.TimesI(im);
        }
        for (; i < length; i++) y[i] = y[i] - a[i] * x0 - a1[i] * x1 - a2[i] * x2 - a3[i] * x3;
    }

    public static ComplexEntry Dot(ComplexEntry* x, ComplexEntry* y, nint length)
    {
        double re = 0, im = 0;
        for (nint i = 0; i < length; i++)
        {
            var product = x[i] * y[i];
            re += product.Re;
            im += product.Im;
        }
        return new ComplexEntry(re, im);
    }
}
