namespace ContinuationKit;

/// <summary>
/// The columns of a pattern in groups that share no row (Curtis, Powell and Reid). Moving all unknowns of a group at once then
/// shows what each does alone, and a grid needs a few groups however fine it is. Wide rows would part every column from every
/// other, and are left out.
/// </summary>
internal sealed class ColumnGroups
{
    public ColumnGroups(SparsePattern pattern)
    {
        int n = pattern.Order;
        List<int>[] columnsOf = Vectors.Tabulate(n, i => new List<int> { i }), rowsOf = Vectors.Tabulate(n, _ => new List<int>());
        for (int e = 0; e < pattern.Count; e++)
            columnsOf[pattern.Rows[e]].Add(pattern.Columns[e]);
        for (int row = 0; row < n; row++)
        {
            if (pattern.IsHub(columnsOf[row].Count))
                HasWideRows = true;
            else
                foreach (int column in columnsOf[row])
                    if (rowsOf[column] is not [.., var last] || last != row)
                        rowsOf[column].Add(row);
        }
        RowsOf = rowsOf;

        // Each column joins the first group that none of its rows has met.
        int[] groupOf = new int[n], barredFor = new int[n + 1];
        for (int column = 0; column < n; column++)
        {
            foreach (int row in rowsOf[column])
                foreach (int other in columnsOf[row])
                    if (other < column)
                        barredFor[groupOf[other]] = column + 1;
            while (barredFor[groupOf[column]] == column + 1)
                groupOf[column]++;
            if (groupOf[column] == Groups.Count)
                Groups.Add([]);
            Groups[groupOf[column]].Add(column);
        }
    }

    public List<List<int>> Groups { get; } = [];

    /// <summary>The rows of each column, each once, without the wide ones.</summary>
    public List<int>[] RowsOf { get; }

    public bool HasWideRows { get; }
}
