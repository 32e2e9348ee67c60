using static ContinuationKit.Octet;

namespace ContinuationKit;

/// <summary>What a tile of a matrix may hold.</summary>
internal enum TileKind : byte
{
    Zero,
    Diagonal,
    Full,
}

/// <summary>
/// Block elimination for all matrices with one pattern of 8 × 8 tiles, in an order that keeps the zero and diagonal tiles so
/// where it can. With D the inverse of a pivot tile, the factors are D, D U for each tile U of its row, and each tile L of its
/// column. Nothing is pivoted, so the factors must be put to the test of <see cref="IsAccurate"/>.
/// </summary>
internal sealed unsafe class TileElimination : ITileLayout
{
    // The residual that is allowed, as a part of the terms that make it: some 500 roundings.
    private const double Backward = 1e-13;

    private readonly TileKind[] given;
    private readonly int n;

    // Of each tile: where it lies in a matrix's storage, and whether it has all its entries there or only its diagonal.
    private readonly Place[] places;
    private readonly Pivot[] pivots;
    private readonly Place[] original;
    private readonly double[] probe;

    // The tiles in the order in which a solution uses them.
    private readonly Place[] steps;

    private readonly record struct Place(int Row, int Column, int Offset, bool IsFull);

    private sealed record Pivot(int Index, Place[] Below, Place[] Beside);

    /// <param name="kinds">Of the n × n tiles, by rows.</param>
    /// <param name="n">Their number in a row.</param>
    public TileElimination(TileKind[] kinds, int n)
    {
        (given, this.n, places, pivots) = (kinds, n, new Place[n * n], new Pivot[n]);
        var (filled, rank) = Fill(kinds, n);
        original = new Place[kinds.Length - kinds.AsSpan().Count(TileKind.Zero)];
        for (int e = 0, count = 0; e < kinds.Length; e++)
        {
            places[e] = new(e / n, e % n, Length, filled[e] == TileKind.Full);
            Length += filled[e] switch { TileKind.Full => Tile.Size, TileKind.Diagonal => Tile.Order, _ => 0 };
            if (kinds[e] != TileKind.Zero)
                original[count++] = places[e];
        }
        Place[] Later(int p, int first, int stride)
        {
            var (later, count) = (new Place[n], 0);
            for (int i = 0; i < n; i++)
                if (rank[i] > rank[p] && filled[first + i * stride] != TileKind.Zero)
                    later[count++] = places[first + i * stride];
            return later[..count];
        }

        for (int p = 0; p < n; p++)
            pivots[rank[p]] = new(p, Later(p, p, n), Later(p, p * n, 1));
        steps = new Place[filled.Length - filled.AsSpan().Count(TileKind.Zero)];
        for (int k = 0, first = 0, last = steps.Length; k < n; k++)
        {
            var (p, below, beside) = pivots[k];
            steps[first] = places[p * n + p];
            below.CopyTo(steps, first + 1);
            beside.CopyTo(steps, last -= beside.Length);
            first += 1 + below.Length;
        }
        probe = Vectors.Tabulate(n * Tile.Order, i => Vectors.Patternless(i, 0));
    }

    /// <summary>How many numbers a matrix takes, and its factors too.</summary>
    public int Length { get; }

    public bool Fits(TileKind[] kinds) => given.AsSpan().SequenceEqual(kinds);

    /// <summary>Where a tile begins in the storage. A full one is stored by columns.</summary>
    public int Offset(int row, int column) => places[row * n + column].Offset;

    /// <summary>How far apart the entries of a tile's diagonal lie.</summary>
    public int DiagonalStride(int row, int column) => places[row * n + column].IsFull ? Tile.Order + 1 : 1;

    /// <summary>In each of some matrices that follow each other, takes the next eight values from a tile's diagonal.</summary>
    public void SubtractDiagonals(int row, int column, double* values, double* matrices, int count)
    {
        const int Next = Tile.Order + 1;
        var place = places[row * n + column];
        for (double* a = matrices + place.Offset, v = values; v < values + count * Tile.Order; a += Length, v += Tile.Order)
        {
            if (!place.IsFull)
                (At(a) - At(v)).Store(a);
            else
                for (int j = 0; j < Tile.Order; j += 2)
                    (a[j * Next], a[j * Next + Next]) = (a[j * Next] - v[j], a[j * Next + Next] - v[j + 1]);
        }
    }

    /// <summary>Writes a matrix in full, by columns, over zeros.</summary>
    public void Expand(ReadOnlySpan<double> matrix, Span<double> full)
    {
        foreach (var (row, column, offset, isFull) in original)
            for (int k = 0; k < Tile.Order; k++)
            {
                var target = full[((column * Tile.Order + k) * n * Tile.Order + row * Tile.Order)..];
                if (isFull)
                    At(matrix, offset + k * Tile.Order).Store(target, 0);
                else
                    target[k] = matrix[offset + k];
            }
    }

    /// <summary>Factors some matrices in place, which follow each other.</summary>
    public void Factor(Span<double> matrices)
    {
        fixed (double* first = matrices)
            foreach (var pivot in pivots)
            {
                Tile.Invert(first + Offset(pivot.Index, pivot.Index), matrices.Length / Length, Length);
                for (int start = 0; start + Length <= matrices.Length; start += Length)
                    Eliminate(pivot, first + start);
            }
    }

    /// <summary>B ← A⁻¹ B, from the factors of A; or the same for some matrices in a row, each with its B.</summary>
    public void Solve(ReadOnlySpan<double> factors, Span<double> b, int columns, int count = 1)
    {
        nint order = n * Tile.Order, each = order * columns, length = Length;
        fixed (double* matrices = factors[..(count * Length)], first = b[..(int)(count * each)])
            foreach (ref readonly var step in steps.AsSpan())
            {
                double* a = matrices + step.Offset, x = first + step.Column * Tile.Order, end = x + count * each;
                nint to = (step.Row - step.Column) * Tile.Order;
                for (double* next = x + each; x < end; a += length, next += each)
                {
                    if (to == 0)
                        for (; x < next; x += order)
                            Tile.Times(a, x).Store(x);
                    else if (step.IsFull)
                        for (; x < next; x += order)
                            (At(x + to) - Tile.Times(a, x)).Store(x + to);
                    else
                        for (; x < next; x += order)
                            (At(x + to) - At(a) * At(x)).Store(x + to);
                }
            }
    }

    /// <summary>
    /// Whether the factors solve a system with no pattern nearly to rounding, for each of some matrices. The work holds a column
    /// for each, and one more.
    /// </summary>
    public bool IsAccurate(ReadOnlySpan<double> matrices, ReadOnlySpan<double> factors, Span<double> work, int count = 1)
    {
        int order = probe.Length;
        fixed (double* first = matrices[..(count * Length)], solutions = work[..((count + 1) * order)], b = probe)
        {
            double* rest = solutions + count * order;
            for (double* x = solutions; x <= rest; x += order)
                for (int i = 0; i < order; i += Tile.Order)
                    At(b + i).Store(x + i);
            Solve(factors, work, 1, count);
            for (double* a = first, x = solutions; x < rest; a += Length, x += order)
            {
                Octet terms = default, residual = default;
                foreach (ref readonly var place in original.AsSpan())
                {
                    double* tile = a + place.Offset, part = x + place.Column * Tile.Order, row = rest + place.Row * Tile.Order;
                    var term = place.IsFull ? Tile.Times(tile, part) : At(tile) * At(part);
                    (At(row) - term).Store(row);
                    terms += term.Abs();
                }
                for (int i = 0; i < order; i += Tile.Order)
                {
                    residual += At(rest + i).Abs();
                    At(b + i).Store(rest + i);
                }
                if (!(residual.Sum() < Backward * terms.Sum()))
                    return false;
            }
        }
        return true;
    }

    // The kinds of the factors, and the place of each pivot in the order. The next is the one that changes the fewest tiles.
    private static (TileKind[] Filled, int[] Rank) Fill(TileKind[] kinds, int n)
    {
        var (filled, rank) = ((TileKind[])kinds.Clone(), new int[n]);
        Array.Fill(rank, n);
        bool Holds(int i, int j) => i != j && rank[i] == n && rank[j] == n && filled[i * n + j] != TileKind.Zero;

        for (int step = 0; step < n; step++)
        {
            var (p, least) = (0, int.MaxValue);
            for (int i = 0; i < n; i++)
            {
                int below = 0, beside = 0;
                for (int j = 0; j < n && rank[i] == n; j++)
                    (below, beside) = (below + (Holds(j, i) ? 1 : 0), beside + (Holds(i, j) ? 1 : 0));
                if (rank[i] == n && (below + 1) * beside < least)
                    (p, least) = (i, (below + 1) * beside);
            }
            filled[p * n + p] = TileKind.Full;
            for (int j = 0; j < n; j++)
                if (Holds(p, j))
                    for (int i = 0; i < n; i++)
                        if (i == p || Holds(i, p))
                            filled[i * n + j] = TileKind.Full;
            rank[p] = step;
        }
        return (filled, rank);
    }

    private void Eliminate(Pivot pivot, double* a)
    {
        double* inverse = a + Offset(pivot.Index, pivot.Index);
        foreach (var beside in pivot.Beside)
        {
            double* u = a + beside.Offset;
            for (double* column = u; column < u + Tile.Size; column += Tile.Order)
                Tile.Times(inverse, column).Store(column);
            foreach (var below in pivot.Below)
            {
                double* l = a + below.Offset, target = a + Offset(below.Row, beside.Column);
                for (int e = 0; e < Tile.Size; e += Tile.Order)
                    (At(target + e) - (below.IsFull ? Tile.Times(l, u + e) : At(l) * At(u + e))).Store(target + e);
            }
        }
    }
}
