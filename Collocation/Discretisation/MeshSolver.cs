using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// Newton's matrix on a mesh, with columns and rows appended, solved through its condensation. There is no remote memory.
/// The unknowns that remain are what leaves each interval, then the appended ones. Their system is cyclic and costs O(intervals).
/// </summary>
internal sealed class MeshSolver : IBorderedSolver
{
    private readonly Condensation c;
    private readonly int intervals, border;

    // For each interval, by columns: the appended columns solved inside it, and the appended rows' parts.
    private readonly double[] localColumns, localRows;
    private readonly double[] inside, reduced;
    private CyclicQr? outer;

    private MeshSolver(Condensation condensation, int border, Workspace workspace)
    {
        (c, intervals, this.border) = (condensation, condensation.Mesh.Intervals, border);
        localColumns = workspace.Zeros(Workspace.Slot.LocalColumns, intervals * c.Local * border);
        localRows = workspace.Zeros(Workspace.Slot.LocalRows, intervals * c.Local * border);
        inside = workspace.Zeros(Workspace.Slot.Inside, intervals * c.Local);
        reduced = new double[intervals * c.Leaving + border];
    }

    /// <summary>Null if the matrix is singular.</summary>
    public static MeshSolver? Factor(Condensation c, double[][] columns, double[][] rows, Workspace workspace)
    {
        if (c.IsSingular)
            return null;
        var solver = new MeshSolver(c, columns.Length, workspace);
        solver.outer = CyclicQr.Factor(solver.Reduce(columns, rows), workspace);
        return solver.outer is null ? null : solver;
    }

    public void Solve(Span<double> b)
    {
        var appended = reduced.AsSpan(intervals * c.Leaving);
        Array.Clear(reduced);
        b[^border..].CopyTo(appended);
        for (int l = 0; l < intervals; l++)
        {
            var u = inside.AsSpan(l * c.Local, c.Local);
            Gather(b, l, u);
            c.SolveInside(l, u, reduced.AsSpan(l * c.Leaving));
            for (int s = 0; s < border; s++)
                appended[s] -= Blas.Dot(Part(localRows, l, s), u);
        }
        outer!.Solve(reduced);
        for (int l = 0; l < intervals; l++)
        {
            Span<double> u = inside.AsSpan(l * c.Local, c.Local), response = c.Response(l);
            for (int e = 0, before = (l + intervals - 1) % intervals * c.Leaving; e < c.Entering; e++)
                Blas.Axpy(reduced[before + e], response.Slice(e * c.Local, c.Local), u);
            for (int s = 0; s < border; s++)
                Blas.Axpy(-appended[s], Part(localColumns, l, s), u);
            for (int i = 0; i < c.Local / Order; i++)
                u.Slice(i * Order, Order).CopyTo(b[(i * c.Mesh.Count + l * Order)..]);
        }
        appended.CopyTo(b[^border..]);
    }

    private CyclicSystem Reduce(double[][] columns, double[][] rows)
    {
        var system = new CyclicSystem(intervals, c.Leaving, c.Entering, border, l => c.Transfer(l));
        for (int s = 0; s < border; s++)
            for (int t = 0; t < border; t++)
                system.Corner[s + t * border] = rows[s][rows[s].Length - border + t];
        for (int l = 0; l < intervals; l++)
        {
            for (int s = 0; s < border; s++)
            {
                Gather(columns[s], l, Part(localColumns, l, s));
                Gather(rows[s], l, Part(localRows, l, s));
            }
            c.SolveInside(l, localColumns.AsSpan(l * border * c.Local, border * c.Local), system.Columns(l), border);
            for (int s = 0; s < border; s++)
            {
                for (int e = 0; e < c.Entering; e++)
                    system.Row(l, s)[e] = Blas.Dot(Part(localRows, l, s), c.Response(l).Slice(e * c.Local, c.Local));
                for (int t = 0; t < border; t++)
                    system.Corner[s + t * border] -= Blas.Dot(Part(localRows, l, s), Part(localColumns, l, t));
            }
        }
        return system;
    }

    private Span<double> Part(double[] local, int l, int s) => local.AsSpan((l * border + s) * c.Local, c.Local);

    private void Gather(ReadOnlySpan<double> functions, int l, Span<double> local)
    {
        for (int i = 0; i < c.Local / Order; i++)
            functions.Slice(i * c.Mesh.Count + l * Order, Order).CopyTo(local[(i * Order)..]);
    }
}
