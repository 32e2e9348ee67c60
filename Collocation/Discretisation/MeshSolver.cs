using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// Newton's matrix on a mesh, with columns and rows appended, solved through its condensation. The unknowns that remain are
/// what leaves each interval, then the appended ones. Without remote memory their system is cyclic and costs O(intervals).
/// </summary>
internal sealed class MeshSolver : IBorderedSolver
{
    private readonly Condensation c;
    private readonly int intervals, border;

    // For each interval, by columns: the appended columns solved inside it, and the appended rows' parts.
    private readonly double[] localColumns, localRows;
    private readonly double[] inside, reduced, remote, input;
    private IBorderedSolver? outer;

    private MeshSolver(Condensation condensation, int border, Workspace workspace)
    {
        (c, intervals, this.border) = (condensation, condensation.Mesh.Intervals, border);
        localColumns = workspace.Zeros(Workspace.Slot.LocalColumns, intervals * c.Local * border);
        localRows = workspace.Zeros(Workspace.Slot.LocalRows, intervals * c.Local * border);
        inside = workspace.Zeros(Workspace.Slot.Inside, intervals * c.Local);
        (reduced, remote) = (new double[intervals * c.Leaving + border], new double[c.Remote.Count * c.Mesh.Count]);
        input = new double[c.Remote.Count > 0 ? c.Mesh.Count : 0];
    }

    /// <summary>Null if the matrix is singular.</summary>
    public static MeshSolver? Factor(Condensation c, double[][] columns, double[][] rows, Workspace workspace)
    {
        if (c.IsSingular)
            return null;
        var solver = new MeshSolver(c, columns.Length, workspace);
        var system = solver.Reduce(columns, rows);
        solver.outer = c.Remote.Count == 0 ? CyclicQr.Factor(system, workspace) : solver.FactorDense(system, workspace);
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
        ApplyRemote();
        for (int l = 0; l < intervals; l++)
        {
            Span<double> u = inside.AsSpan(l * c.Local, c.Local), response = c.Response(l);
            for (int e = 0, before = (l + intervals - 1) % intervals * c.Leaving; e < c.Entering; e++)
            {
                double entering = e < c.Carry
                    ? reduced[before + e]
                    : remote[(e - c.Carry) / Order * c.Mesh.Count + l * Order + (e - c.Carry) % Order];
                Blas.Axpy(entering, response.Slice(e * c.Local, c.Local), u);
            }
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

    private DenseSolver? FactorDense(CyclicSystem system, Workspace workspace)
    {
        int order = reduced.Length, size = order - border;
        double[] matrix = workspace.Zeros(Workspace.Slot.Dense, (long)order * order), entering = new double[c.Entering];
        for (int l = 0; l < intervals; l++)
        {
            for (int i = 0; i < c.Leaving; i++)
            {
                var row = matrix.AsSpan((l * c.Leaving + i) * order, order);
                for (int e = 0; e < entering.Length; e++)
                    entering[e] = -c.Transfer(l)[i + e * c.Leaving];
                AddEntering(l, entering, row);
                row[l * c.Leaving + i] += 1;
                for (int s = 0; s < border; s++)
                    row[size + s] = system.Columns(l)[i + s * c.Leaving];
            }
            for (int s = 0; s < border; s++)
                AddEntering(l, system.Row(l, s), matrix.AsSpan((size + s) * order, order));
        }
        for (int e = 0; e < border * border; e++)
            matrix[(size + e % border) * order + size + e / border] = system.Corner[e];
        return DenseSolver.Factor(workspace.Algebra, matrix, order);
    }

    // Rewrites a combination of what enters an interval as one of what leaves the others.
    private void AddEntering(int l, ReadOnlySpan<double> factors, Span<double> row)
    {
        Blas.Axpy(1, factors[..c.Carry], row.Slice((l + intervals - 1) % intervals * c.Leaving, c.Carry));
        for (int r = 0; r < c.Remote.Count; r++)
            for (int j = 0; j < Order; j++)
            {
                var (_, stencil, source) = c.Remote[r];
                var weights = stencil.Row(l * Order + j);
                int from = stencil.Wrap(stencil.Starts[l * Order + j]) / Order;
                for (int k = 0; k < weights.Length; k += Order, from = from + 1 == intervals ? 0 : from + 1)
                    Blas.Axpy(
                        factors[c.Carry + r * Order + j], weights.Slice(k, Order),
                        row.Slice(from * c.Leaving + c.Carry + source * Order, Order));
            }
    }

    private void ApplyRemote()
    {
        for (int r = 0; r < c.Remote.Count; r++)
        {
            for (int l = 0; l < intervals; l++)
                Array.Copy(reduced, l * c.Leaving + c.Carry + c.Remote[r].Source * Order, input, l * Order, Order);
            c.Remote[r].Stencil.Apply(input, c.Mesh.Part(remote, r));
        }
    }

    private Span<double> Part(double[] local, int l, int s) => local.AsSpan((l * border + s) * c.Local, c.Local);

    private void Gather(ReadOnlySpan<double> functions, int l, Span<double> local)
    {
        for (int i = 0; i < c.Local / Order; i++)
            functions.Slice(i * c.Mesh.Count + l * Order, Order).CopyTo(local[(i * Order)..]);
    }
}
