namespace ContinuationKit;

/// <summary>
/// Tries each routine of a library on a problem whose answer is known, before anything is trusted to it. Some builds of
/// OpenBLAS load well, and then compute wrong numbers on processors newer than they are.
/// </summary>
internal static unsafe class BackEndTrial
{
    // Large enough to reach a library's blocked kernels, and odd, to reach their edges.
    private const int N = 37;
    private const double Tolerance = 1e-10;

    /// <exception cref="InputException">An answer is wrong.</exception>
    public static IBackEnd Passed(IBackEnd backEnd)
    {
        string? failure = !Multiplies(backEnd) ? "matrix product"
            : !Solves(backEnd, isComplex: false) ? "real solution"
            : !Solves(backEnd, isComplex: true) ? "complex solution"
            : !MultipliesComplex(backEnd) ? "complex product"
            : !FindsEigenvalues(backEnd) ? "set of eigenvalues"
            : null;
        return failure is null
            ? backEnd
            : throw new InputException($"{backEnd.Description}: the library gave a wrong {failure} in a test. Choose another.");
    }

    /// <summary>The reflection I − 2vvᵀ/vᵀv with v_i = i + 1: it is its own inverse, and has one eigenvalue −1.</summary>
    private static double[] Reflection()
    {
        const double Squares = N * (N + 1) * (2 * N + 1) / 6.0;
        var a = new double[N * N];
        for (int j = 0; j < N; j++)
            for (int i = 0; i < N; i++) a[i + j * N] = (i == j ? 1 : 0) - 2 * (i + 1) * (j + 1) / Squares;
        return a;
    }

    private static bool Multiplies(IBackEnd backEnd)
    {
        fixed (double* a = Reflection(), square = new double[N * N])
        {
            backEnd.AddProduct(N, N, N, 1, a, a, square);
            return IsIdentity(square, 1);
        }
    }

    /// <summary>Solves A X = A, with the rows reversed to force pivoting. A complex A is 1 + i times the real one.</summary>
    private static bool Solves(IBackEnd backEnd, bool isComplex)
    {
        int parts = isComplex ? 2 : 1;
        double[] reflection = Reflection();
        fixed (double* a = new double[parts * N * N], x = new double[parts * N * N])
        fixed (int* pivots = new int[N])
        {
            for (int k = 0; k < parts * N * N; k++) a[k] = x[k] = reflection[N - 1 - k / parts % N + k / parts / N * N];
            if (isComplex) backEnd.Factor((Complex*)a, N, pivots);
            else backEnd.Factor(a, N, pivots);
            for (int k = 0; k < N; k++)
                if (pivots[k] < k || pivots[k] >= N) return false;
            if (isComplex) backEnd.Solve((Complex*)a, N, pivots, (Complex*)x, N);
            else backEnd.Solve(a, N, pivots, x, N);
            return IsIdentity(x, parts);
        }
    }

    /// <summary>The square of i times the reflection is minus the identity. A library may lack this routine.</summary>
    private static bool MultipliesComplex(IBackEnd backEnd)
    {
        fixed (Complex* a = Array.ConvertAll(Reflection(), entry => new Complex(0, entry)), square = new Complex[N * N])
            return !backEnd.TrySubtractProduct(isComplex: true, N, N, N, a, a, square, N) || IsIdentity((double*)square, 2);
    }

    private static bool FindsEigenvalues(IBackEnd backEnd)
    {
        var values = new Complex[N];
        fixed (double* a = Reflection())
            if (!backEnd.Eigenvalues(a, N, values)) return false;
        int negative = 0;
        foreach (var value in values)
        {
            if ((value + 1).Magnitude < Tolerance) negative++;
            else if (!((value - 1).Magnitude < Tolerance)) return false;
        }
        return negative == 1;
    }

    private static bool IsIdentity(double* a, int parts)
    {
        for (int k = 0; k < parts * N * N; k++)
            if (!(Math.Abs(a[k] - (k % (parts * (N + 1)) == 0 ? 1 : 0)) < Tolerance)) return false;
        return true;
    }
}
