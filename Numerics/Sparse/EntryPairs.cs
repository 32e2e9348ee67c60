namespace ContinuationKit;

/// <summary>The places off the diagonal of a pattern and of its transpose, as pairs (i, j) and (j, i) with i &lt; j.</summary>
internal sealed class EntryPairs
{
    public EntryPairs(SparsePattern pattern)
    {
        var (numbers, rows, columns) = (new Dictionary<long, int>(), new List<int>(), new List<int>());
        PlaceOf = new int[pattern.Count];
        for (int e = 0; e < pattern.Count; e++)
        {
            int i = Math.Min(pattern.Rows[e], pattern.Columns[e]), j = Math.Max(pattern.Rows[e], pattern.Columns[e]);
            if (i != j && numbers.TryAdd((long)i * pattern.Order + j, rows.Count))
            {
                rows.AddRange(i, j);
                columns.AddRange(j, i);
            }
            PlaceOf[e] = i == j ? -1 : numbers[(long)i * pattern.Order + j] + (pattern.Rows[e] == i ? 0 : 1);
        }
        Pattern = new(pattern.Order, [.. rows], [.. columns]);
    }

    /// <summary>Each place once: (i, j) at an even position, and (j, i) after it.</summary>
    public SparsePattern Pattern { get; }

    /// <summary>For each entry of the given pattern, its position there; −1 on the diagonal.</summary>
    public int[] PlaceOf { get; }
}
