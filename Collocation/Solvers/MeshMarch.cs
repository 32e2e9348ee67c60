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

    // The factors of each interval's own matrix: by tiles, or with pivoting where it needs that or the system is large.
    private readonly ITileLayout tiles;
    private readonly double[] factors = [];
    private readonly IBorderedSolver?[] pivoted;

    private readonly int[] differential;
    private readonly Term[] terms;

    // B, with columns that are places in terms; and C, with rows that are places in Lines.
    private readonly Entry[] effects, reads;
    private readonly Octet[] memory;

    // The pairs of an entry of B and one of C that are joined by a term which reads the present, term by term.
    private readonly List<(Entry Effect, Entry Read)> loops = [];

    private readonly record struct Entry(int Row, int Column, double[] Values, int Offset)
    {
        public Octet On(int interval) => Octet.At(Values, Offset + interval * Order);
    }

    /// <summary>A memory term, and the line of its input. If it has a filter, the stages stand at First in the carry.</summary>
    public sealed record Term(int Line, Stencil? Stencil, MeshFilter? Filter, int First, StencilReader? Reader)
    {
        /// <summary>Whether a point's memory may hold its own interval.</summary>
        public bool ReadsPresent => Reader?.ReadsPresent ?? true;
    }

    public MeshMarch(Variation variation, Workspace workspace)
    {
        var (at, equations, n) = (variation.At, variation.At.Equations, variation.At.Equations.Size);
        (Variation, Mesh, Workspace) = (variation, (MeshGrid)variation.Grid, workspace);
        differential = Array.FindAll(Vectors.Tabulate(n, i => i), i => equations.Unknowns[i].IsDifferential);
        (Carry, terms, memory) = (differential.Length, new Term[equations.DynamicTerms], new Octet[equations.DynamicTerms]);
        int[] lineOf = Vectors.Tabulate(Math.Max(equations.Inputs.Count, terms.Length), _ => -1);
        for (int k = 0; k < terms.Length; k++)
        {
            int input = variation.InputOf[k];
            if (lineOf[input] < 0)
            {
                lineOf[input] = Inputs.Count;
                Inputs.Add(input);
            }
            var (stencil, filter) = (variation.Operators[k] as Stencil, variation.Operators[k] as MeshFilter);
            var reader = stencil is null ? null : k > 0 && terms[k - 1].Stencil == stencil ? terms[k - 1].Reader : new(stencil);
            terms[k] = new(lineOf[input], stencil, filter, Carry, reader);
            Carry += filter?.Stages ?? 0;
            Past = Math.Max(Past, terms[k].Reader?.Past ?? 0);
        }
        effects = [.. variation.B.ConvertAll(b => new Entry(b.Row, b.Column, b.Values.Array!, b.Values.Offset))];
        reads = [.. variation.C.FindAll(c => lineOf[c.Row] >= 0)
            .ConvertAll(c => new Entry(lineOf[c.Row], c.Column, c.Values.Array!, c.Values.Offset))];
        Lines = Vectors.Tabulate(Inputs.Count, _ => new Octet[Past + Mesh.Intervals]);

        if (Array.Exists(terms, term => term.ReadsPresent) && reads.ToLookup(c => c.Row) is var readsOf)
            foreach (var b in effects.Where(b => terms[b.Column].ReadsPresent).OrderBy(b => b.Column))
                loops.AddRange(readsOf[terms[b.Column].Line].Select(c => (b, c)));

        var small = SteadyEquations.IsLarge(at.Model) ? null : workspace.Tiles(Pattern(n), n);

        // A model with traits is large on its orbits, though it may not count as large. It keeps its tiles while they have room.
        if (small is null || equations.HasTraits && (long)Mesh.Intervals * small.Length > Workspace.LongestArray)
        {
            var sparse = workspace.SparseTiles(Places(), n);
            tiles = sparse;
            pivoted = sparse.Solvers(variation, (l, matrix) => Assemble(l, matrix), workspace);
            IsSingular = Array.IndexOf(pivoted, null) >= 0;
            return;
        }
        pivoted = new IBorderedSolver?[Mesh.Intervals];
        tiles = small;
        factors = workspace.Room(Workspace.Slot.Factors, (long)Mesh.Intervals * small.Length);
        for (int l = 0; l < Mesh.Intervals && !IsSingular; l += Batch)
            IsSingular = !Factor(small, l, Math.Min(Batch, Mesh.Intervals - l), workspace);
    }

    public Variation Variation { get; }

    public Workspace Workspace { get; }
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

    /// <summary>Whether the equations have remote memory, or are too many for the matrices of a condensation.</summary>
    public static bool IsNeeded(OrbitSample at) => SteadyEquations.IsLargeOnOrbits(at.Model)
        || Array.FindIndex(at.Operators, 0, at.Equations.DynamicTerms, memory => memory is Stencil) >= 0;

    /// <summary>The carry of the trivial solution dx/ds at the phase 0, to the accuracy of the interpolation.</summary>
    public void Flow(double[] inputVelocity, Span<double> carry)
    {
        for (int d = 0; d < differential.Length; d++)
            carry[d] = MeshGrid.EndOf(Mesh.Part(Variation.At.Velocity, differential[d]), Mesh.Intervals - 1)
                / Variation.Scales[differential[d]];
        foreach (var (line, _, filter, first, _) in terms)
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
        // One march of a large system takes long enough to be interrupted.
        if (tiles is SparseTiles)
            Workspace.Heed();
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
            ((TileElimination)tiles).Solve(factors.AsSpan(l * tiles.Length), Octet.Values(u), 1);

        for (int d = 0; d < differential.Length; d++)
            carry[d] = (right * u[differential[d]]).Sum();
        foreach (var line in Lines)
            line[Past + l] = default;
        foreach (ref readonly var c in reads.AsSpan())
            Lines[c.Row][Past + l] = Lines[c.Row][Past + l].Plus(c.On(l), u[c.Column]);
        foreach (var term in terms)
            term.Filter?.AdvanceStages(l, Octet.Values(Lines[term.Line].AsSpan(Past + l, 1)), carry[term.First..]);
    }

    private List<TilePlace> Places() =>
    [
        .. Variation.A.ConvertAll(a => new TilePlace(a.Row, a.Column, IsFull: false)),
        .. Array.ConvertAll(differential, i => new TilePlace(i, i, IsFull: true)),
        .. loops.ConvertAll(loop => new TilePlace(loop.Effect.Row, loop.Read.Column, IsFull: true)),
    ];

    private TileKind[] Pattern(int n)
    {
        var kinds = Variation.Tiles();
        foreach (var (effect, read) in loops)
            kinds[effect.Row * n + read.Column] = TileKind.Full;
        return kinds;
    }

    private bool Factor(TileElimination tiles, int from, int count, Workspace workspace)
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
            var lu = new Lu(workspace.Algebra, full, order);
            if (lu.IsSingular)
                return false;
            pivoted[from + k] = lu;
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
        Term? last = null;
        foreach (var (b, c) in loops)
        {
            // Many terms of a large system share one operator.
            var term = terms[b.Column];
            if (term.Reader?.Ends[l] <= l)
                continue;
            if (term.Stencil != last?.Stencil || term.Filter != last?.Filter)
                Present(last = term, l, Octet.Values(present));
            var block = Octet.Of(matrix[tiles.Offset(b.Row, c.Column)..]);
            for (int k = 0; k < Order; k++)
                block[k] = block[k].Plus(-c.Values[c.Offset + l * Order + k], b.On(l) * present[k]);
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
