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
    private readonly double[] factors, responses, transfers;
    private readonly int[] pivots;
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
        factors = workspace.Zeros(Workspace.Slot.Factors, intervals * Local * Local);
        responses = workspace.Zeros(Workspace.Slot.Responses, intervals * Local * Entering);
        transfers = workspace.Zeros(Workspace.Slot.Transfers, intervals * Leaving * Entering);
        pivots = new int[intervals * Local];
        for (int l = 0; l < intervals && !IsSingular; l++)
            IsSingular = !Condense(l);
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
        algebra.Solve(factors.AsSpan(l * Local * Local, Local * Local), Local, pivots.AsSpan(l * Local, Local), u, columns);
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

    private bool Condense(int l)
    {
        int q = Local, first = l * Order;
        Span<double> matrix = factors.AsSpan(l * q * q, q * q), response = Response(l), transfer = Transfer(l);
        double inverseWidth = 1 / Mesh.Width(l);
        for (int d = 0; d < Differential.Length; d++)
            for (int j = 0, corner = Differential[d] * Order; j < Order; j++)
            {
                for (int k = 0; k < Order; k++)
                    matrix[corner + j + (corner + k) * q] = inverseWidth * Upwind[j * Order + k];
                response[corner + j + d * q] = inverseWidth * Lift[j];
            }
        foreach (var (row, column, a) in Variation.A)
            for (int j = 0; j < Order; j++)
                matrix[row * Order + j + (column * Order + j) * q] -= a[first + j];
        foreach (var filter in filters)
            AddFilter(l, filter, matrix, response, transfer);
        for (int r = 0; r < Remote.Count; r++)
            foreach (var (row, term, b) in Variation.B)
                for (int j = 0; j < Order && term == Remote[r].Term; j++)
                    response[row * Order + j + (Carry + r * Order + j) * q] += b[first + j];

        if (!algebra.Factor(matrix, q, pivots.AsSpan(l * q, q)))
            return false;
        SolveInside(l, response, transfer, Entering);
        return true;
    }

    private void AddFilter(int l, Filter filter, Span<double> matrix, Span<double> response, Span<double> transfer)
    {
        var (blocks, first) = (filter.Blocks, l * Order);
        foreach (var (row, _, b) in filter.Effects)
            for (int j = 0; j < Order; j++)
            {
                foreach (var (_, column, c) in filter.Reads)
                    for (int k = 0; k < Order; k++)
                        matrix[row * Order + j + (column * Order + k) * Local] -= b[first + j] * blocks[l, j, k] * c[first + k];
                for (int s = 0; s < blocks.Stages; s++)
                    response[row * Order + j + (filter.First + s) * Local] += b[first + j] * blocks[l, j, Order + s];
            }
        for (int s = 0; s < blocks.Stages; s++)
            for (int t = 0; t <= s; t++)
                transfer[filter.First + s + (filter.First + t) * Leaving] = blocks[l, Order + s, Order + t];
    }

    private void AddLeaving(int l, ReadOnlySpan<double> u, Span<double> leaving)
    {
        int first = l * Order;
        for (int d = 0; d < Differential.Length; d++)
            leaving[d] += MeshGrid.EndOf(u, Differential[d]);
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
