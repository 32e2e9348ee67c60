namespace ContinuationKit;

/// <summary>The factors of a complex matrix: within its band if that is narrow, else as a dense one.</summary>
internal sealed class BandLu(Band band, LinearAlgebra algebra)
{
    private readonly int n = band.Order.Length, width = band.Width;
    private readonly int[] pivots = new int[band.Order.Length];
    private readonly int[] positions = Invert(band.Order);
    private readonly Complex[] work = new Complex[band.Order.Length];

    /// <summary>Whether the band is too wide to be worth using.</summary>
    public bool IsDense => 12 * width > n;

    private Complex[] Entries => field ??= new Complex[n * (IsDense ? n : BandElimination.Height(width))];

    /// <summary>Starts a matrix of zeros, to be filled by <see cref="Add"/>.</summary>
    public void Clear() => Array.Clear(Entries);

    /// <summary>Adds to an entry within the band.</summary>
    public void Add(int row, int column, Complex value) =>
        (IsDense ? ref Entries[row + n * column] : ref At(positions[row], positions[column])) += value;

    /// <summary>Factors the matrix that has been filled in. False if it is singular.</summary>
    public bool Factor() => IsDense ? algebra.Factor(Entries, n, pivots) : algebra.FactorBand(Entries, n, width, pivots);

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
        algebra.SolveBand(Entries, n, width, pivots, work);
        for (int k = 0; k < n; k++)
            b[band.Order[k]] = work[k];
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
        return Complex.Log(product) + exponent * Math.Log(2);
    }

    private static int[] Invert(int[] order)
    {
        var positions = new int[order.Length];
        for (int k = 0; k < order.Length; k++)
            positions[order[k]] = k;
        return positions;
    }

    private ref Complex At(int row, int column) => ref Entries[BandElimination.Index(row, column, width)];
}
