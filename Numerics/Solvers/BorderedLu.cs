namespace ContinuationKit;

/// <summary>
/// The factors of a sparse matrix with a few dense columns beside it, and as many dense rows below. The rows are first brought to
/// one size, so that pivoting does not depend on the units of the equations. Only this class knows whether the factors are
/// dense or sparse.
/// </summary>
internal sealed class BorderedLu : IBorderedSolver
{
    private readonly Lu? dense;
    private readonly SparseLu? sparse;

    // Of the rows of the dense matrix.
    private readonly double[] factors = [];

    /// <param name="algebra">The back end.</param>
    /// <param name="matrix">The top left block.</param>
    /// <param name="columns">Each as long as that block.</param>
    /// <param name="rows">Each as long as the whole.</param>
    /// <param name="scales">The scale of each unknown of the whole.</param>
    public BorderedLu(LinearAlgebra algebra, SparseMatrix matrix, double[][] columns, double[][] rows, double[] scales)
    {
        int n = matrix.Order, order = n + columns.Length;
        if (matrix.Pattern.IsSparse)
        {
            sparse = new(matrix.Pattern, algebra, columns.Length);
            double[] diagonal = new double[matrix.Shift == 0 ? 0 : n];
            Array.Fill(diagonal, matrix.Shift);
            IsSingular = !sparse.Factor(new()
            {
                Values = matrix.Values,
                Diagonal = diagonal,
                Columns = Joined(columns, n),
                Rows = Joined(rows, order),
                Scales = scales,
            });
            return;
        }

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
        dense = new(algebra, a, order);
        IsSingular = dense.IsSingular;
    }

    /// <summary>With no borders.</summary>
    public BorderedLu(LinearAlgebra algebra, SparseMatrix matrix, double[] scales) : this(algebra, matrix, [], [], scales) { }

    public bool IsSingular { get; }

    /// <summary>Of the determinant; 0 if singular.</summary>
    public int Sign => IsSingular ? 0 : dense?.Sign ?? (sparse!.LogDeterminant().Imaginary == 0 ? 1 : -1);

    public double LogAbsDeterminant
    {
        get
        {
            double sum = IsSingular ? double.NegativeInfinity : dense?.LogAbsDeterminant ?? sparse!.LogDeterminant().Real;
            foreach (double factor in factors)
                sum -= Math.Log(factor);
            return sum;
        }
    }

    public void Solve(Span<double> b)
    {
        Rescale(b);
        dense?.Solve(b);
        sparse?.Solve(b);
    }

    public void SolveTransposed(Span<double> b)
    {
        dense?.SolveTransposed(b);
        sparse?.SolveTransposed(b);
        Rescale(b);
    }

    private static double[] Joined(double[][] vectors, int length)
    {
        double[] joined = new double[vectors.Length * length];
        for (int k = 0; k < vectors.Length; k++)
            Array.Copy(vectors[k], 0, joined, k * length, length);
        return joined;
    }

    private void Rescale(Span<double> b)
    {
        for (int i = 0; i < factors.Length; i++)
            b[i] *= factors[i];
    }
}
