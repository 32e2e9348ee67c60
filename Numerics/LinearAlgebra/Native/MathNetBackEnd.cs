using MathNet.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace ContinuationKit;

/// <summary>One of MathNet's providers. They take whole arrays of exactly the right length, so everything is copied.</summary>
internal sealed unsafe class MathNetBackEnd(ILinearAlgebraProvider provider) : IBackEnd
{
    public string Name => provider.GetType().Name == "MklLinearAlgebraProvider" ? "mkl" : "mathnet";

    public string Description => $"MathNet's provider: {provider}";

    public void Factor(double* a, int n, int* pivots) => Factor(a, n, pivots, provider.LUFactor);

    public void Factor(Complex* a, int n, int* pivots) => Factor(a, n, pivots, provider.LUFactor);

    public void Solve(double* lu, int n, int* pivots, double* b, int columns)
    {
        double[] solution = Read(b, n * columns);
        provider.LUSolveFactored(columns, Read(lu, n * n), n, Read(pivots, n), solution);
        Write(solution, b);
    }

    public void Solve(Complex* lu, int n, int* pivots, Complex* b, int columns)
    {
        Complex[] solution = Read(b, n * columns);
        provider.LUSolveFactored(columns, Read(lu, n * n), n, Read(pivots, n), solution);
        Write(solution, b);
    }

    public void AddProduct(int rows, int columns, int inner, double alpha, double* a, double* b, double* c)
    {
        double[] sum = Read(c, rows * columns);
        provider.MatrixMultiplyWithUpdate(
            Transpose.DontTranspose, Transpose.DontTranspose, alpha,
            Read(a, rows * inner), rows, inner, Read(b, inner * columns), inner, columns, 1, sum);
        Write(sum, c);
    }

    public bool Eigenvalues(double* a, int n, Complex[] values)
    {
        var found = new Complex[n];
        try
        {
            provider.EigenDecomp(isSymmetric: false, n, Read(a, n * n), new double[n * n], found, new double[n * n]);
        }
        catch (NonConvergenceException)
        {
            return false;
        }
        found.CopyTo(values, 0);
        return true;
    }

    private static void Factor<T>(T* a, int n, int* pivots, Action<T[], int, int[]> factor) where T : unmanaged
    {
        T[] factors = Read(a, n * n);
        var swaps = new int[n];
        factor(factors, n, swaps);
        Write(factors, a);
        Write(swaps, pivots);
    }

    private static T[] Read<T>(T* source, int length) where T : unmanaged => new ReadOnlySpan<T>(source, length).ToArray();

    private static void Write<T>(T[] source, T* target) where T : unmanaged => source.CopyTo(new Span<T>(target, source.Length));
}
