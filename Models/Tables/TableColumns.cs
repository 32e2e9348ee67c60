namespace ContinuationKit;

/// <summary>A kernel's table as it was read: rising lags, their densities, and where it could have been read otherwise.</summary>
internal sealed record TableData(double[] Lags, double[] Densities, Doubt[] Doubts)
{
    public Kernel ToKernel(string path) => new TableKernel(Lags, Densities, Doubts) { File = Path.GetFullPath(path) };
}

/// <summary>Decides which column of a table holds the lags, from its header and from the order of its numbers.</summary>
internal sealed class TableColumns(string name, TableHeader? header, List<TableRow> pairs)
{
    private readonly double[][] columns = [Column(pairs, 0), Column(pairs, 1)];
    private readonly List<Doubt> doubts = [];

    /// <param name="cutFirstColumn">Whether a column was taken for row numbers that may be something else.</param>
    public TableData Read(bool cutFirstColumn)
    {
        if (cutFirstColumn)
            Report(pairs[0], "the first of the three columns is read as row numbers, and left out. "
                + "Head the columns 'row', 'lag' and 'density', or remove one.");
        if (header?.Caveat() is { } caveat)
            Report(header.Names, $"the header speaks of {caveat}, but the numbers are read as they stand, as lags and densities. "
                + "Convert them if need be, and change the header.");
        CheckNumbering();
        int lagColumn = LagColumn();
        var (lags, densities) = (columns[lagColumn], columns[1 - lagColumn]);

        // A falling column could be a density in the wrong place, unless the header says that it holds the lags.
        if (lags[0] > lags[^1] && Role(lagColumn) > ColumnRole.Unknown)
        {
            pairs.Reverse();
            Array.Reverse(lags);
            Array.Reverse(densities);
        }
        string which = lagColumn == 0 ? "first" : "second";
        for (int i = 0; i < lags.Length; i++)
        {
            string? cause = lags[i] < 0 ? $"is negative. The {which} column holds the lags"
                : i == 1 && lags[i] < lags[0] && header is null && pairs[0].Cells is ["1", "2"]
                    ? "is out of order. If the first row numbers the columns, remove it"
                : i > 0 && lags[i] < lags[i - 1] ? $"is out of order. The {which} column holds the lags: sort the rows by it"
                : i > 1 && lags[i] == lags[i - 2] ? "has three rows. Two rows with one lag make a jump; more are ambiguous"
                : null;
            if (cause is not null && lagColumn == 0 && Rises(densities))
                cause += ". If the lags are in the second, head the columns 'density' and 'lag'";
            if (cause is not null)
                throw new InputException(new SourcePlace(name, pairs[i].Line, 1), $"the lag {lags[i].Show()} {cause}.");
        }
        return new(lags, densities, [.. doubts]);
    }

    private static double[] Column(List<TableRow> pairs, int column) =>
        [.. pairs.Select(row => TableRow.Number(row.Cells[column])!.Value)];

    /// <summary>Whether these could be lags, in this order.</summary>
    private static bool Rises(double[] column)
    {
        for (int i = 1; i < column.Length; i++)
            if (column[i] < column[i - 1] || i > 1 && column[i] == column[i - 2])
                return false;
        return column[0] >= 0 && column[0] < column[^1];
    }

    private ColumnRole Role(int column) => header?.Role(column) ?? ColumnRole.Unknown;

    private int LagColumn()
    {
        var (first, second) = (Role(0), Role(1));
        bool firstRises = Rises(columns[0]), secondRises = Rises(columns[1]);
        bool firstFalls = Rises([.. Enumerable.Reverse(columns[0])]), secondFalls = Rises([.. Enumerable.Reverse(columns[1])]);

        // k and s are also an age class and its survival, so those letters yield to the order of the numbers.
        if (first == ColumnRole.MaybeDensity && second == ColumnRole.MaybeLag)
            return firstRises ? InDoubt(secondRises ? 1 : 0) : 1;
        bool isSure = header is { NamesBoth: true, IsRemote: false };
        if (first < ColumnRole.Unknown && second > ColumnRole.Unknown && (isSure || !firstRises))
            return 1;
        if (first == ColumnRole.MaybeLag && second != ColumnRole.Density && firstFalls && secondRises)
            return InDoubt(0);

        // One heading alone points to the second column. With more words than columns, the row is rather a title.
        bool pointsToSecond = second > first && second >= ColumnRole.Unknown
            && (header!.Headings.Count == 2 || header.Headings.Count > 2 && header.Names.Separator != ' ');
        if (!pointsToSecond)
            return 0;
        bool mayFall = second == ColumnRole.Lag || second == ColumnRole.MaybeLag && first == ColumnRole.Density;
        if (firstRises)
            return secondRises || secondFalls && mayFall ? InDoubt(0) : 0;
        if (first == ColumnRole.MaybeLag && firstFalls)
            return 0;
        return second == ColumnRole.Lag ? 1 : secondRises ? InDoubt(1) : 0;
    }

    private int InDoubt(int lagColumn)
    {
        Report(header!.Names, $"the {(lagColumn == 0 ? "first" : "second")} column is read as the lags, though the header "
            + $"{header.Names} and the order of the numbers leave that open. Head the columns 'lag' and 'density'.");
        return lagColumn;
    }

    // pandas heads columns that have no names 0 and 1, and other programs 1 and 2. Row numbers have no heading.
    private void CheckNumbering()
    {
        var top = pairs[0];
        if (top.Cells is ["0", "1"] or ["1", "2"] && header?.Headings.Count is null or < 2 && !FirstRowFits())
            Report(top, $"{top} is read as a lag and a density, not as the numbers of the columns. "
                + "Write the header 'lag,density' above it, or in its place.");
        bool lacksHeading = header is not null && header.Names.FirstColumn > top.FirstColumn;
        if ((lacksHeading || header is { Headings: [var heading, _] } && TableHeader.NamesRowNumbers(heading))
            && RowNumbers.Count(pairs))
            Report(top, "the first column is read as the lags, though it may only number the rows. "
                + "Head it 'lag', or put the lags there.");
    }

    // Many kernels do start at (0, 1), and fall from there at even steps. A table that writes 2.0 would not write 0 and 1.
    private bool FirstRowFits()
    {
        var (lags, densities) = (columns[0], columns[1]);
        const double rounding = 1e-3;
        bool isEven = lags.Length < 3 || Math.Abs(lags[2] - 2 * lags[1] + lags[0]) <= rounding * (lags[2] - lags[0]);
        return isEven && densities.Zip(densities.Skip(1), (before, after) => after <= before).All(falls => falls)
            && !pairs.Exists(row => row.Cells.Exists(cell => cell.EndsWith(".0", StringComparison.Ordinal)));
    }

    private void Report(TableRow row, string reading) => doubts.Add(Ambiguities.At(new(name, row.Line, 1), reading));
}
