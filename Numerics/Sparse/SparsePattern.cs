namespace ContinuationKit;

/// <summary>
/// The places of the entries of a square matrix. Several may share a place. The diagonal belongs to every pattern, unlisted.
/// Immutable, so all matrices of one pattern share the analysis of it.
/// </summary>
internal sealed class SparsePattern(int order, int[] rows, int[] columns)
{
    /// <summary>Up to this order, dense factors cost less than the bookkeeping of sparse ones saves.</summary>
    public const int SmallOrder = 96;

    public int Order => order;

    public int Count => rows.Length;

    public int[] Rows => rows;

    public int[] Columns => columns;

    /// <summary>The plan of elimination. Throws <see cref="InputException"/> if the factors would pass their limit.</summary>
    public FrontTree Fronts => field ??= new(this);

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
