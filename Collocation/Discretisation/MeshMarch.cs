using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// The variational equation of a model with remote memory (terms without a filter), solved forward in time, an interval at a
/// time. An interval starts from the carry (the differential unknowns and the filters' stages at its left end) and from what its
/// remote terms read of earlier intervals. What they read of the interval itself is part of its own matrix.
/// Newton's method and the monodromy operator both work by this march alone.
/// </summary>
internal sealed class MeshMarch
{
    // So many intervals are factored together: enough to keep the processor busy, and few enough for its first cache.
    private const int Batch = 4;

    // The factors of each interval's own matrix: by tiles, or in full where it needs pivoting.
    private readonly TileElimination tiles;
    private readonly double[] factors;
    private readonly Lu?[] pivoted;

    private readonly int[] differential;
    private readonly Term[] terms;

    // B, with columns that are places in terms; and C, with rows that are places in Lines.
    private readonly Entry[] effects, reads;
    private readonly Octet[] memory;

    private readonly record struct Entry(int Row, int Column, double[] Values, int Offset)
    {
        public Octet On(int interval) => Octet.At(Values, Offset + interval * Order);
    }

    /// <summary>A memory term, and the line of its input. If it has a filter, the stages stand at First in the carry.</summary>
    public sealed record Term(int Line, Stencil? Stencil, MeshFilter? Filter, int First)
    {
        public StencilReader? Reader { get; } = Stencil is null ? null : new(Stencil);

        /// <summary>Whether a point's memory may hold its own interval.</summary>
        public bool ReadsPresent => Reader?.ReadsPresent ?? true;
    }

    public MeshMarch(Variation variation, Workspace workspace)
    {
        var (at, equations, n) = (variation.At, variation.At.Equations, variation.At.Equations.Size);
        (Variation, Mesh) = (variation, (MeshGrid)at.Grid);
        differential = Array.FindAll(Vectors.Tabulate(n, i => i), i => equations.Unknowns[i].IsDifferential);
        (Carry, terms, memory) = (differential.Length, new Term[equations.DynamicTerms], new Octet[equations.DynamicTerms]);
        for (int k = 0; k < terms.Length; k++)
        {
            if (!Inputs.Contains(equations.Memory[k].Input))
                Inputs.Add(equations.Memory[k].Input);
            var (stencil, filter) = (at.Operators[k] as Stencil, at.Operators[k] as MeshFilter);
            terms[k] = new(Inputs.IndexOf(equations.Memory[k].Input), stencil, filter, Carry);
            Carry += filter?.Stages ?? 0;
            Past = Math.Max(Past, terms[k].Reader?.Past ?? 0);
        }
        effects = [.. variation.B.ConvertAll(b => new Entry(b.Row, b.Column, b.Values.Array!, b.Values.Offset))];
        reads = [.. variation.C.FindAll(c => Inputs.Contains(c.Row))
            .ConvertAll(c => new Entry(Inputs.IndexOf(c.Row), c.Column, c.Values.Array!, c.Values.Offset))];
        Lines = Vectors.Tabulate(Inputs.Count, _ => new Octet[Past + Mesh.Intervals]);

        (tiles, pivoted) = (workspace.Tiles(Pattern(n), n), new Lu?[Mesh.Intervals]);
        factors = workspace.Room(Workspace.Slot.Factors, (long)Mesh.Intervals * tiles.Length);
        for (int l = 0; l < Mesh.Intervals && !IsSingular; l += Batch)
            IsSingular = !Factor(l, Math.Min(Batch, Mesh.Intervals - l), workspace);
    }

    public Variation Variation { get; }
    public MeshGrid Mesh { get; }
    public bool IsSingular { get; }
    public int Carry { get; }
    public ReadOnlySpan<Term> Terms => terms;

    /// <summary>How many intervals before the period are read.</summary>
    public int Past { get; }

    /// <summary>Which input each line holds.</summary>
    public List<int> Inputs { get; } = [];

    /// <summary>The inputs of the memory terms, by intervals: the past, which the caller sets, then the period.</summary>
    public Octet[][] Lines { get; }

    /// <summary>Whether the equations have remote memory.</summary>
    public static bool IsNeeded(OrbitSample at) =>
        Array.FindIndex(at.Operators, 0, at.Equations.DynamicTerms, memory => memory is Stencil) >= 0;

    /// <summary>The carry of the trivial solution dx/ds at the phase 0, to the accuracy of the interpolation.</summary>
    public void Flow(double[] inputVelocity, Span<double> carry)
    {
        for (int d = 0; d < differential.Length; d++)
            carry[d] = MeshGrid.EndOf(Mesh.Part(Variation.At.Velocity, differential[d]), Mesh.Intervals - 1)
                / Variation.Scales[differential[d]];
        foreach (var (line, _, filter, first) in terms)
            filter?.StagesAlong(Vectors.Times(1 / Variation.InputScales[Inputs[line]], Mesh.Part(inputVelocity, Inputs[line])))
                .AsSpan(0, filter.Stages).CopyTo(carry[first..]);
    }

    /// <summary>What a remote term reads, at the points of interval l, of the intervals from one up to before another.</summary>
    public Octet Read(Term term, int l, int from, int to) => term.Reader!.Read(l, from, to, Lines[term.Line], Past);

    /// <summary>Solves an interval, and writes its inputs to the lines.</summary>
    /// <param name="l">The interval.</param>
    /// <param name="from">The first interval of the lines that is read.</param>
    /// <param name="earlier">For each term, what it reads besides.</param>
    /// <param name="carry">At the left end, and afterwards at the right.</param>
    /// <param name="u">The right side for each unknown, and afterwards the solution.</param>
    public void Advance(int l, int from, ReadOnlySpan<Octet> earlier, Span<double> carry, Span<Octet> u)
    {
        for (int k = 0; k < terms.Length; k++)
            memory[k] = terms[k].Filter is { } filter
                ? filter.FromStages(l, carry[terms[k].First..])
                : earlier[k] + Read(terms[k], l, from, l);
        foreach (ref readonly var b in effects.AsSpan())
            u[b.Row] = u[b.Row].Plus(b.On(l), memory[b.Column]);
        Octet lift = 1 / Mesh.Width(l) * Octet.At(Lift, 0), right = Octet.At(Right, 0);
        for (int d = 0; d < differential.Length; d++)
            u[differential[d]] = u[differential[d]].Plus(carry[d], lift);

        if (pivoted[l] is { } lu)
            lu.Solve(Octet.Values(u));
        else
            tiles.Solve(factors.AsSpan(l * tiles.Length), Octet.Values(u), 1);

        for (int d = 0; d < differential.Length; d++)
            carry[d] = (right * u[differential[d]]).Sum();
        foreach (var line in Lines)
            line[Past + l] = default;
        foreach (ref readonly var c in reads.AsSpan())
            Lines[c.Row][Past + l] = Lines[c.Row][Past + l].Plus(c.On(l), u[c.Column]);
        foreach (var term in terms)
            term.Filter?.AdvanceStages(l, Octet.Values(Lines[term.Line].AsSpan(Past + l, 1)), carry[term.First..]);
    }

    private TileKind[] Pattern(int n)
    {
        var kinds = Variation.Tiles();
        foreach (var b in effects)
            foreach (var c in reads)
                if (terms[b.Column].ReadsPresent && c.Row == terms[b.Column].Line)
                    kinds[b.Row * n + c.Column] = TileKind.Full;
        return kinds;
    }

    private bool Factor(int from, int count, Workspace workspace)
    {
        int length = tiles.Length, order = Variation.Scales.Length * Order;
        var scratch = workspace.Room(Workspace.Slot.Matrices, Batch * length + 2 * order).AsSpan();
        Span<double> matrices = scratch[..(count * length)], own = factors.AsSpan(from * length, count * length);
        matrices.Clear();
        for (int k = 0; k < count; k++)
            Assemble(from + k, matrices[(k * length)..]);
        matrices.CopyTo(own);
        tiles.Factor(own);
        for (int k = 0; k < count; k++)
        {
            if (tiles.IsAccurate(matrices[(k * length)..], own[(k * length)..], scratch[matrices.Length..]))
                continue;
            double[] full = new double[order * order];
            tiles.Expand(matrices[(k * length)..], full);
            if ((pivoted[from + k] = new(workspace.Algebra, full, order)).IsSingular)
                return false;
        }
        return true;
    }

    // M d/ds − A − B W C, where W is what the memory reads of this interval.
    private void Assemble(int l, Span<double> matrix)
    {
        foreach (int i in differential)
            Blas.Axpy(1 / Mesh.Width(l), Octet.Values(UpwindTile), matrix[tiles.Offset(i, i)..]);
        foreach (var (row, column, a) in Variation.A)
        {
            var values = a.AsSpan(l * Order, Order);
            int tile = tiles.Offset(row, column), stride = tiles.DiagonalStride(row, column);
            for (int j = 0; j < Order; j++)
                matrix[tile + j * stride] -= values[j];
        }

        Span<Octet> present = stackalloc Octet[Order];
        for (int term = 0; term < terms.Length; term++)
        {
            if (terms[term].Reader?.Ends[l] <= l)
                continue;
            Present(terms[term], l, Octet.Values(present));
            foreach (var b in effects)
                for (int e = 0; e < reads.Length && b.Column == term; e++)
                {
                    if (reads[e].Row != terms[term].Line)
                        continue;
                    var block = Octet.Of(matrix[tiles.Offset(b.Row, reads[e].Column)..]);
                    for (int k = 0; k < Order; k++)
                        block[k] = block[k].Plus(-reads[e].Values[reads[e].Offset + l * Order + k], b.On(l) * present[k]);
                }
        }
    }

    // W, by columns.
    private static void Present(Term term, int l, Span<double> matrix)
    {
        matrix.Clear();
        for (int j = 0, point = l * Order; j < Order; j++, point++)
        {
            if (term.Stencil is { } stencil && stencil.Starts[point] + stencil.Lengths[point] <= l * Order)
                continue;
            for (int k = 0; k < Order; k++)
                matrix[k * Order + j] = term.Filter?[l, j, k] ?? term.Stencil!.Row(point)[^(Order - k)];
        }
    }
}
