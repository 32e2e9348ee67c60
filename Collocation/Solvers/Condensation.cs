using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// The variational equation on a mesh with no remote memory, with the unknowns inside each interval eliminated. What enters an
/// interval is the carry (the differential unknowns and the filters' stages) at its left end, and what leaves it is the carry at
/// its right end. Newton's method and the multipliers both work on these transfer matrices alone.
/// </summary>
internal sealed unsafe class Condensation
{
    // So many intervals are factored together: enough to keep the processor busy, and few enough for its first cache.
    private const int Batch = 4;

    private readonly double[] factors, responses, transfers;
    private readonly TileElimination tiles;

    // Of the intervals whose equations need pivoting.
    private readonly Lu?[] pivoted;
    private readonly LinearAlgebra algebra;
    private readonly List<Filter> filters = [];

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
            var filter = (MeshFilter)at.Operators[k];
            var (effects, reads) = (variation.B.FindAll(b => b.Column == term), variation.C.FindAll(c => c.Row == input));
            filters.Add(new(filter, input, Carry, effects, reads));
            Carry += filter.Stages;
        }

        long intervals = Mesh.Intervals;
        tiles = workspace.Tiles(Pattern(), equations.Size);
        factors = workspace.Room(Workspace.Slot.Factors, intervals * tiles.Length);
        responses = workspace.Zeros(Workspace.Slot.Responses, intervals * Local * Carry);
        transfers = workspace.Zeros(Workspace.Slot.Transfers, intervals * Carry * Carry);
        pivoted = new Lu?[intervals];
        double[] scratch = workspace.Room(Workspace.Slot.Matrices, Batch * tiles.Length + (Batch + 1) * Local);
        for (int l = 0; l < intervals && !IsSingular; l += Batch)
            IsSingular = !Condense(l, Math.Min(Batch, Mesh.Intervals - l), scratch);
    }

    public Variation Variation { get; }
    public MeshGrid Mesh { get; }
    public int[] Differential { get; }
    public bool IsSingular { get; }

    /// <summary>The number of unknowns inside an interval. Unknown i at its point j stands at [i * Order + j].</summary>
    public int Local { get; }

    public int Carry { get; }

    /// <summary>Local × Carry, by columns.</summary>
    public Span<double> Response(int l) => responses.AsSpan(l * Local * Carry, Local * Carry);

    /// <summary>Carry × Carry, by columns.</summary>
    public Span<double> Transfer(int l) => transfers.AsSpan(l * Carry * Carry, Carry * Carry);

    /// <summary>
    /// Solves the own equations of some intervals from the l-th on, with nothing entering, and adds what then leaves them.
    /// </summary>
    public void SolveInside(int l, Span<double> u, Span<double> leaving, int columns = 1, int count = 1)
    {
        for (int k = 0, together; k < count; k += together)
        {
            var own = u[(k * columns * Local)..];
            for (together = 0; together < Batch && k + together < count && pivoted[l + k + together] is null;)
                together++;
            if (together > 0)
                tiles.Solve(factors.AsSpan((l + k) * tiles.Length), own, columns, together);
            else
                pivoted[l + k + together++]!.Solve(own, columns);
        }
        AddEnds(u, leaving, count * columns);
        for (int c = 0; c < count * columns && filters.Count > 0; c++)
            AddStages(l + c / columns, u.Slice(c * Local, Local), leaving.Slice(c * Carry, Carry));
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
        var kinds = Variation.Tiles();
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
        Assemble(from, count, matrices);
        matrices.CopyTo(own);
        tiles.Factor(own);
        var work = scratch[matrices.Length..];
        bool areAccurate = tiles.IsAccurate(matrices, own, work, count);
        for (int k = 0; k < count && !areAccurate; k++)
        {
            if (tiles.IsAccurate(matrices[(k * length)..], own[(k * length)..], work))
                continue;
            double[] full = new double[Local * Local];
            tiles.Expand(matrices[(k * length)..], full);
            if ((pivoted[from + k] = new(algebra, full, Local)).IsSingular)
                return false;
        }
        SolveInside(from, responses.AsSpan(from * Local * Carry), transfers.AsSpan(from * Carry * Carry), Carry, count);
        return true;
    }

    private void Assemble(int from, int count, Span<double> matrices)
    {
        int length = tiles.Length;
        fixed (double* first = matrices, upwind = Octet.Values(UpwindTile))
        {
            for (int k = 0; k < count; k++)
            {
                var inverseWidth = Octet.All(1 / Mesh.Width(from + k));
                var response = Response(from + k);
                for (int d = 0; d < Differential.Length; d++)
                {
                    double* tile = first + k * length + tiles.Offset(Differential[d], Differential[d]);
                    for (int e = 0; e < Tile.Size; e += Order)
                        (inverseWidth * Octet.At(upwind + e)).Store(tile + e);
                    (inverseWidth * Octet.At(Lift, 0)).Store(response, Differential[d] * Order + d * Local);
                }
            }
            foreach (var entry in Variation.A)
                fixed (double* values = entry.Values.AsSpan(from * Order, count * Order))
                    tiles.SubtractDiagonals(entry.Row, entry.Column, values, first, count);
        }
        foreach (var filter in filters)
            for (int k = 0; k < count; k++)
                AddFilter(from + k, filter, matrices[(k * length)..], Response(from + k), Transfer(from + k));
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
                transfer[filter.First + s + (filter.First + t) * Carry] = blocks[l, Order + s, Order + t];
    }

    private void AddEnds(ReadOnlySpan<double> u, Span<double> leaving, int columns)
    {
        var (right, local, carry) = (Octet.At(Right, 0), Local, Carry);
        fixed (double* values = u[..(columns * local)], ends = leaving[..(columns * carry)])
            for (int d = 0; d < Differential.Length; d++)
            {
                double* x = values + Differential[d] * Order;
                for (int c = 0; c < columns; c++)
                    ends[c * carry + d] += (right * Octet.At(x + c * local)).Sum();
            }
    }

    private void AddStages(int l, ReadOnlySpan<double> u, Span<double> leaving)
    {
        int first = l * Order;
        foreach (var filter in filters)
            foreach (var (_, column, c) in filter.Reads)
                for (int s = 0; s < filter.Blocks.Stages; s++)
                    for (int k = 0; k < Order; k++)
                        leaving[filter.First + s] += filter.Blocks[l, Order + s, k] * c[first + k] * u[column * Order + k];
    }
}
