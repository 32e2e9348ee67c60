namespace ContinuationKit;

/// <summary>Our own kernels, which need nothing installed.</summary>
/// <param name="faults">What was wrong with the libraries that were found and passed over.</param>
internal sealed unsafe class ManagedBackEnd(params string[] faults) : IBackEnd
{
    public string Name => "managed";

    public string Description => IBackEnd.Describe($"built-in kernels, on {64 * Lanes.Count}-bit vectors", faults);

    public void Factor(double* a, int n, int* pivots) => Elimination<RealEntry>.Factor(View(a, n), n, n, pivots);

    public void Factor(Complex* a, int n, int* pivots) => Elimination<ComplexEntry>.Factor(View(a, n), n, n, pivots);

    public void Solve(double* lu, int n, int* pivots, double* b, int columns) =>
        Elimination<RealEntry>.Solve(View(lu, n), n, pivots, View(b, n), columns);

    public void Solve(Complex* lu, int n, int* pivots, Complex* b, int columns) =>
        Elimination<ComplexEntry>.Solve(View(lu, n), n, pivots, View(b, n), columns);

    public static void SolveTransposed(double* lu, int n, int* pivots, double* b, int columns) =>
        Elimination<RealEntry>.SolveTransposed(View(lu, n), n, pivots, View(b, n), columns);

    public static void SolveTransposed(Complex* lu, int n, int* pivots, Complex* b, int columns) =>
        Elimination<ComplexEntry>.SolveTransposed(View(lu, n), n, pivots, View(b, n), columns);

    public void AddProduct(int rows, int columns, int inner, double alpha, double* a, double* b, double* c)
    {
        if (rows >= 8 && columns >= 4)
        {
            MatrixProduct.Add(rows, columns, inner, alpha, View(a, rows), View(b, inner), View(c, rows));
            return;
        }

        // Too thin to fill a tile: a column of C at a time.
        var left = View(a, rows);
        for (int j = 0; j < columns; j++, b += inner, c += rows)
        {
            int k = 0;
            for (; k + 4 <= inner; k += 4)
            {
                RealEntry.Subtract(
                    (RealEntry*)c, rows, left.Column(k), rows,
                    new(-alpha * b[k]), new(-alpha * b[k + 1]), new(-alpha * b[k + 2]), new(-alpha * b[k + 3]));
            }
            for (; k < inner; k++) RealEntry.Subtract((RealEntry*)c, rows, left.Column(k), new(-alpha * b[k]));
        }
    }

    public bool Eigenvalues(double* a, int n, Complex[] values)
    {
        Reflections.ReduceToHessenberg(new Span<double>(a, n * n), n);
        return new FrancisIteration(a, n).Run(values);
    }

    private static Submatrix<RealEntry> View(double* a, int rows) => new((RealEntry*)a, rows);

    private static Submatrix<ComplexEntry> View(Complex* a, int rows) => new((ComplexEntry*)a, rows);
}
