namespace ContinuationKit;

/// <summary>
/// Gaussian elimination with partial pivoting in a complex band that reaches equally far to both sides of the diagonal. The
/// layout is LAPACK's: each column holds its part of the band, under as many zeros as the width, which swapped rows fill.
/// </summary>
internal static unsafe class BandElimination
{
    /// <summary>The number of entries that are stored for a column.</summary>
    public static int Height(int width) => 3 * width + 1;

    /// <summary>Where an entry of the matrix is stored.</summary>
    public static int Index(int row, int column, int width) => row + 2 * width + 3 * width * column;

    /// <summary>Row k was swapped with row pivots[k], in the columns from k on. A zero pivot stays in U.</summary>
    public static void Factor(ComplexEntry* band, int n, int width, int* pivots)
    {
        var a = View(band, width);

        // No row of U reaches past this column so far. It is less than k + 2 width unless the farthest rows were swapped.
        int reach = 0;
        for (int k = 0; k < n; k++)
        {
            var column = a.Column(k);
            int below = Math.Min(width, n - 1 - k);
            int pivot = pivots[k] = Elimination<ComplexEntry>.IndexOfLargest(column, k, k + below + 1);
            if (column[pivot].Size == 0) continue;
            reach = Math.Max(reach, Math.Min(pivot + width, n - 1));
            (column[k], column[pivot]) = (column[pivot], column[k]);
            ComplexEntry.Divide(column + k + 1, below, column[k]);
            for (int j = k + 1; j <= reach; j++)
            {
                var x = a.Column(j);
                var factor = x[pivot];
                (x[pivot], x[k]) = (x[k], factor);
                ComplexEntry.Subtract(x + k + 1, below, column + k + 1, factor);
            }
        }
    }

    /// <summary>b ← A⁻¹ b.</summary>
    public static void Solve(ComplexEntry* factors, int n, int width, int* pivots, ComplexEntry* b)
    {
        var lu = View(factors, width);
        int farthestSwap = 0;
        for (int k = 0; k < n; k++)
        {
            var x = b[pivots[k]];
            (b[pivots[k]], b[k]) = (b[k], x);
            farthestSwap = Math.Max(farthestSwap, pivots[k] - k);
            ComplexEntry.Subtract(b + k + 1, Math.Min(width, n - 1 - k), lu.Column(k) + k + 1, x);
        }
        for (int k = n - 1; k >= 0; k--)
        {
            int above = Math.Min(width + Math.Min(farthestSwap, width), k);
            ComplexEntry.Subtract(b + k - above, above, lu.Column(k) + k - above, b[k] /= lu.Column(k)[k]);
        }
    }

    // With this corner and stride, the band is indexed as the whole matrix would be.
    private static Submatrix<ComplexEntry> View(ComplexEntry* band, int width) =>
        new(band + Index(0, 0, width), Height(width) - 1);
}
