namespace ContinuationKit;

/// <summary>The factors of a complex matrix: within its band if that is narrow, else by the dense back end.</summary>
internal sealed class BandLu(Band band, LinearAlgebra algebra)
{
    private readonly int n = band.Order.Length, width = band.Width;
    private readonly int[] pivots = new int[band.Order.Length];
    private readonly int[] positions = Invert(band.Order);
    private readonly Complex[] work = new Complex[band.Order.Length];

    /// <summary>Whether the band is too wide to be worth using.</summary>
    public bool IsDense => 12 * width > n;

    // Swapping rows widens the upper band to twice the width.
    private Complex[] Entries => field ??= new Complex[n * (IsDense ? n : 3 * width + 1)];

    /// <summary>Starts a matrix of zeros, to be filled by <see cref="Add"/>.</summary>
    public void Clear() => Array.Clear(Entries);

    /// <summary>Adds to an entry within the band.</summary>
    public void Add(int row, int column, Complex value) =>
        (IsDense ? ref Entries[row + n * column] : ref At(positions[row], positions[column])) += value;

    /// <summary>Factors the matrix that has been filled in. False if it is singular.</summary>
    public bool Factor()
    {
        if (IsDense)
            return algebra.Factor(Entries, n, pivots);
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

    /// <summary>log det A, with the argument in [−π, π].</summary>
    public Complex LogDeterminant()
    {
        // A power of 2 is split off after each pivot, so that one logarithm serves and nothing overflows.
        var (product, exponent) = (Complex.One, 0);
        for (int k = 0; k < n; k++)
        {
            product *= (IsDense ? Entries[k + n * k] : At(k, k)) * (pivots[k] == k ? 1 : -1);
            int power = Math.ILogB(Math.Abs(product.Real) + Math.Abs(product.Imaginary));
            (product, exponent) = (product * Math.ScaleB(1, -power), exponent + power);
        }
        var logarithm = Complex.Log(product) + exponent * Math.Log(2);
        return IsDense ? logarithm : -logarithm;
    }

    private static int[] Invert(int[] order)
    {
        var positions = new int[order.Length];
        for (int k = 0; k < order.Length; k++)
            positions[order[k]] = k;
        return positions;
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
