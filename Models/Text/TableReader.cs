namespace ContinuationKit;

/// <summary>
/// Reads pairs (lag, density) as people and spreadsheets save them. Each separator is tried on the whole file, so a row
/// is never dropped, nor cut differently from the others.
/// </summary>
internal sealed class TableReader
{
    private readonly string name;
    private readonly List<TableRow> pairs = [];
    private TableRow? header;

    private TableReader(string name) => this.name = name;

    private static string[] LagWords => ["s", "t", "a", "tau", "τ", "lag", "age", "time", "delay", "day", "days"];

    private static string[] DensityWords => ["k", "kernel", "density", "weight", "pdf", "probability", "frequency"];

    public static (double[] Lags, double[] Densities) Read(string path) => Read(TextFile.Read(path), path);

    public static (double[] Lags, double[] Densities) Read(TextFile file, string name)
    {
        var lines = new List<(int Number, string Text)>();
        foreach (var (index, raw) in file.Lines().Index())
        {
            string text = WithoutComment(Characters.Fold(Characters.Visible(raw)));
            if (text.Trim(' ', '\t', ',', ';', '|', '"', '\'', '`').Length > 0)
                lines.Add((index + 1, text));
            if (lines.Count > Limits.TableRows + Limits.TitleRows)
                throw new InputException(new SourcePlace(name, index + 1, 1), TooLong);
        }

        // Of the separators that fail, the one that came furthest has the message to the point.
        (int Pairs, InputException? Fault) best = (-1, null);
        foreach (char separator in ",;\t| ")
        {
            var reader = new TableReader(name);
            var fault = reader.Collect(lines.Select(line => new TableRow(line.Number, line.Text, separator)))
                ?? reader.CheckMarks(separator);
            if (fault is null && reader.pairs.Count > 0)
                return reader.Columns();
            if (fault is not null && reader.pairs.Count > best.Pairs)
                best = (reader.pairs.Count, fault);
        }
        throw best.Fault ?? new($"{name}: no row holds two numbers, a lag and a density.");
    }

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
    private InputException? Collect(IEnumerable<TableRow> rows)
    {
        TableRow? suspect = null;
        foreach (var row in rows)
        {
            if (pairs.Count == 0 && !row.IsPair)
                (header, suspect) = row.LooksLikeData ? (header, suspect ?? row) : (row, null);
            else if (row.IsPair && (pairs.Count == 0 || row.IsAlignedWith(pairs[0])))
                pairs.Add(row);
            else
                return NoPair(suspect ?? row);
        }
        return suspect is null ? null : NoPair(suspect);
    }

    private InputException NoPair(TableRow row) => Error(row, $"expected two numbers, a lag and a density, not {row}. "
        + (row.Text.Count(',') > 1 && !row.Text.Contains(';') ? "Decimal commas need semicolons between the columns. " : "")
        + "Write both with no unit and no separator of thousands, or start the row with '#' to leave it out.");

    private InputException? CheckMarks(char separator)
    {
        TableRow? With(char mark) => pairs.Find(row => row.Cells.Take(2).Any(cell => cell.Contains(mark)));
        var (point, comma) = (With('.'), With(','));
        if (point is not null && comma is not null)
            return Error(point.Line > comma.Line ? point : comma,
                $"line {point.Line} has a point in a number and line {comma.Line} a comma. "
                + "Use one decimal mark, and no separator of thousands.");

        // Where commas or semicolons show the habits of Europe, a point may set off thousands too.
        var marked = comma ?? (separator == ';' ? point : null);
        if (marked is null
            || pairs.Exists(row => row.Cells.Take(2).Any(cell => cell.AsSpan().ContainsAny('.', ',') && !CouldBeGrouped(cell))))
            return null;
        return Error(marked, $"{marked} is ambiguous: the mark in its numbers may set off decimals or thousands. "
            + "Save the table with decimal points, commas between the columns, and no separator of thousands.");
    }

    // 1,234 and 12.500, but not 0,125 or 1,25.
    private static bool CouldBeGrouped(string cell) =>
        cell.TrimStart('-', '+') is [not ('0' or '.' or ','), .., '.' or ',', _, _, _] and { Length: <= 7 } digits
        && !digits.AsSpan().ContainsAny('e', 'E');

    private (double[] Lags, double[] Densities) Columns()
    {
        if (pairs.Count is < 2 or > Limits.TableRows)
            throw Error(pairs[^1], pairs.Count < 2 ? "a table needs at least two rows." : TooLong);
        int lagColumn = header is not null && header.Calls(0, DensityWords) && header.Calls(1, LagWords) ? 1 : 0;
        double[] Column(int column) => [.. pairs.Select(row => TableRow.Number(row.Cells[column])!.Value)];
        double[] lags = Column(lagColumn);

        // A falling column could be a density in the wrong place, unless the header says that it holds the lags.
        if (lags[0] > lags[^1] && header is not null && header.Calls(lagColumn, LagWords))
        {
            pairs.Reverse();
            Array.Reverse(lags);
        }
        for (int i = 0; i < lags.Length; i++)
        {
            string? cause = lags[i] < 0 ? "is negative. The first column holds the lags"
                : i > 0 && lags[i] < lags[i - 1] ? "is out of order. The first column holds the lags: sort the rows by it"
                : i > 1 && lags[i] == lags[i - 2] ? "has three rows. Two rows with one lag make a jump; more are ambiguous"
                : null;
            if (cause is not null)
                throw Error(pairs[i], $"the lag {lags[i].Show()} {cause}.");
        }
        return (lags, Column(1 - lagColumn));
    }

    private InputException Error(TableRow row, string cause) => new(new SourcePlace(name, row.Line, 1), cause);
}
