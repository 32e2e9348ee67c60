namespace ContinuationKit;

/// <summary>
/// The dense linear algebra that a study runs on: Intel MKL, another LAPACK such as OpenBLAS, or built-in code.
/// Small matrices always stay in managed code, which is faster for them. An instance may be shared between threads.
/// </summary>
public sealed unsafe class LinearAlgebra
{
    /// <summary>The least order that goes to a library. Size alone decides, so results never depend on what ran before.</summary>
    internal const int LibraryOrder = 128;

    /// <summary>The same for eigenvalues. At order 128 MKL and OpenBLAS take twice our time, and they draw level here.</summary>
    internal const int LibraryEigenvalueOrder = 400;

    /// <summary>Stands in for a pivot of 0: far below any true one, yet a few divisions by it do not overflow.</summary>
    internal const double TinyPivot = 1e-60;

    private const string Variable = "CKIT_LINEAR_ALGEBRA";

    private static readonly ManagedBackEnd BuiltIn = new();
    private static readonly LinearAlgebra Automatic = new(new Lazy<IBackEnd>(BackEndSearch.Best));
    private static readonly Lazy<LinearAlgebra> FromEnvironment = new(ReadEnvironment);

    private readonly Lazy<IBackEnd> backEnd;
    private long libraryCalls;

    internal LinearAlgebra(Lazy<IBackEnd> backEnd) => this.backEnd = backEnd;

    /// <summary>What the environment variable CKIT_LINEAR_ALGEBRA names, as for <see cref="Load"/>, or else "auto".</summary>
    /// <exception cref="InputException">The variable names a library that is missing or does not work.</exception>
    public static LinearAlgebra Default => FromEnvironment.Value;

    /// <summary>The built-in managed code, which needs nothing installed.</summary>
    public static LinearAlgebra Managed { get; } = new(new Lazy<IBackEnd>(BuiltIn));

    /// <summary>"mkl", "openblas", "lapack", "mathnet" or "managed". Asking makes "auto" search for its library now.</summary>
    public string Name => backEnd.Value.Name;

    /// <summary>The version, and where it was found. Asking makes "auto" search for its library now.</summary>
    public string Description => backEnd.Value.Description;

    /// <summary>How many operations have gone to a library and not to the built-in code.</summary>
    internal long LibraryCalls => Interlocked.Read(ref libraryCalls);

    /// <summary>
    /// Chooses a back end. A library that is named is loaded and tested at once. "auto" takes the first that works of MKL,
    /// OpenBLAS and managed code, and does not look until a matrix is large enough to need one.
    /// </summary>
    /// <param name="nameOrPath">
    /// "auto", "mkl", "openblas", "mathnet", "managed", the path of a LAPACK library, or the folder that MKL or
    /// OpenBLAS is installed in.
    /// </param>
    /// <exception cref="InputException">The library is missing or does not work.</exception>
    public static LinearAlgebra Load(string nameOrPath)
    {
        ArgumentNullException.ThrowIfNull(nameOrPath);
        return nameOrPath.Trim().ToLowerInvariant() switch
        {
            "auto" => Automatic,
            "managed" => Managed,
            _ => new LinearAlgebra(new Lazy<IBackEnd>(BackEndSearch.Named(nameOrPath.Trim()))),
        };
    }

    /// <summary>The name and the description.</summary>
    public override string ToString() => $"{Name} ({Description})";

    // From here on, matrices are column-major, a[i + j * rows], in arrays that may be longer than they need to be.

    /// <summary>PA = LU in place; row k was swapped with row pivots[k]. False if singular or not finite.</summary>
    internal bool Factor(Span<double> a, int n, Span<int> pivots)
    {
        a = a[..(n * n)];
        fixed (double* matrix = a)
        fixed (int* swaps = pivots[..n])
            ForFactoring(n, a).Factor(matrix, n, swaps);
        for (int k = 0; k < n; k++)
            if (a[k + k * n] == 0) return false;
        return Blas.IsFinite(a);
    }

    /// <inheritdoc cref="Factor(Span{double}, int, Span{int})"/>
    internal bool Factor(Span<Complex> a, int n, Span<int> pivots)
    {
        fixed (Complex* matrix = a[..(n * n)])
        fixed (int* swaps = pivots[..n])
        {
            var parts = new ReadOnlySpan<double>(matrix, 2 * n * n);
            ForFactoring(n, parts).Factor(matrix, n, swaps);
            for (int k = 0; k < n; k++)
                if (((ComplexEntry*)matrix)[k + k * n].Size == 0) return false;
            return Blas.IsFinite(parts);
        }
    }

    /// <summary>B ← A⁻¹ B, from the factors of A.</summary>
    internal void Solve(ReadOnlySpan<double> lu, int n, ReadOnlySpan<int> pivots, Span<double> b, int columns = 1)
    {
        fixed (double* factors = lu[..(n * n)], right = b[..(n * columns)])
        fixed (int* swaps = Checked(pivots, n))
            For(Math.Min(n, columns)).Solve(factors, n, swaps, right, columns);
    }

    /// <summary>B ← A⁻¹ B, from the factors of A.</summary>
    internal void Solve(ReadOnlySpan<Complex> lu, int n, ReadOnlySpan<int> pivots, Span<Complex> b, int columns = 1)
    {
        fixed (Complex* factors = lu[..(n * n)], right = b[..(n * columns)])
        fixed (int* swaps = Checked(pivots, n))
            For(Math.Min(n, columns)).Solve(factors, n, swaps, right, columns);
    }

#pragma warning disable CA1822 // Callers need not know which operations no library does better.

    /// <summary>B ← A⁻ᵀ B, from the factors of A.</summary>
    internal void SolveTransposed(ReadOnlySpan<double> lu, int n, ReadOnlySpan<int> pivots, Span<double> b, int columns = 1)
    {
        fixed (double* factors = lu[..(n * n)], right = b[..(n * columns)])
        fixed (int* swaps = Checked(pivots, n))
            ManagedBackEnd.SolveTransposed(factors, n, swaps, right, columns);
    }

    /// <summary>B ← A⁻ᵀ B, from the factors of A. Nothing is conjugated.</summary>
    internal void SolveTransposed(ReadOnlySpan<Complex> lu, int n, ReadOnlySpan<int> pivots, Span<Complex> b, int columns = 1)
    {
        fixed (Complex* factors = lu[..(n * n)], right = b[..(n * columns)])
        fixed (int* swaps = Checked(pivots, n))
            ManagedBackEnd.SolveTransposed(factors, n, swaps, right, columns);
    }

    /// <summary>A = QR by Householder reflections: a becomes Q. The diagonal of R may have either sign.</summary>
    internal void Orthogonalise(Span<double> a, int n, Span<double> r) =>
        Reflections.Orthogonalise(a[..(n * n)], n, r[..(n * n)]);

#pragma warning restore CA1822

    /// <summary>C ← α A B + β C, where A is rows × inner. C must not overlap A or B, and is not read if β = 0.</summary>
    internal void Multiply(
        int rows, int columns, int inner, double alpha, ReadOnlySpan<double> a, ReadOnlySpan<double> b, double beta,
        Span<double> c)
    {
        c = c[..(rows * columns)];
        if (beta == 0) c.Clear();
        else if (beta != 1) Blas.Scale(beta, c);
        fixed (double* left = a[..(rows * inner)], right = b[..(inner * columns)], sum = c)
            For(Math.Min(inner, Math.Min(rows, columns))).AddProduct(rows, columns, inner, alpha, left, right, sum);
    }

    /// <summary>C ← C − A B, where A is rows × inner, for three blocks of one real or complex matrix.</summary>
    internal void SubtractProduct<T>(int rows, int columns, int inner, Submatrix<T> a, Submatrix<T> b, Submatrix<T> c)
        where T : unmanaged
    {
        var library = For(Math.Min(inner, Math.Min(rows, columns)));
        if (!library.TrySubtractProduct(sizeof(T) > sizeof(double), rows, columns, inner, a.First, b.First, c.First, c.Stride))
            MatrixProduct.Add(rows, columns, inner, -1, a, b, c);
    }

    /// <summary>The eigenvalues, in no order but that exact conjugates are neighbours. The matrix is destroyed.</summary>
    /// <exception cref="ComputationException">An entry is not finite, or the iteration does not converge.</exception>
    internal Complex[] Eigenvalues(Span<double> a, int n)
    {
        if (!Blas.IsFinite(a[..(n * n)]))
            throw new ComputationException("cannot find the eigenvalues of a matrix with an entry that is not finite.");
        var values = new Complex[n];
        int order = Balancing.Isolate(a, n, values);
        if (order == 0) return values;

        a = a[..(order * order)];
        Balancing.Equilibrate(a, order);
        ChainBalancing.Level(a, order);
        double scale = Balancing.Normalise(a);
        fixed (double* matrix = a)
        {
            if (!(order < LibraryEigenvalueOrder ? BuiltIn : For(order)).Eigenvalues(matrix, order, values))
                throw new ComputationException($"the eigenvalues of a {n} × {n} matrix did not converge.");
        }
        for (int k = 0; k < order; k++) values[k] *= scale;
        return values;
    }

    private static LinearAlgebra ReadEnvironment()
    {
        string? choice = Environment.GetEnvironmentVariable(Variable);
        try
        {
            return string.IsNullOrWhiteSpace(choice) ? Automatic : Load(choice);
        }
        catch (InputException error)
        {
            throw new InputException($"{Variable}: {error.Message}");
        }
    }

    /// <summary>The kernels follow pivots through pointers, so one that is out of range must not reach them.</summary>
    private static ReadOnlySpan<int> Checked(ReadOnlySpan<int> pivots, int n)
    {
        foreach (int pivot in pivots[..n])
            if ((uint)pivot >= (uint)n) throw new ArgumentOutOfRangeException(nameof(pivots));
        return pivots;
    }

    // LAPACK promises nothing about NaN, not even pivots that are in range.
    private IBackEnd ForFactoring(int n, ReadOnlySpan<double> entries) =>
        n < LibraryOrder || !Blas.IsFinite(entries) ? BuiltIn : For(n);

    private IBackEnd For(int order)
    {
        if (order < LibraryOrder) return BuiltIn;
        if (backEnd.Value is not ManagedBackEnd) Interlocked.Increment(ref libraryCalls);
        return backEnd.Value;
    }
}
