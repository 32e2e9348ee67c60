namespace ContinuationKit;

/// <summary>
/// Cuts off the first column of a table where it only numbers or names the rows, as R and pandas write by default. The header
/// must show that: three bare numbers could as well be two with a decimal comma, or a lag and two densities.
/// </summary>
internal static class RowNumbers
{
    /// <summary>The rows without that column, or null if the table has none.</summary>
    /// <param name="rows">All rows of the table.</param>
    /// <param name="isSure">False if the first column could also be lags that lack a heading.</param>
    public static List<TableRow>? Cut(List<TableRow> rows, out bool isSure)
    {
        isSure = false;
        TableHeader? header = null;
        for (int first = 0; first < Math.Min(rows.Count, Limits.TitleRows); first++)
        {
            if (header is not null && MayHead(header) && rows[first].Cells is [_, var lag, var density, ..]
                && IsNumber(lag) && IsNumber(density))
            {
                if (Names(header, rows[first..], out isSure) is not { } names)
                    return null;
                var cut = rows[first..].ConvertAll(row => row.WithoutFirstCell());
                return header.Units is null ? [names, .. cut] : [names, header.Units, .. cut];
            }
            header = TableHeader.Next(header, rows[first]);
        }
        return null;
    }

    /// <summary>Whether these cells are 0, 1, 2, … or 1, 2, 3, ….</summary>
    public static bool Count(List<TableRow> rows) => rows[0].Cells is ["0" or "1", ..] && rows.Index().All(each =>
        each.Item.Cells is [var cell, ..] && TableRow.Number(cell) == each.Index + TableRow.Number(rows[0].Cells[0]));

    private static bool IsNumber(string cell) => TableRow.Number(cell) is not null;

    private static bool MayHead(TableHeader header) =>
        header.Headings.Count >= 2 && !header.Names.Cells.Exists(IsNumber) || NumbersColumns(header.Names);

    // The header that pandas gives to columns with no names, beside its row numbers.
    private static bool NumbersColumns(TableRow row) => row is { Cells: ["0", "1"], FirstColumn: 1 };

    /// <summary>The headings of the other columns, if the header leaves the first to row numbers.</summary>
    private static TableRow? Names(TableHeader header, List<TableRow> body, out bool isSure)
    {
        var (names, top) = (header.Names, body[0]);
        bool hasOwnHeading = header.Headings.Count >= 3 && names.FirstColumn == top.FirstColumn;
        var others = new TableHeader(hasOwnHeading ? names.WithoutFirstCell() : names);
        bool isCalledSo = hasOwnHeading && TableHeader.NamesRowNumbers(names.Cells[0]);
        bool isQuoted = top.Text.TrimStart().StartsWith('"');
        bool isQuotedAlone = isQuoted && !top.Text.TrimEnd().EndsWith('"');
        isSure = isCalledSo || isQuotedAlone || others.NamesBoth || others.Role(0) == ColumnRole.Lag || NumbersColumns(names);
        if (hasOwnHeading)
            return isCalledSo || header.Role(0) <= ColumnRole.Unknown && others.NamesBoth && Count(body) ? others.Names : null;
        if (body.Exists(row => row.Cells is [var cell, ..] && TableRow.Number(cell) is { } number && !double.IsInteger(number)))
            return null;
        if (names.FirstColumn > top.FirstColumn)
            return names;

        // R leaves out the first heading altogether. With commas, such a row could be a lag and a density with a decimal comma.
        // Unless quotes or an indent show that, it could also be the last column that lacks its heading.
        isSure &= isQuoted || names.Text.StartsWith(' ');
        bool commasAreSeparators = top.Separator != ',' || isQuoted || body.Exists(row => row.Text.Contains('.'));
        return header.Headings.Count == 2 && commasAreSeparators && (isQuoted || Count(body)) ? names : null;
    }
}
