using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// The variational equation on a mesh, with the unknowns inside each interval eliminated. What enters an interval is the
/// carry (the differential unknowns and the filters' stages at its left end), then the remote memory terms (those without a
/// filter) at its points. What leaves it is the carry at its right end, then the inputs that remote terms read, at its
/// points. Newton's method and the monodromy operator both work on these transfer matrices alone.
/// </summary>
internal sealed class Condensation
{
    // So many intervals are factored together: enough to keep the processor busy, and few enough for its first cache.
    private const int Batch = 4;

    private static readonly double[] UpwindTile = Vectors.Tabulate(Tile.Size, e => Upwind[e % Order * Order + e / Order]);

    private readonly double[] factors, responses, transfers;
    private readonly TileElimination tiles;

    // Of the intervals whose equations need pivoting.
    private readonly Lu?[] pivoted;
    private readonly LinearAlgebra algebra;
    private readonly List<Filter> filters = [];
    private readonly List<VaryingEntry> remoteReads;

    /// <summary>
    /// A memory term with a filter, whose stages stand at First in the carry, and the entries of B and C that touch it.
    /// </summary>
    private sealed record Filter(MeshFilter Blocks, int Input, int First, List<VaryingEntry> Effects, List<VaryingEntry> Reads);

    public Condensation(Variation variation, Workspace workspace)
    {
        var (at, equations) = (variation.At, variation.At.Equations);
        (Variation, Mesh, algebra, Local) = (variation, (MeshGrid)at.Grid, workspace.Algebra, equations.Size * Order);
        Differential = [.. Enumerable.Range(0, equations.Size).Where(i => equations.Unknowns[i].IsDifferential)];
        Carry = Differential.Length;
        for (int k = 0; k < equations.DynamicTerms; k++)
        {
            var (term, input) = (k, equations.Memory[k].Input);
            if (at.Operators[k] is MeshFilter filter)
            {
                var effects = variation.B.FindAll(b => b.Column == term);
                var reads = variation.C.FindAll(c => c.Row == input);
                filters.Add(new(filter, input, Carry, effects, reads));
                Carry += filter.Stages;
                continue;
            }
            if (!RemoteInputs.Contains(input))
                RemoteInputs.Add(input);
            Remote.Add(new(k, (Stencil)at.Operators[k], RemoteInputs.IndexOf(input)));
        }
        var remoteEntries = variation.C.Where(c => RemoteInputs.Contains(c.Row));
        remoteReads = [.. remoteEntries.Select(c => c with { Row = RemoteInputs.IndexOf(c.Row) })];

        long intervals = Mesh.Intervals;
        tiles = workspace.Tiles(Pattern(), equations.Size);
        factors = workspace.Room(Workspace.Slot.Factors, intervals * tiles.Length);
        responses = workspace.Zeros(Workspace.Slot.Responses, intervals * Local * Entering);
        transfers = workspace.Zeros(Workspace.Slot.Transfers, intervals * Leaving * Entering);
        pivoted = new Lu?[intervals];
        double[] scratch = workspace.Room(Workspace.Slot.Matrices, Batch * tiles.Length + 2 * Local);
        for (int l = 0; l < intervals && !IsSingular; l += Batch)
            IsSingular = !Condense(l, Math.Min(Batch, Mesh.Intervals - l), scratch);
    }

    /// <summary>
    /// A memory term without a filter, and the place among <see cref="RemoteInputs"/> of the input that it reads.
    /// </summary>
    public sealed record RemoteTerm(int Term, Stencil Stencil, int Source);

    public Variation Variation { get; }
    public MeshGrid Mesh { get; }
    public int[] Differential { get; }
    public List<RemoteTerm> Remote { get; } = [];
    public List<int> RemoteInputs { get; } = [];
    public bool IsSingular { get; }

    /// <summary>The number of unknowns inside an interval. Unknown i at its point j stands at [i * Order + j].</summary>
    public int Local { get; }

    public int Carry { get; }
    public int Entering => Carry + Remote.Count * Order;
    public int Leaving => Carry + RemoteInputs.Count * Order;

    /// <summary>Local × Entering, by columns.</summary>
    public Span<double> Response(int l) => responses.AsSpan(l * Local * Entering, Local * Entering);

    /// <summary>Leaving × Entering, by columns.</summary>
    public Span<double> Transfer(int l) => transfers.AsSpan(l * Leaving * Entering, Leaving * Entering);

    /// <summary>Solves an interval's own equations, with nothing entering, and adds what then leaves it.</summary>
    public void SolveInside(int l, Span<double> u, Span<double> leaving, int columns = 1)
    {
        if (pivoted[l] is { } lu)
            lu.Solve(u, columns);
        else
            tiles.Solve(factors.AsSpan(l * tiles.Length), u, columns);
        for (int c = 0; c < columns; c++)
            AddLeaving(l, u.Slice(c * Local, Local), leaving.Slice(c * Leaving, Leaving));
    }

    /// <summary>
    /// The carry of the trivial solution dx/ds at the left end of each interval, to the accuracy of the interpolation.
    /// </summary>
    public double[][] Flow(double[] inputVelocity)
    {
        var flow = new double[Mesh.Intervals][];
        for (int l = 0; l < flow.Length; l++)
        {
            flow[l] = new double[Carry];
            int before = (l + flow.Length - 1) % flow.Length;
            for (int d = 0; d < Differential.Length; d++)
                flow[l][d] = MeshGrid.EndOf(Mesh.Part(Variation.At.Velocity, Differential[d]), before)
                    / Variation.Scales[Differential[d]];
        }
        foreach (var filter in filters)
        {
            var velocity = Mesh.Part(inputVelocity, filter.Input);
            double[] stages = filter.Blocks.StagesAlong(Vectors.Times(1 / Variation.InputScales[filter.Input], velocity));
            for (int l = 0; l < flow.Length; l++)
                Array.Copy(stages, l * filter.Blocks.Stages, flow[l], filter.First, filter.Blocks.Stages);
        }
        return flow;
    }

    // An unknown acts on another's equation point by point, unless through its own derivative or a filter.
    private TileKind[] Pattern()
    {
        int n = Local / Order;
        var kinds = new TileKind[n * n];
        foreach (var (row, column, _) in Variation.A)
            kinds[row * n + column] = TileKind.Diagonal;
        foreach (int i in Differential)
            kinds[i * n + i] = TileKind.Full;
        foreach (var filter in filters)
            foreach (var effect in filter.Effects)
                foreach (var read in filter.Reads)
                    kinds[effect.Row * n + read.Column] = TileKind.Full;
        return kinds;
    }

    private bool Condense(int from, int count, Span<double> scratch)
    {
        int length = tiles.Length;
        Span<double> matrices = scratch[..(count * length)], own = factors.AsSpan(from * length, count * length);
        matrices.Clear();
        for (int k = 0; k < count; k++)
            Assemble(from + k, matrices[(k * length)..]);
        matrices.CopyTo(own);
        tiles.Factor(own);
        for (int k = 0, l = from; k < count; k++, l++)
        {
            if (!tiles.IsAccurate(matrices[(k * length)..], own[(k * length)..], scratch[(count * length)..]))
            {
                double[] full = new double[Local * Local];
                tiles.Expand(matrices[(k * length)..], full);
                if ((pivoted[l] = new(algebra, full, Local)).IsSingular)
                    return false;
            }
            SolveInside(l, Response(l), Transfer(l), Entering);
        }
        return true;
    }

    private void Assemble(int l, Span<double> matrix)
    {
        int q = Local, first = l * Order;
        Span<double> response = Response(l), transfer = Transfer(l);
        double inverseWidth = 1 / Mesh.Width(l);
        for (int d = 0; d < Differential.Length; d++)
        {
            for (int e = 0, corner = tiles.Offset(Differential[d], Differential[d]); e < Tile.Size; e += Order)
                (inverseWidth * Octet.At(UpwindTile, e)).Store(matrix, corner + e);
            (inverseWidth * Octet.At(Lift, 0)).Store(response, Differential[d] * Order + d * q);
        }
        foreach (var (row, column, a) in Variation.A)
        {
            var values = a.AsSpan(first, Order);
            int e = tiles.Offset(row, column), stride = tiles.DiagonalStride(row, column);
            for (int j = 0; j < Order; j++, e += stride)
                matrix[e] -= values[j];
        }
        foreach (var filter in filters)
            AddFilter(l, filter, matrix, response, transfer);
        for (int r = 0; r < Remote.Count; r++)
            foreach (var (row, term, b) in Variation.B)
                for (int j = 0; j < Order && term == Remote[r].Term; j++)
                    response[row * Order + j + (Carry + r * Order + j) * q] += b[first + j];
    }

    private void AddFilter(int l, Filter filter, Span<double> matrix, Span<double> response, Span<double> transfer)
    {
        var (blocks, first) = (filter.Blocks, l * Order);
        foreach (var (row, _, b) in filter.Effects)
            for (int j = 0; j < Order; j++)
            {
                foreach (var (_, column, c) in filter.Reads)
                    for (int k = 0; k < Order; k++)
                        matrix[tiles.Offset(row, column) + j + k * Order] -= b[first + j] * blocks[l, j, k] * c[first + k];
                for (int s = 0; s < blocks.Stages; s++)
                    response[row * Order + j + (filter.First + s) * Local] += b[first + j] * blocks[l, j, Order + s];
            }
        for (int s = 0; s < blocks.Stages; s++)
            for (int t = 0; t <= s; t++)
                transfer[filter.First + s + (filter.First + t) * Leaving] = blocks[l, Order + s, Order + t];
    }

    private void AddLeaving(int l, ReadOnlySpan<double> u, Span<double> leaving)
    {
        var (first, right) = (l * Order, Octet.At(Right, 0));
        for (int d = 0; d < Differential.Length; d++)
            leaving[d] += (right * Octet.At(u, Differential[d] * Order)).Sum();
        if (Leaving == Differential.Length)
            return;
        foreach (var filter in filters)
            foreach (var (_, column, c) in filter.Reads)
                for (int s = 0; s < filter.Blocks.Stages; s++)
                    for (int k = 0; k < Order; k++)
                        leaving[filter.First + s] += filter.Blocks[l, Order + s, k] * c[first + k] * u[column * Order + k];
        foreach (var (source, column, c) in remoteReads)
            OrbitSample.AddProduct(
                c.AsSpan(first, Order), u.Slice(column * Order, Order), leaving.Slice(Carry + source * Order, Order));
    }
}
