namespace ContinuationKit;

/// <summary>
/// The equations v_l − Φ_l v_(l−1) + Columns_l σ = b_l round a cycle, and the appended ones Σ Row_l v_(l−1) + Corner σ = β.
/// Matrices are stored by columns. Φ_l is leaving × entering, and square unless there is remote memory.
/// </summary>
internal sealed class CyclicSystem(int length, int leaving, int entering, int border, Func<int, ReadOnlySpan<double>> transfer)
{
    private readonly double[] columns = new double[length * leaving * border], rows = new double[length * entering * border];

    public int Length => length;
    public int Size => leaving;
    public int Border => border;
    public double[] Corner { get; } = new double[border * border];

    public ReadOnlySpan<double> Transfer(int l) => transfer(l);

    public Span<double> Columns(int l) => columns.AsSpan(l * leaving * border, leaving * border);

    public Span<double> Row(int l, int s) => rows.AsSpan((l * border + s) * entering, entering);
}

/// <summary>
/// Solves a <see cref="CyclicSystem"/> by reflections, one block at a time. Multiplying the Φ_l together, as shooting does,
/// would lose a strongly unstable orbit. The appended rows take part in every reflection without filling in, since their
/// part in the blocks still to come is carried as further unknowns φ.
/// </summary>
internal sealed class CyclicQr : IBorderedSolver
{
    private readonly CyclicSystem system;
    private readonly int r, border, height, width;
    private readonly double[] fronts, diagonals, work, known;
    private Lu? last;

    // A front's rows are r + border pending ones, then the next block's. Its columns are v_k, v_(k+1), the last v, σ and φ.
    private CyclicQr(CyclicSystem system, Workspace workspace)
    {
        (this.system, r, border) = (system, system.Size, system.Border);
        (height, width) = (2 * r + border, 3 * r + 2 * border);
        fronts = workspace.Zeros(Workspace.Slot.Fronts, (long)system.Length * height * width);
        (diagonals, work, known) = (new double[system.Length * r], new double[height], new double[width]);
    }

    private int Stages => system.Length - 1;

    /// <summary>Null if the system is singular.</summary>
    public static CyclicQr? Factor(CyclicSystem system, Workspace workspace)
    {
        var qr = new CyclicQr(system, workspace);
        qr.Begin();
        for (int k = 0; k < qr.Stages; k++)
            if (!qr.Eliminate(k))
                return null;
        qr.last = qr.Close(workspace.Algebra);
        return qr.last.IsSingular ? null : qr;
    }

    public void Solve(Span<double> b)
    {
        Array.Clear(known);
        b[..r].CopyTo(work);
        b[^border..].CopyTo(work.AsSpan(r));
        for (int k = 0; k < Stages; k++)
        {
            b.Slice((k + 1) * r, r).CopyTo(work.AsSpan(r + border));
            for (int j = 0; j < r; j++)
                Reflect(Column(k, j)[j..], work.AsSpan(j));
            work.AsSpan(0, r).CopyTo(b[(k * r)..]);
            work.AsSpan(r).CopyTo(work);
        }
        last!.Solve(work.AsSpan(0, r + border));
        work.AsSpan(0, r + border).CopyTo(b[(Stages * r)..]);
        work.AsSpan(0, r + border).CopyTo(known.AsSpan(2 * r));
        for (int k = Stages - 1; k >= 0; k--)
        {
            var v = b.Slice(k * r, r);
            b.Slice((k + 1) * r, r).CopyTo(known.AsSpan(r));
            for (int j = width - 1; j >= 0; j--)
            {
                double value = j < r ? v[j] /= diagonals[k * r + j] : known[j];
                var column = Column(k, j);
                for (int i = Math.Min(j, r) - 1; i >= 0; i--)
                    v[i] -= value * column[i];
            }
            for (int s = 0; s < border && k + 1 < Stages; s++)
                known[3 * r + border + s] += Blas.Dot(system.Row(k + 2, s), known.AsSpan(r, r));
        }
    }

    private Span<double> Column(int front, int j) => fronts.AsSpan((front * width + j) * height, height);

    private void Begin()
    {
        AddBlock(0, 0, 0, 2 * r, 0);
        for (int s = 0; s < border; s++)
        {
            for (int j = 0; j < r; j++)
                (Column(0, j)[r + s], Column(0, 2 * r + j)[r + s]) = (Stages > 0 ? system.Row(1, s)[j] : 0, system.Row(0, s)[j]);
            for (int t = 0; t < border; t++)
                Column(0, 3 * r + t)[r + s] = system.Corner[s + t * border];
            Column(0, 3 * r + border + s)[r + s] = 1;
        }
    }

    private void AddBlock(int front, int l, int top, int previous, int current)
    {
        var transfer = system.Transfer(l);
        for (int j = 0; j < r; j++)
        {
            var column = Column(front, previous + j);
            for (int i = 0; i < r; i++)
                column[top + i] = -transfer[i + j * r];
            Column(front, current + j)[top + j] = 1;
        }
        for (int s = 0; s < border; s++)
            system.Columns(l).Slice(s * r, r).CopyTo(Column(front, 3 * r + s)[top..]);
    }

    private bool Eliminate(int k)
    {
        for (int s = 0; s < border && k + 1 < Stages; s++)
            for (int j = 0; j < r; j++)
                Blas.Axpy(system.Row(k + 2, s)[j], Column(k, 3 * r + border + s), Column(k, r + j));
        AddBlock(k, k + 1, r + border, 0, r);

        for (int j = 0; j < r; j++)
        {
            // The reflection is I − w wᵀ, with w stored in place of the column.
            var w = Column(k, j)[j..];
            double norm = Math.CopySign(Blas.Norm(w), w[0]);
            if (norm == 0 || !double.IsFinite(norm))
                return false;
            (diagonals[k * r + j], w[0]) = (-norm, w[0] + norm);
            Blas.Scale(1 / Math.Sqrt(norm * w[0]), w);
            for (int other = j + 1; other < width; other++)
                Reflect(w, Column(k, other)[j..]);
        }
        for (int j = r; j < width; j++)
            Column(k, j)[r..].CopyTo(Column(k + 1, j < 2 * r ? j - r : j));
        return true;
    }

    // In the last front v_k is the last v.
    private Lu Close(LinearAlgebra algebra)
    {
        int order = r + border;
        double[] matrix = new double[order * order];
        for (int j = 0; j < order; j++)
        {
            Column(Stages, 2 * r + j)[..order].CopyTo(matrix.AsSpan(j * order));
            if (j < r)
                Blas.Axpy(1, Column(Stages, j)[..order], matrix.AsSpan(j * order, order));
        }
        return new(algebra, matrix, order);
    }

    private static void Reflect(ReadOnlySpan<double> w, Span<double> x) => Blas.Axpy(-Blas.Dot(w, x), w, x);
}
