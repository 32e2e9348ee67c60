namespace ContinuationKit;

/// <summary>Reductions of a square matrix by Householder reflections H = I − τ v vᵀ, with v₀ = 1.</summary>
internal static class Reflections
{
    private const int LongestOnStack = 256;

    /// <summary>A = QR, with Q left in place of A.</summary>
    public static void Orthogonalise(Span<double> a, int n, Span<double> r)
    {
        Span<double> taus = n <= LongestOnStack ? stackalloc double[n] : new double[n];
        r.Clear();
        for (int k = 0; k < n; k++)
        {
            var v = a.Slice(k + k * n, n - k);
            a.Slice(k * n, k).CopyTo(r[(k * n)..]);
            taus[k] = Choose(v, out r[k + k * n]);
            ReflectColumns(a, n, k + 1, v, taus[k]);
        }

        // Q = H₀ H₁ …, built from the last factor, which touches the fewest columns.
        for (int k = n - 1; k >= 0; k--)
        {
            var v = a.Slice(k + k * n, n - k);
            ReflectColumns(a, n, k + 1, v, taus[k]);
            a.Slice(k * n, k).Clear();
            Blas.Scale(-taus[k], v);
            v[0] += 1;
        }
    }

    /// <summary>A ← Qᵀ A Q, with zeros below the subdiagonal.</summary>
    public static void ReduceToHessenberg(Span<double> a, int n)
    {
        Span<double> w = n <= LongestOnStack ? stackalloc double[n] : new double[n];
        for (int k = 1; k < n - 1; k++)
        {
            var v = a.Slice(k + (k - 1) * n, n - k);
            double tau = Choose(v, out double subdiagonal);
            if (tau != 0)
            {
                // A H = A − τ (A v) vᵀ
                w.Clear();
                for (int j = k; j < n; j++) Blas.Axpy(v[j - k], a.Slice(j * n, n), w);
                for (int j = k; j < n; j++) Blas.Axpy(-tau * v[j - k], w, a.Slice(j * n, n));
                ReflectColumns(a, n, k, v, tau);
            }
            v.Clear();
            v[0] = subdiagonal;
        }
    }

    /// <summary>Replaces x by v, and returns τ, such that H x = (β, 0, …, 0).</summary>
    private static double Choose(Span<double> x, out double beta)
    {
        double head = beta = x[0];
        if (Blas.LargestMagnitude(x[1..]) == 0)
        {
            x[0] = 1;
            return 0;
        }

        // Subnormal numbers have too few digits to give an orthogonal H.
        double norm = Blas.Norm(x), scale = norm < 1e-290 ? Math.ScaleB(1, 200) : 1;
        if (scale != 1)
        {
            Blas.Scale(scale, x);
            (head, norm) = (x[0], Blas.Norm(x));
        }
        double image = head < 0 ? norm : -norm;
        Blas.Scale(1 / (head - image), x);
        x[0] = 1;
        beta = image / scale;
        return (image - head) / image;
    }

    /// <summary>Applies H to the last rows of the columns from the given one on.</summary>
    private static void ReflectColumns(Span<double> a, int n, int first, ReadOnlySpan<double> v, double tau)
    {
        if (tau == 0) return;
        for (int j = first; j < n; j++)
        {
            var column = a.Slice((j + 1) * n - v.Length, v.Length);
            Blas.Axpy(-tau * Blas.Dot(v, column), v, column);
        }
    }
}
