namespace ContinuationKit;

/// <summary>A table of data as people save it: a header and rows. Cells keep their columns, so any may be empty.</summary>
internal sealed class DataSheet
{
    // Where two cut a file equally well, the earlier one is right: a comma may be a decimal mark, and a blank may pad.
    private const string Separators = ";\t|, ";

    private const string Missing = " NA N/A NaN #N/A #NV null None nd n.d. n.a. - -- — . ? ";

    private readonly List<string> warnings = [];
    private readonly Dictionary<int, string> headings = [];
    private readonly char separator;

    public DataSheet(TextFile file, string name)
    {
        Name = name;
        var (lines, comment) = TableReader.Lines(file, name);
        List<TableRow> Cut(char mark) => lines.ConvertAll(line => new TableRow(line.Number, line.Text, mark));
        separator = Separators.MaxBy(mark => Cut(mark).Sum(Fit));
        var rows = Cut(separator);
        int first = rows.FindIndex(row => Numbers(row) >= 2 && !NumbersColumns(row, rows));
        if (first < 0)
            throw new InputException($"{name}: no row holds two numbers. Write them with no unit, and dates as numbers of days.");
        while (first > 0 && rows[first - 1] is var above && Numbers(above) > 0 && !NumbersColumns(above, rows)
            && above.Cells.TrueForAll(cell => IsMissing(cell) || TableRow.Number(cell) is not null))
            first--;

        // A note under the table, or a header that is repeated in it.
        var words = rows[first..].FindAll(row => Numbers(row) == 0 && !row.LooksLikeData && !row.Cells.TrueForAll(IsMissing));
        Rows = [.. rows[first..].Except(words)];
        if (words is [var note, ..])
            warnings.Add($"{name}:{note.Line}: {note} holds no number, and is left out, as is any other such row.");
        if (Rows is [{ Cells: ["0", "1", ..] } top, ..] && first == 0 && Rows.Skip(1).All(row => row.Text.Contains(".0")))
            warnings.Add($"{name}:{top.Line}: {top} is read as data, not as the numbers of the columns. Add a header.");
        ReadHeader(first > 0 ? rows[..first] : comment is null ? [] : [new(comment.Number, comment.Text, separator)]);
    }

    public string Name { get; }

    public List<TableRow> Rows { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Empty if it has none.</summary>
    public string Heading(int column) => headings.GetValueOrDefault(column, "");

    /// <summary>The columns in which most cells that are filled hold numbers.</summary>
    public List<int> NumericColumns() =>
    [
        .. Enumerable.Range(0, Width).Where(column => Rows.Select(row => row.Cell(column)).Where(cell => !IsMissing(cell))
            .Sum(cell => TableRow.Number(cell!) is not null || TableRow.IsNumeric(cell!) && !cell!.AsSpan(1).ContainsAny("-/:")
                ? 1 : -1) > 0),
    ];

    /// <summary>Whether a column only numbers the rows, as its heading or the lack of one shows.</summary>
    public bool NumbersRows(int column) => headings.Count > 0
        && (Heading(column) == "" || TableHeader.NamesRowNumbers(Heading(column)))
        && Rows.TrueForAll(row => row.Cell(column) is { } cell && cell.All(char.IsAsciiDigit));

    /// <summary>The column of a heading, with or without its unit; or else of a number, from 1.</summary>
    public int Column(string name)
    {
        string[] whole = [.. Enumerable.Range(0, Width).Select(Heading)];
        string[] bare = Array.ConvertAll(whole, heading => heading.Split('(', '[')[0].Trim());
        if (int.TryParse(name, out int number) && number >= 1 && number <= Width)
            return number - 1;
        foreach (string[] names in new[] { whole, bare })
            if (name != "" && Spelling.IndexOf(names, name) is >= 0 and int column)
                return names.Count(other => other == names[column]) == 1
                    ? column
                    : throw new InputException($"{Name}: several columns are headed '{name}'. Give its number. {Contents()}");
        throw new InputException($"{Name}: there is no column '{name}'.{Spelling.Suggest(name, bare)} {Contents()}");
    }

    public string Contents() => headings.Count == 0
        ? $"It has {Width} columns, and no header."
        : $"It has: {string.Join(", ", Enumerable.Range(0, Width).Select(column => $"{column + 1} '{Heading(column)}'"))}.";

    /// <summary>Null if the cell is empty, or says that the value is missing.</summary>
    public double? Number(TableRow row, int column) => row.Cell(column) is var cell && IsMissing(cell)
        ? null
        : TableRow.Number(cell!) ?? throw Error(row, $"{Characters.Quote(cell!)} in column {column + 1} is not a number. "
            + "Write it with no unit and no separator of thousands, or start the row with '#' to leave it out.");

    /// <summary>Refuses decimal marks that are mixed or may set off thousands, in these columns.</summary>
    public void CheckMarks(IReadOnlyCollection<int> columns)
    {
        IEnumerable<string> Cells(TableRow row) => columns.Select(row.Cell).OfType<string>().Where(cell => !IsMissing(cell));
        if (TableReader.CheckMarks(Name, Rows, Cells, separator) is { } fault)
            throw fault;
    }

    public InputException Error(TableRow row, string cause) => new(new SourcePlace(Name, row.Line, 1), cause);

    private int Width => field > 0 ? field : field = Rows.Max(row => row.Width);

    private static bool IsMissing(string? cell) => cell is null || TableHeader.Holds(Missing, cell);

    private static int Numbers(TableRow row) => row.Cells.Count(cell => TableRow.Number(cell) is not null);

    // The wrong separator leaves cells that begin as numbers and are none.
    private static int Fit(TableRow row) =>
        row.Cells.Sum(cell => TableRow.Number(cell) is not null ? 1 : TableRow.IsNumeric(cell) ? -1 : 0);

    // The header that pandas gives to columns with no names, beside its row numbers.
    private static bool NumbersColumns(TableRow row, List<TableRow> rows) =>
        row == rows[0] && row is { Cells: ["0", "1", ..], FirstColumn: 1 } && rows[^1].FirstColumn == 0;

    // The header is the last row above the data that has several cells, but for a row of units under it.
    private void ReadHeader(List<TableRow> above)
    {
        var candidates = above.FindAll(row => row.Cells.Count >= 2);
        if (candidates is [.., var names, var units] && units.Cells.Count <= names.Cells.Count
            && (units.Cells.TrueForAll(cell => cell[0] is '(' or '[' or '-') || new TableHeader(names).TakesUnits(units)))
            candidates.RemoveAt(candidates.Count - 1);
        int width = Rows.CountBy(row => row.Width).MaxBy(count => count.Value).Key;

        // Blanks leave no trace of a missing cell, and the rest of its row would move.
        if (separator == ' ' && Rows.Find(row => row.Width != width) is { } uneven)
            throw Error(uneven, $"{uneven} has {uneven.Width} cells, and other rows have {width}. Write NA for a missing value.");
        if (candidates is not [.., var header])
            return;
        List<string?> cells = separator == ' '
            ? [.. new TableHeader(header).Headings]
            : [.. Enumerable.Range(0, header.Width).Select(header.Cell)];

        // R leaves out the heading of its row names.
        if (cells.Count == width - 1 && (Rows[0].Text.TrimStart().StartsWith('"') || separator != ',' && RowNumbers.Count(Rows)))
            cells.Insert(0, null);
        if (separator == ' ' && cells.Count != width)
            return;
        if (separator == ',' && Rows.Find(row => TableRow.Number(row.Cell(cells.Count) ?? "") is not null) is { } wide)
            throw Error(wide, $"{wide} has more numbers than line {header.Line} has headings. "
                + "Decimal commas need semicolons between the columns, and each column needs a heading.");
        foreach (var (column, cell) in cells.Index().Where(each => each.Item is not null))
            headings[column] = cell!;
    }
}
