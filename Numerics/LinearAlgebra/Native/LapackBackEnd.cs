namespace ContinuationKit;

/// <summary>
/// LAPACK through its Fortran symbols. Every integer is passed in 64 bits, which on a little-endian machine serves builds with
/// 32-bit and with 64-bit integers alike; only arrays of pivots differ. Each character argument has its length appended.
/// </summary>
internal sealed unsafe class LapackBackEnd : IBackEnd
{
    private readonly LapackLibrary library;
    private readonly nint dgetrf, zgetrf, dgetrs, zgetrs, dgemm, zgemm, dgeev;
    private readonly string[] faults;
    private readonly bool hasWideIntegers;

    /// <param name="library">The loaded library.</param>
    /// <param name="faults">What was wrong with the libraries that were found and passed over.</param>
    public LapackBackEnd(LapackLibrary library, string[] faults)
    {
        this.library = library;
        this.faults = faults;
        dgetrf = library.Routine("dgetrf");
        zgetrf = library.Routine("zgetrf");
        dgetrs = library.Routine("dgetrs");
        zgetrs = library.Routine("zgetrs");
        dgemm = library.Routine("dgemm");
        dgeev = library.Routine("dgeev");
        zgemm = library.OptionalRoutine("zgemm");

        // The one pivot of a 1 × 1 matrix is 1, and overwrites either half of this number or all of it.
        double entry = 1;
        long pivot = -1;
        CallFactor(dgetrf, &entry, 1, &pivot);
        hasWideIntegers = pivot == 1;
    }

    public string Name => library.Name;

    public string Description => IBackEnd.Describe(library.Description, faults);

    public void Factor(double* a, int n, int* pivots) => Factor(dgetrf, a, n, pivots);

    public void Factor(Complex* a, int n, int* pivots) => Factor(zgetrf, a, n, pivots);

    public void Solve(double* lu, int n, int* pivots, double* b, int columns) => Solve(dgetrs, lu, n, pivots, b, columns);

    public void Solve(Complex* lu, int n, int* pivots, Complex* b, int columns) => Solve(zgetrs, lu, n, pivots, b, columns);

    public void AddProduct(int rows, int columns, int inner, double alpha, double* a, double* b, double* c) =>
        CallProduct(dgemm, rows, columns, inner, alpha, a, rows, b, inner, c, rows);

    public bool TrySubtractProduct(bool isComplex, int rows, int columns, int inner, void* a, void* b, void* c, nint stride)
    {
        nint routine = isComplex ? zgemm : dgemm;
        if (routine != 0)
            CallProduct(routine, rows, columns, inner, -1, a, stride, b, stride, c, stride);
        return routine != 0;
    }

    public bool Eigenvalues(double* a, int n, Complex[] values)
    {
        var call = (delegate* unmanaged<
            byte*, byte*, long*, double*, long*, double*, double*, double*, long*, double*, long*, double*, long*, long*,
            nint, nint, void>)dgeev;
        byte none = (byte)'N';
        long order = n, one = 1, query = -1, info = 0;
        double noVectors = 0, wanted = 0;
        using var turn = library.Enter();
        fixed (double* re = new double[n], im = new double[n])
        {
            call(&none, &none, &order, a, &order, re, im, &noVectors, &one, &noVectors, &one, &wanted, &query, &info, 1, 1);
            long length = Math.Max((long)wanted, 4 * order);
            fixed (double* work = new double[length])
                call(&none, &none, &order, a, &order, re, im, &noVectors, &one, &noVectors, &one, work, &length, &info, 1, 1);
            for (int k = 0; k < n; k++) values[k] = new Complex(re[k], im[k]);
        }
        return info == 0;
    }

    // A real routine reads the real parts of the complex factors.
    private void CallProduct(
        nint routine, long rows, long columns, long inner, Complex alpha, void* a, long strideA, void* b, long strideB, void* c,
        long strideC)
    {
        var call = (delegate* unmanaged<
            byte*, byte*, long*, long*, long*, void*, void*, long*, void*, long*, void*, void*, long*, nint, nint, void>)routine;
        byte plain = (byte)'N';
        var one = Complex.One;
        using (library.Enter())
            call(&plain, &plain, &rows, &columns, &inner, &alpha, a, &strideA, b, &strideB, &one, c, &strideC, 1, 1);
    }

    private void Factor(nint routine, void* a, int n, int* pivots)
    {
        fixed (long* swaps = new long[n])
        {
            CallFactor(routine, a, n, swaps);
            for (int k = 0; k < n; k++) pivots[k] = (hasWideIntegers ? (int)swaps[k] : ((int*)swaps)[k]) - 1;
        }
    }

    private void CallFactor(nint routine, void* a, long n, long* swaps)
    {
        var call = (delegate* unmanaged<long*, long*, void*, long*, long*, long*, void>)routine;
        long info = 0;
        using (library.Enter())
            call(&n, &n, a, &n, swaps, &info);
    }

    private void Solve(nint routine, void* lu, long n, int* pivots, void* b, long columns)
    {
        var call = (delegate* unmanaged<byte*, long*, long*, void*, long*, long*, void*, long*, long*, nint, void>)routine;
        byte plain = (byte)'N';
        long info = 0;
        fixed (long* swaps = new long[n])
        {
            for (int k = 0; k < n; k++)
            {
                if (hasWideIntegers) swaps[k] = pivots[k] + 1;
                else ((int*)swaps)[k] = pivots[k] + 1;
            }
            using (library.Enter())
                call(&plain, &n, &columns, lu, &n, swaps, b, &n, &info, 1);
        }
    }
}
