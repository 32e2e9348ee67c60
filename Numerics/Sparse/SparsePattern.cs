namespace ContinuationKit;

/// <summary>
/// The places of the entries of a square matrix. Several may share a place. The diagonal belongs to every pattern, unlisted.
/// Immutable, so all matrices of one pattern share the analysis of it.
/// </summary>
internal sealed class SparsePattern(int order, int[] rows, int[] columns)
{
    /// <summary>Up to this order, dense factors cost less than the bookkeeping of sparse ones saves.</summary>
    public const int SmallOrder = 96;

    // Sparse factors pay if they need less than this part of the n³/3 multiplications of dense ones, which run faster.
    private const double SparseWork = 0.2;

    // A hub has more entries than this many times the root of the order.
    private const double HubEntries = 10;

    public int Order => order;

    public int Count => rows.Length;

    public int[] Rows => rows;

    public int[] Columns => columns;

    /// <summary>The plan of elimination. Throws <see cref="InputException"/> if the factors would pass their limit.</summary>
    public FrontTree Fronts => field ??= new(this);

    /// <summary>Whether its matrices are better factored front by front than as dense ones.</summary>
    public bool IsSparse =>
        order > SmallOrder && Count < SparseWork * order * order && Fronts.Work < SparseWork * Math.Pow(order, 3) / 3;

    public EntryPairs Pairs => field ??= new(this);

    public ColumnGroups Groups => field ??= new(this);

    /// <summary>
    /// Whether a row or column with so many entries touches a large part of all unknowns, as a mean field does.
    /// </summary>
    public bool IsHub(int entries) => order > SmallOrder && entries > HubEntries * Math.Sqrt(order);

    /// <summary>For each unknown, the others that share an entry with it, either way.</summary>
    public List<int>[] Neighbours()
    {
        var neighbours = new List<int>[order];
        for (int i = 0; i < order; i++)
            neighbours[i] = [];
        for (int e = 0; e < rows.Length; e++)
        {
            neighbours[rows[e]].Add(columns[e]);
            neighbours[columns[e]].Add(rows[e]);
        }

        int[] seenBy = new int[order];
        for (int i = 0; i < order; i++)
        {
            var (list, kept) = (neighbours[i], 0);
            seenBy[i] = i + 1;
            for (int k = 0; k < list.Count; k++)
                if (list[k] is var j && seenBy[j] != i + 1)
                    (seenBy[j], list[kept++]) = (i + 1, j);
            list.RemoveRange(kept, list.Count - kept);
        }
        return neighbours;
    }
}
