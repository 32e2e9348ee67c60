using System.Numerics;

namespace ContinuationKit;

/// <summary>
/// The implicit double-shift QR iteration on a Hessenberg matrix whose norm is near 1. Only eigenvalues are wanted, so only the
/// unreduced block that is being worked on is updated.
/// </summary>
internal readonly unsafe struct FrancisIteration(double* h, nint n)
{
    private const double Epsilon = 2.220446049250313e-16;
    private const double Tiny = 1e-290;

    private ref double this[nint i, nint j] => ref h[i + j * n];

    /// <summary>Finds all the eigenvalues, or returns false if the iteration does not converge.</summary>
    public bool Run(Complex[] values)
    {
        int sweeps = 0;
        for (nint last = n - 1; last >= 0;)
        {
            nint first = last;
            while (first > 0 && !IsNegligible(first, sweeps)) first--;
            if (first > 0) this[first, first - 1] = 0;

            if (first == last) values[last] = this[last, last];
            else if (first == last - 1) EigenvaluesOfBlock(first, out values[first], out values[last]);
            else
            {
                if (++sweeps > 300 + 30 * n) return false;
                Sweep(first, last, Shift(first, last, sweeps));
                continue;
            }
            last = first - 1;
            sweeps = 0;
        }
        return true;
    }

    /// <summary>Whether the subdiagonal entry of row k may be set to zero.</summary>
    private bool IsNegligible(nint k, int sweeps)
    {
        double below = Math.Abs(this[k, k - 1]);
        if (below <= Tiny) return true;

        // After a long stall, settle for an error that is small beside the whole matrix.
        if (sweeps > 60 && below <= Epsilon) return true;
        double nearby = Math.Abs(this[k - 1, k - 1]) + Math.Abs(this[k, k]);
        if (nearby == 0) nearby = (k > 1 ? Math.Abs(this[k - 1, k - 2]) : 0) + (k + 1 < n ? Math.Abs(this[k + 1, k]) : 0);
        if (below > Epsilon * nearby) return false;

        // The eigenvalue near h_kk moves by about below × above / gap, which must be small beside it, not just beside the norm.
        double gap = Math.Abs(this[k - 1, k - 1] - this[k, k]);
        return below * Math.Abs(this[k - 1, k]) <= Tiny + Epsilon * Math.Abs(this[k, k]) * gap;
    }

    /// <summary>The eigenvalues of the unreduced 2 × 2 block at (k, k). The second is nearer to its last entry.</summary>
    private void EigenvaluesOfBlock(nint k, out Complex first, out Complex second)
    {
        double a = this[k, k], b = this[k, k + 1], c = this[k + 1, k], d = this[k + 1, k + 1];
        if (b == 0)
        {
            (first, second) = (a, d);
            return;
        }
        double half = (a - d) / 2;
        double scale = Math.ScaleB(1, Math.ILogB(Math.Abs(half) + Math.Sqrt(Math.Abs(b)) * Math.Sqrt(Math.Abs(c))));
        double discriminant = half / scale * (half / scale) + b / scale * (c / scale);
        double root = scale * Math.Sqrt(Math.Abs(discriminant));
        if (discriminant < 0)
        {
            first = new Complex(d + half, root);
            second = new Complex(d + half, -root);
            return;
        }

        // The eigenvalues are a + bc/z and d − bc/z, where z is the root of z² − (a − d) z − bc that does not cancel.
        double move = b / (half < 0 ? half - root : half + root) * c;
        first = a + move;
        second = d - move;
    }

    /// <summary>The shift σ, which is used with its conjugate. Every tenth is arbitrary, to break cycles.</summary>
    private Complex Shift(nint first, nint last, int sweeps)
    {
        if (sweeps % 10 != 0)
        {
            EigenvaluesOfBlock(last - 1, out _, out var nearer);
            return nearer;
        }
        nint k = sweeps % 20 == 0 ? first + 2 : last;
        double size = Math.Abs(this[k, k - 1]) + Math.Abs(this[k - 1, k - 2]);
        return new Complex(this[k, k] + size * Math.Cos(sweeps), size * Math.Sin(sweeps));
    }

    /// <summary>Starts a bulge from the first column of (H − σ)(H − σ̄), and chases it off the end of the block.</summary>
    private void Sweep(nint first, nint last, Complex shift)
    {
        double re = shift.Real, im = shift.Imaginary, offset = this[first, first] - re;
        double scale = Math.Abs(offset) + Math.Abs(im) + Math.Abs(this[first + 1, first]);
        double below = this[first + 1, first] / scale;
        double x = offset * (offset / scale) + im * (im / scale) + this[first, first + 1] * below;
        double y = below * (offset + (this[first + 1, first + 1] - re));
        double z = below * this[first + 2, first + 1];

        for (nint k = first; k < last; k++)
        {
            bool hasThree = k + 1 < last;
            if (k > first) (x, y, z) = (this[k, k - 1], this[k + 1, k - 1], hasThree ? this[k + 2, k - 1] : 0);
            if (y == 0 && z == 0) continue;

            // The reflection I − τ v vᵀ, with v = (1, v1, v2), takes (x, y, z) to (β, 0, 0).
            double unit = 1, squares = x * x + y * y + z * z;
            if (squares < Tiny)
            {
                unit = Math.Abs(x) + Math.Abs(y) + Math.Abs(z);
                (x, y, z) = (x / unit, y / unit, z / unit);
                squares = x * x + y * y + z * z;
            }
            double beta = x < 0 ? Math.Sqrt(squares) : -Math.Sqrt(squares);
            double tau = (beta - x) / beta, v1 = y / (x - beta), v2 = z / (x - beta);
            if (k > first)
            {
                this[k, k - 1] = beta * unit;
                this[k + 1, k - 1] = 0;
                if (hasThree) this[k + 2, k - 1] = 0;
            }

            if (hasThree)
            {
                ReflectRows(h + k + k * n, last - k + 1, tau, v1, v2);
                ReflectColumns(h + first + k * n, (k + 3 < last ? k + 3 : last) - first + 1, tau, v1, v2);
            }
            else
            {
                ReflectPairs(h + k + k * n, 2, n, 1, tau, v1);
                ReflectPairs(h + first + k * n, last - first + 1, 1, n, tau, v1);
            }
        }
    }

    private void ReflectRows(double* x, nint columns, double tau, double v1, double v2)
    {
        nint stride = n;
        for (double* end = x + columns * stride; x < end; x += stride)
        {
            double sum = tau * (x[0] + v1 * x[1] + v2 * x[2]);
            x[0] -= sum;
            x[1] -= sum * v1;
            x[2] -= sum * v2;
        }
    }

    private void ReflectColumns(double* x, nint rows, double tau, double v1, double v2)
    {
        double* y = x + n, z = y + n;
        Vector<double> minusTau = new(-tau), w1 = new(v1), w2 = new(v2);
        nint i = 0;
        for (; i <= rows - Lanes.Count; i += Lanes.Count)
        {
            var sum = minusTau * Lanes.MultiplyAdd(Lanes.At(z + i), w2, Lanes.MultiplyAdd(Lanes.At(y + i), w1, Lanes.At(x + i)));
            Lanes.At(x + i) += sum;
            Lanes.At(y + i) = Lanes.MultiplyAdd(sum, w1, Lanes.At(y + i));
            Lanes.At(z + i) = Lanes.MultiplyAdd(sum, w2, Lanes.At(z + i));
        }
        for (; i < rows; i++)
        {
            double sum = tau * (x[i] + v1 * y[i] + v2 * z[i]);
            x[i] -= sum;
            y[i] -= sum * v1;
            z[i] -= sum * v2;
        }
    }

    /// <summary>The last reflection of a sweep acts on two rows or two columns, which lie the given distance apart.</summary>
    private static void ReflectPairs(double* x, nint count, nint stride, nint distance, double tau, double v1)
    {
        for (double* end = x + count * stride; x < end; x += stride)
        {
            double sum = tau * (x[0] + v1 * x[distance]);
            x[0] -= sum;
            x[distance] -= sum * v1;
        }
    }
}
