namespace ContinuationKit;

/// <summary>
/// The factors of a sparse matrix with a few dense columns beside it, and as many dense rows below. The rows are first brought to
/// one size, so that pivoting does not depend on the units of the equations. Only this class knows that the factors are dense.
/// </summary>
internal sealed class BorderedLu : IBorderedSolver
{
    private readonly Lu lu;
    private readonly double[] factors;

    /// <param name="algebra">The back end.</param>
    /// <param name="matrix">The top left block.</param>
    /// <param name="columns">Each as long as that block.</param>
    /// <param name="rows">Each as long as the whole.</param>
    /// <param name="scales">The scale of each unknown of the whole.</param>
    public BorderedLu(LinearAlgebra algebra, SparseMatrix matrix, double[][] columns, double[][] rows, double[] scales)
    {
        int n = matrix.Order, order = n + columns.Length;
        double[] a = new double[order * order];
        matrix.AddTo(a, order);
        for (int k = 0; k < columns.Length; k++)
        {
            columns[k].CopyTo(a, (n + k) * order);
            for (int j = 0; j < order; j++)
                a[n + k + j * order] = rows[k][j];
        }

        factors = new double[order];
        for (int j = 0; j < order; j++)
            for (int i = 0; i < order; i++)
                if (Math.Abs(a[i + j * order]) * scales[j] is var size && size > factors[i])
                    factors[i] = size;
        for (int i = 0; i < order; i++)
            factors[i] = double.IsNormal(factors[i]) ? 1 / factors[i] : 1;
        for (int j = 0; j < order; j++)
            for (int i = 0; i < order; i++)
                a[i + j * order] *= factors[i];
        lu = new(algebra, a, order);
    }

    /// <summary>With no borders.</summary>
    public BorderedLu(LinearAlgebra algebra, SparseMatrix matrix, double[] scales) : this(algebra, matrix, [], [], scales) { }

    public bool IsSingular => lu.IsSingular;

    /// <summary>Of the determinant.</summary>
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

    public void Solve(Span<double> b)
    {
        Rescale(b);
        lu.Solve(b);
    }

    public void SolveTransposed(Span<double> b)
    {
        lu.SolveTransposed(b);
        Rescale(b);
    }

    private void Rescale(Span<double> b)
    {
        for (int i = 0; i < factors.Length; i++)
            b[i] *= factors[i];
    }
}
