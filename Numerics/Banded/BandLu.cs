namespace ContinuationKit;

/// <summary>The factors of a complex matrix: within its band if that is narrow, else by the dense back end.</summary>
internal sealed class BandLu(Band band, LinearAlgebra algebra)
{
    private readonly int n = band.Order.Length, width = band.Width;
    private readonly int[] pivots = new int[band.Order.Length];
    private readonly Complex[] work = new Complex[band.Order.Length];

    private bool IsDense => 12 * width > n;

    // Swapping rows widens the upper band to twice the width.
    private Complex[] Entries => field ??= new Complex[n * (IsDense ? n : 3 * width + 1)];

    /// <summary>Factors the matrix with these entries by row and column. False if it is singular.</summary>
    public bool Factor(Func<int, int, Complex> entry)
    {
        if (IsDense)
        {
            for (int c = 0; c < n; c++)
                for (int r = 0; r < n; r++)
                    Entries[r + n * c] = entry(r, c);
            return algebra.Factor(Entries, n, pivots);
        }
        Array.Clear(Entries);
        for (int c = 0; c < n; c++)
            for (int r = Math.Max(c - width, 0); r <= Last(c); r++)
                At(r, c) = entry(band.Order[r], band.Order[c]);
        for (int k = 0; k < n; k++)
            if (!Eliminate(k))
                return false;
        return true;
    }

    /// <summary>b ← A⁻¹ b.</summary>
    public void Solve(Span<Complex> b)
    {
        if (IsDense)
        {
            algebra.Solve(Entries, n, pivots, b);
            return;
        }
        for (int k = 0; k < n; k++)
            work[k] = b[band.Order[k]];
        for (int k = 0; k < n; k++)
        {
            (work[k], work[pivots[k]]) = (work[pivots[k]], work[k]);
            for (int r = k + 1; r <= Last(k); r++)
                work[r] -= At(r, k) * work[k];
        }
        for (int k = n - 1; k >= 0; k--)
        {
            b[band.Order[k]] = work[k] *= At(k, k);
            for (int r = Math.Max(k - 2 * width, 0); r < k; r++)
                work[r] -= At(r, k) * work[k];
        }
    }

    private ref Complex At(int row, int column) => ref Entries[row + 2 * width + 3 * width * column];

    private int Last(int column) => Math.Min(column + width, n - 1);

    // The diagonal is left holding the pivots' reciprocals.
    private bool Eliminate(int k)
    {
        static double Size(Complex value) => Math.Abs(value.Real) + Math.Abs(value.Imaginary);

        int pivot = k, lastColumn = Last(k + width);
        for (int r = k + 1; r <= Last(k); r++)
            if (Size(At(r, k)) > Size(At(pivot, k)))
                pivot = r;
        pivots[k] = pivot;
        for (int c = k; c <= lastColumn; c++)
            (At(k, c), At(pivot, c)) = (At(pivot, c), At(k, c));
        At(k, k) = 1 / At(k, k);
        for (int r = k + 1; r <= Last(k); r++)
        {
            At(r, k) *= At(k, k);
            for (int c = k + 1; c <= lastColumn; c++)
                At(r, c) -= At(r, k) * At(k, c);
        }
        return Complex.IsFinite(At(k, k));
    }
}
