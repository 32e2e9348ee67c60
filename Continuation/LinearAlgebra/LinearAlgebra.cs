using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace ContinuationKit;

/// <summary>A back end for dense linear algebra. Matrices are column-major: a[i + j * rows].</summary>
public sealed class LinearAlgebra
{
    /// <summary>The back end that studies use unless they are given another.</summary>
    public static LinearAlgebra Default => Managed;

    /// <summary>Managed code, which needs nothing installed.</summary>
    public static LinearAlgebra Managed { get; } = new();

    /// <summary>The back end's short name.</summary>
    public string Name { get; } = "managed";

    /// <summary>Its version, and where it was found.</summary>
    public string Description { get; } = "managed code";

    /// <summary>The back end of this name, or in the library at this path.</summary>
    public static LinearAlgebra Load(string nameOrPath) =>
        nameOrPath is "auto" or "managed" ? Managed : throw new ArgumentException($"cannot load linear algebra '{nameOrPath}'.");

    internal bool Factor(Span<double> a, int n, Span<int> pivots) => Eliminate(a, n, pivots, Math.Abs);

    internal bool Factor(Span<Complex> a, int n, Span<int> pivots) => Eliminate(a, n, pivots, Complex.Abs);

    internal void Solve(ReadOnlySpan<double> lu, int n, ReadOnlySpan<int> pivots, Span<double> b, int columns = 1) =>
        Substitute(lu, n, pivots, b, columns);

    internal void Solve(ReadOnlySpan<Complex> lu, int n, ReadOnlySpan<int> pivots, Span<Complex> b, int columns = 1) =>
        Substitute(lu, n, pivots, b, columns);

    internal void SolveTransposed(ReadOnlySpan<double> lu, int n, ReadOnlySpan<int> pivots, Span<double> b, int columns = 1) =>
        SubstituteTransposed(lu, n, pivots, b, columns);

    internal void SolveTransposed(ReadOnlySpan<Complex> lu, int n, ReadOnlySpan<int> pivots, Span<Complex> b, int columns = 1) =>
        SubstituteTransposed(lu, n, pivots, b, columns);

    internal void Multiply(
        int rows, int columns, int inner, double alpha, ReadOnlySpan<double> a, ReadOnlySpan<double> b, double beta,
        Span<double> c)
    {
        for (int j = 0; j < columns; j++)
        {
            var column = c.Slice(j * rows, rows);
            if (beta == 0) column.Clear();
            else Blas.Scale(beta, column);
            for (int k = 0; k < inner; k++) Blas.Axpy(alpha * b[k + j * inner], a.Slice(k * rows, rows), column);
        }
    }

    internal Complex[] Eigenvalues(Span<double> a, int n)
    {
        if (n == 0) return [];
        if (!double.IsFinite(Blas.Norm(a[..(n * n)]))) throw new ArithmeticException("a matrix is not finite.");
        return Matrix<double>.Build.Dense(n, n, a[..(n * n)].ToArray()).Evd(Symmetricity.Asymmetric).EigenValues.ToArray();
    }

    internal void Orthogonalise(Span<double> a, int n, Span<double> r)
    {
        var qr = Matrix<double>.Build.Dense(n, n, a[..(n * n)].ToArray()).QR(QRMethod.Full);
        qr.Q.ToColumnMajorArray().CopyTo(a);
        qr.R.ToColumnMajorArray().CopyTo(r);
    }

    private static bool Eliminate<T>(Span<T> a, int n, Span<int> pivots, Func<T, double> size) where T : INumberBase<T>
    {
        for (int k = 0; k < n; k++)
        {
            int p = k;
            for (int i = k; i < n; i++) if (size(a[i + k * n]) > size(a[p + k * n])) p = i;
            pivots[k] = p;
            for (int j = 0; j < n; j++) (a[k + j * n], a[p + j * n]) = (a[p + j * n], a[k + j * n]);
            if (T.IsZero(a[k + k * n]) || !T.IsFinite(a[k + k * n])) return false;
            for (int i = k + 1; i < n; i++) a[i + k * n] /= a[k + k * n];
            for (int j = k + 1; j < n; j++)
                for (int i = k + 1; i < n; i++) a[i + j * n] -= a[i + k * n] * a[k + j * n];
        }
        return true;
    }

    private static void Substitute<T>(ReadOnlySpan<T> lu, int n, ReadOnlySpan<int> pivots, Span<T> b, int columns)
        where T : INumberBase<T>
    {
        for (int j = 0; j < columns; j++)
        {
            var x = b.Slice(j * n, n);
            for (int k = 0; k < n; k++) (x[k], x[pivots[k]]) = (x[pivots[k]], x[k]);
            for (int k = 0; k < n; k++)
                for (int i = k + 1; i < n; i++) x[i] -= lu[i + k * n] * x[k];
            for (int k = n - 1; k >= 0; k--)
            {
                x[k] /= lu[k + k * n];
                for (int i = 0; i < k; i++) x[i] -= lu[i + k * n] * x[k];
            }
        }
    }

    private static void SubstituteTransposed<T>(ReadOnlySpan<T> lu, int n, ReadOnlySpan<int> pivots, Span<T> b, int columns)
        where T : INumberBase<T>
    {
        for (int j = 0; j < columns; j++)
        {
            var x = b.Slice(j * n, n);
            for (int k = 0; k < n; k++)
            {
                for (int i = 0; i < k; i++) x[k] -= lu[i + k * n] * x[i];
                x[k] /= lu[k + k * n];
            }
            for (int k = n - 1; k >= 0; k--)
                for (int i = k + 1; i < n; i++) x[k] -= lu[i + k * n] * x[i];
            for (int k = n - 1; k >= 0; k--) (x[k], x[pivots[k]]) = (x[pivots[k]], x[k]);
        }
    }
}
