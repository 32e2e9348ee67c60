namespace ContinuationKit;

/// <summary>Exact similarity transformations that make the eigenvalues of a matrix less sensitive to rounding.</summary>
internal static class Balancing
{
    /// <summary>
    /// Strikes out each index whose row or column is zero off the diagonal, since its diagonal entry is an eigenvalue: so a
    /// triangular matrix, even a Jordan block, gives its eigenvalues exactly. They go to the end of the values. What remains
    /// of the matrix is packed at its start, and its order is returned.
    /// </summary>
    public static int Isolate(Span<double> a, int n, Complex[] values)
    {
        Span<int> kept = n <= 256 ? stackalloc int[n] : new int[n];
        for (int i = 0; i < n; i++) kept[i] = i;
        int order = n;
        for (bool isShrinking = true; isShrinking;)
        {
            isShrinking = false;
            for (int position = order - 1; position >= 0; position--)
            {
                int k = kept[position];
                if (IsCoupled(a, n, kept[..order], k)) continue;
                values[--order] = a[k + k * n];
                for (int i = position; i < order; i++) kept[i] = kept[i + 1];
                isShrinking = true;
            }
        }
        if (order == n) return n;
        for (int j = 0; j < order; j++)
            for (int i = 0; i < order; i++) a[i + j * order] = a[kept[i] + kept[j] * n];
        return order;
    }

    /// <summary>A ← D⁻¹ A D, with powers of two in D that give each row about the norm of its column.</summary>
    public static void Equilibrate(Span<double> a, int n)
    {
        for (bool isImproving = true; isImproving;)
        {
            isImproving = false;
            for (int k = 0; k < n; k++)
            {
                double column = 0, row = 0;
                for (int i = 0; i < n; i++)
                {
                    if (i == k) continue;
                    column += Math.Abs(a[i + k * n]);
                    row += Math.Abs(a[k + i * n]);
                }
                if (column == 0 || row == 0 || !double.IsFinite(column + row)) continue;
                double factor = Math.ScaleB(1, Math.Clamp((Math.ILogB(row) - Math.ILogB(column)) / 2, -500, 500));
                if (column * factor + row / factor >= 0.95 * (column + row)) continue;
                for (int i = 0; i < n; i++)
                {
                    if (i == k) continue;
                    a[i + k * n] *= factor;
                    a[k + i * n] /= factor;
                }
                isImproving = true;
            }
        }
    }

    /// <summary>Divides by the power of two that brings the largest entry near 1, and returns that power.</summary>
    public static double Normalise(Span<double> a)
    {
        double scale = Math.ScaleB(1, Math.Clamp(Math.ILogB(Blas.LargestMagnitude(a)), -1000, 1000));
        Blas.Scale(1 / scale, a);
        return scale;
    }

    private static bool IsCoupled(ReadOnlySpan<double> a, int n, ReadOnlySpan<int> kept, int k)
    {
        bool inRow = false, inColumn = false;
        foreach (int i in kept)
        {
            if (i == k) continue;
            inRow |= a[k + i * n] != 0;
            inColumn |= a[i + k * n] != 0;
            if (inRow && inColumn) return true;
        }
        return false;
    }
}
