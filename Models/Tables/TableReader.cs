namespace ContinuationKit;

/// <summary>
/// Reads pairs (lag, density) as people and spreadsheets save them. Each separator is tried on the whole file, so a row
/// is never dropped, nor cut differently from the others.
/// </summary>
internal sealed class TableReader
{
    private readonly string name;
    private readonly List<TableRow> pairs = [];
    private TableHeader? header;

    private TableReader(string name) => this.name = name;

    public static TableData Read(TextFile file, string name)
    {
        var (lines, comment) = Lines(file, name);

        // Of the readings that fail, the one that came furthest has the message to the point.
        (int Pairs, InputException? Fault) best = (-1, null);
        foreach (bool hasRowNumbers in (ReadOnlySpan<bool>)[false, true])
            foreach (char separator in ",;\t| ")
            {
                var rows = lines.ConvertAll(line => new TableRow(line.Number, line.Text, separator));
                if (comment is not null && new TableRow(comment.Number, comment.Text, separator) is var above
                    && Heads(above, rows))
                    rows.Insert(0, above);
                bool isSure = true;
                if ((hasRowNumbers ? RowNumbers.Cut(rows, out isSure) : rows) is not { } kept)
                    continue;
                var reader = new TableReader(name);
                var fault = reader.Collect(kept, startsWithHeader: hasRowNumbers)
                    ?? CheckMarks(name, reader.pairs, row => row.Cells.Take(2), separator);
                if (fault is null && reader.pairs.Count > 0)
                    return reader.Columns(cutFirstColumn: !isSure);
                if (fault is not null && reader.pairs.Count > best.Pairs)
                    best = (reader.pairs.Count, fault);
            }
        throw best.Fault ?? new($"{name}: no row holds two numbers, a lag and a density.");
    }

    /// <summary>The lines that are not empty, and the last comment above them.</summary>
    public static (List<Line> Lines, Line? Comment) Lines(TextFile file, string name)
    {
        var lines = new List<Line>();
        Line? comment = null;
        foreach (var (index, raw) in file.Lines().Index())
        {
            string whole = Characters.Fold(Characters.Visible(raw)), text = WithoutComment(whole);
            if (text.Trim(' ', '\t', ',', ';', '|', '"', '\'', '`').Length > 0)
                lines.Add(new(index + 1, text));
            else if (lines.Count == 0 && whole.TrimStart() is ['#', .. var words])
                comment = new(index + 1, words);
            if (lines.Count > Limits.TableRows + Limits.TitleRows)
                throw new InputException(new SourcePlace(name, index + 1, 1), TooLong);
        }
        return (lines, comment);
    }

    // NumPy writes its header as a comment, and a column of row numbers is often headed '#'.
    private static bool Heads(TableRow comment, List<TableRow> rows) => rows is [{ LooksLikeData: true }, ..]
        && new TableHeader(comment) is { Headings: [var first, var second], NamesBoth: true } && !(first + second).Contains(' ');

    private static string TooLong => $"the table is too long: the limit is {Limits.TableRows} rows.";

    // A spreadsheet's #N/A or #VALUE! is damaged data, and no comment.
    private static string WithoutComment(string line)
    {
        int mark = line.IndexOf('#');
        if (mark < 0)
            return line;
        bool isErrorValue = line[mark..].Split([',', ';', '\t', ' ', '|', '"'], 2)[0]
            is "#N/A" or "#NV" or ['#', >= 'A' and <= 'Z', >= 'A' and <= 'Z', .., '!' or '?'];
        return isErrorValue ? line : line[..mark];
    }

    // Any title may stand above a header. What stands between that and the first pair must not look like data.
    private InputException? Collect(List<TableRow> rows, bool startsWithHeader)
    {
        TableRow? suspect = null;
        header = startsWithHeader ? new(rows[0]) : null;
        foreach (var row in rows.Skip(startsWithHeader ? 1 : 0))
        {
            if (row.IsPair && (pairs.Count == 0 || row.IsAlignedWith(pairs[0])))
                pairs.Add(row);
            else if (pairs.Count > 0)
                return NoPair(suspect ?? row);
            else if (suspect is null && header is not null && header.TakesUnits(row))
                header = header with { Units = row };
            else if (row.LooksLikeData)
                suspect ??= row;
            else if (header is { NamesBoth: true } && new TableHeader(row) is { NamesBoth: false } other
                && other.Role(0) <= ColumnRole.Unknown)
                header = header with { IsRemote = true };
            else
                (header, suspect) = (new(row), null);
        }
        return suspect is null ? null : NoPair(suspect);
    }

    private InputException NoPair(TableRow row) => Error(row, $"expected two numbers, a lag and a density, not {row}. "
        + (row.Text.Count(',') > 1 && !row.Text.Contains(';') ? "Decimal commas need semicolons between the columns. " : "")
        + (row.Cells.Count(cell => TableRow.Number(cell) is not null) > 2
            ? "Remove any third column of numbers, or head it 'row' if it is the first and numbers the rows. "
            : "")
        + "Write both with no unit and no separator of thousands, or start the row with '#' to leave it out.");

    /// <summary>The fault, if the marks in these cells of the rows are mixed, or may set off thousands.</summary>
    public static InputException? CheckMarks(
        string name, List<TableRow> rows, Func<TableRow, IEnumerable<string>> cells, char separator)
    {
        InputException Error(TableRow row, string cause) => new(new SourcePlace(name, row.Line, 1), cause);
        TableRow? With(char mark) => rows.Find(row => cells(row).Any(cell => cell.Contains(mark)));
        var (point, comma) = (With('.'), With(','));
        if (point is not null && comma is not null)
            return Error(point.Line > comma.Line ? point : comma,
                $"line {point.Line} has a point in a number and line {comma.Line} a comma. "
                + "Use one decimal mark, and no separator of thousands.");

        // Where commas or semicolons show the habits of Europe, a point may set off thousands too.
        var marked = comma ?? (separator == ';' ? point : null);
        if (marked is null
            || rows.Exists(row => cells(row).Any(cell => cell.AsSpan().ContainsAny('.', ',') && !CouldBeGrouped(cell))))
            return null;
        return Error(marked, $"{marked} is ambiguous: the mark in its numbers may set off decimals or thousands. "
            + "Save the table with decimal points, commas between the columns, and no separator of thousands.");
    }

    // 1,234 and 12.500, but not 0,125 or 1,25.
    private static bool CouldBeGrouped(string cell) =>
        cell.TrimStart('-', '+') is [not ('0' or '.' or ','), .., '.' or ',', _, _, _] and { Length: <= 7 } digits
        && !digits.AsSpan().ContainsAny('e', 'E');

    private TableData Columns(bool cutFirstColumn) => pairs.Count is < 2 or > Limits.TableRows
        ? throw Error(pairs[^1], pairs.Count < 2 ? "a table needs at least two rows." : TooLong)
        : new TableColumns(name, header, pairs).Read(cutFirstColumn);

    private InputException Error(TableRow row, string cause) => new(new SourcePlace(name, row.Line, 1), cause);

    public sealed record Line(int Number, string Text);
}
