namespace ContinuationKit;

/// <summary>The LU factors of a bordered matrix that was stored by rows.</summary>
internal sealed class DenseSolver : IBorderedSolver
{
    private readonly Lu lu;

    private DenseSolver(Lu lu) => this.lu = lu;

    /// <summary>Null if the matrix is singular.</summary>
    public static DenseSolver? Factor(LinearAlgebra algebra, double[] byRows, int order) =>
        new Lu(algebra, byRows, order) is { IsSingular: false } lu ? new(lu) : null;

    /// <summary>Newton's matrix of Fourier collocation, with columns and rows appended.</summary>
    public static DenseSolver? ForFourier(Variation variation, double[][] columns, double[][] rows, Workspace workspace)
    {
        var (at, grid) = (variation.At, (FourierGrid)variation.At.Grid);
        int count = grid.Count, size = at.Equations.Size * count, order = size + columns.Length;
        double[] matrix = workspace.Zeros(Workspace.Slot.Dense, (long)order * order), weights = new double[count];
        Span<double> Block(int row, int point, int column) =>
            matrix.AsSpan((row * count + point) * order + column * count, count);

        for (int i = 0; i < at.Equations.Size; i++)
            for (int j = 0; j < count && at.Equations.Unknowns[i].IsDifferential; j++)
                grid.Derivative.AddRow(j, 1, Block(i, j, i));
        foreach (var (row, column, a) in variation.A)
            for (int j = 0; j < count; j++)
                Block(row, j, column)[j] -= a[j];
        foreach (var (row, term, b) in variation.B)
        {
            var reads = variation.C.FindAll(entry => entry.Row == at.Equations.Memory[term].Input);
            for (int j = 0; j < count; j++)
            {
                Array.Clear(weights);
                ((Stencil)at.Operators[term]).AddRow(j, -b[j], weights);
                foreach (var (_, column, c) in reads)
                    OrbitSample.AddProduct(weights, c, Block(row, j, column));
            }
        }
        for (int s = 0; s < columns.Length; s++)
        {
            for (int i = 0; i < size; i++)
                matrix[i * order + size + s] = columns[s][i];
            rows[s].CopyTo(matrix, (size + s) * order);
        }
        return Factor(workspace.Algebra, matrix, order);
    }

    public void Solve(Span<double> b) => lu.SolveTransposed(b);
}
