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
internal sealed unsafe class TileElimination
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
        probe = Vectors.Tabulate(n * Tile.Order, i => Vectors.Patternless(i, 0));
    }

    /// <summary>How many numbers a matrix takes, and its factors too.</summary>
    public int Length { get; }

    public bool Fits(TileKind[] kinds) => given.AsSpan().SequenceEqual(kinds);

    /// <summary>Where a tile begins in the storage. A full one is stored by columns.</summary>
    public int Offset(int row, int column) => places[row * n + column].Offset;

    /// <summary>How far apart the entries of a tile's diagonal lie.</summary>
    public int DiagonalStride(int row, int column) => places[row * n + column].IsFull ? Tile.Order + 1 : 1;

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

    /// <summary>B ← A⁻¹ B, from the factors of A.</summary>
    public void Solve(ReadOnlySpan<double> factors, Span<double> b, int columns)
    {
        int order = n * Tile.Order;
        fixed (double* a = factors[..Length], first = b[..(order * columns)])
        {
            double* end = first + order * columns;
            foreach (var (p, below, _) in pivots)
            {
                double* inverse = a + Offset(p, p);
                for (double* x = first + p * Tile.Order; x < end; x += order)
                    Tile.Times(inverse, x).Store(x);
                foreach (var place in below)
                    Subtract(a, place, first, end, order);
            }
            for (int k = n - 2; k >= 0; k--)
                foreach (var place in pivots[k].Beside)
                    Subtract(a, place, first, end, order);
        }
    }

    /// <summary>Whether the factors solve a system with no pattern nearly to rounding. The work holds two columns.</summary>
    public bool IsAccurate(ReadOnlySpan<double> matrix, ReadOnlySpan<double> factors, Span<double> work)
    {
        probe.CopyTo(work);
        probe.CopyTo(work[probe.Length..]);
        Solve(factors, work, 1);
        Octet terms = default, residual = default;
        fixed (double* a = matrix[..Length], x = work)
        {
            double* rest = x + probe.Length;
            foreach (var (row, column, offset, isFull) in original)
            {
                var part = At(x + column * Tile.Order);
                var term = isFull ? Tile.Times(a + offset, x + column * Tile.Order) : At(a + offset) * part;
                (At(rest + row * Tile.Order) - term).Store(rest + row * Tile.Order);
                terms += term.Abs();
            }
            for (int i = 0; i < n; i++)
                residual += At(rest + i * Tile.Order).Abs();
        }
        return residual.Sum() < Backward * terms.Sum();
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

    // In each column of B, the tile's product with one part is taken from another.
    private static void Subtract(double* a, Place place, double* first, double* end, int order)
    {
        a += place.Offset;
        for (; first < end; first += order)
        {
            double* source = first + place.Column * Tile.Order, target = first + place.Row * Tile.Order;
            (At(target) - (place.IsFull ? Tile.Times(a, source) : At(a) * At(source))).Store(target);
        }
    }
}
