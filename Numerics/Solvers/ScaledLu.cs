namespace ContinuationKit;

/// <summary>
/// A factorisation whose rows are first brought to one size, so that pivoting does not depend on the units of the equations.
/// </summary>
internal sealed class ScaledLu : IBorderedSolver
{
    private readonly Lu lu;
    private readonly double[] factors;

    /// <summary>Factors a column-major matrix in place, given the scale of each unknown.</summary>
    public ScaledLu(LinearAlgebra algebra, double[] a, double[] scales)
    {
        int n = scales.Length;
        factors = RowSizes(a, n, scales);
        for (int i = 0; i < n; i++)
            factors[i] = factors[i] > 1e-300 ? 1 / factors[i] : 1;
        for (int j = 0; j < n; j++)
            for (int i = 0; i < n; i++)
                a[i + j * n] *= factors[i];
        lu = new(algebra, a, n);
    }

    public bool IsSingular => lu.IsSingular;

    public int Sign => lu.Sign;

    public double LogAbsDeterminant
    {
        get
        {
            double sum = lu.LogAbsDeterminant;
            foreach (double factor in factors)
                sum -= Math.Log(factor);
            return sum;
        }
    }

    /// <summary>For each row, the most by which a change of one unknown by its scale changes it.</summary>
    public static double[] RowSizes(double[] a, int rows, double[] scales)
    {
        double[] sizes = new double[rows];
        for (int j = 0; j < scales.Length; j++)
            for (int i = 0; i < rows; i++)
                if (Math.Abs(a[i + j * rows]) * scales[j] is var size && size > sizes[i])
                    sizes[i] = size;
        return sizes;
    }

    public void Solve(Span<double> b)
    {
        for (int i = 0; i < factors.Length; i++)
            b[i] *= factors[i];
        lu.Solve(b);
    }
}
