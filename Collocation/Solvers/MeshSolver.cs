using System.Runtime.CompilerServices;
using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// Newton's matrix on a mesh, with columns and rows appended, solved through its condensation. There is no remote memory.
/// The unknowns that remain are what leaves each interval, then the appended ones. Their system is cyclic and costs O(intervals).
/// </summary>
internal sealed unsafe class MeshSolver : IBorderedSolver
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
        localColumns = workspace.Room(Workspace.Slot.LocalColumns, intervals * c.Local * border);
        localRows = workspace.Room(Workspace.Slot.LocalRows, intervals * c.Local * border);
        inside = workspace.Room(Workspace.Slot.Inside, intervals * c.Local);
        reduced = new double[intervals * c.Carry + border];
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
        var appended = reduced.AsSpan(intervals * c.Carry);
        Array.Clear(reduced);
        b[^border..].CopyTo(appended);
        Gather(b, inside, 0, 1);
        c.SolveInside(0, inside, reduced, 1, intervals);
        for (int s = 0; s < border; s++)
            appended[s] -= Product(s, inside, 0, 1);
        outer!.Solve(reduced);

        int local = c.Local, carry = c.Carry, count = c.Mesh.Count;
        fixed (double* solution = b[..(intervals * local)], u = inside, columns = localColumns, v = reduced)
            for (int l = 0; l < intervals; l++)
                fixed (double* response = c.Response(l))
                {
                    double* entering = v + (l == 0 ? intervals - 1 : l - 1) * carry, sigma = v + intervals * carry;
                    for (int i = 0; i < local; i += Order)
                    {
                        var sum = Octet.At(u + l * local + i);
                        for (int e = 0; e < carry; e++)
                            sum = sum.Plus(entering[e], Octet.At(response + e * local + i));
                        for (int s = 0; s < border; s++)
                            sum = sum.Plus(-sigma[s], Octet.At(columns + (l * border + s) * local + i));
                        sum.Store(solution + i / Order * count + l * Order);
                    }
                }
        appended.CopyTo(b[^border..]);
    }

    private CyclicSystem Reduce(double[][] columns, double[][] rows)
    {
        var system = new CyclicSystem(intervals, c.Carry, border, l => c.Transfer(l));
        for (int s = 0; s < border; s++)
        {
            Gather(columns[s], localColumns, s, border);
            Gather(rows[s], localRows, s, border);
        }
        c.SolveInside(0, localColumns, system.AllColumns, border, intervals);
        for (int s = 0; s < border; s++)
            for (int t = 0; t < border; t++)
                system.Corner[s + t * border] = rows[s][rows[s].Length - border + t] - Product(s, localColumns, t, border);

        int local = c.Local;
        fixed (double* first = localRows)
            for (int l = 0; l < intervals; l++)
                fixed (double* response = c.Response(l))
                    for (int s = 0; s < border; s++)
                    {
                        var row = system.Row(l, s);
                        for (int e = 0; e < row.Length; e++)
                            row[e] = Products(first + (l * border + s) * local, response + e * local, local).Sum();
                    }
        return system;
    }

    // Of the s-th appended row with the t-th of some vectors that are stored interval by interval.
    private double Product(int s, double[] vectors, int t, int count)
    {
        var (sum, local) = (default(Octet), c.Local);
        fixed (double* rows = localRows, x = vectors)
            for (int l = 0; l < intervals; l++)
                sum += Products(rows + (l * border + s) * local, x + (l * count + t) * local, local);
        return sum.Sum();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Octet Products(double* x, double* y, int length)
    {
        Octet sum = default;
        for (int i = 0; i < length; i += Order)
            sum = sum.Plus(Octet.At(x + i), Octet.At(y + i));
        return sum;
    }

    // Stores a vector interval by interval, as the t-th of some.
    private void Gather(ReadOnlySpan<double> functions, double[] vectors, int t, int count)
    {
        int local = c.Local, intervals = this.intervals;
        fixed (double* source = functions[..(intervals * local)], target = vectors)
            for (int i = 0; i < local; i += Order)
                for (int l = 0; l < intervals; l++)
                    Octet.At(source + i * intervals + l * Order).Store(target + (l * count + t) * local + i);
    }
}
