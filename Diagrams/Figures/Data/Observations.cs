using System.Collections;

namespace ContinuationKit;

/// <summary>A table of measured points from a file, to lay over a figure. Immutable.</summary>
public sealed class Observations : IReadOnlyList<Observation>
{
    // The lines that a warning lists.
    private const int MostListed = 5;

    private readonly List<Observation> rows = [];

    private Observations(DataSheet sheet, DataColumns columns)
    {
        List<int> skipped = [];
        foreach (var row in sheet.Rows)
            if (Read(sheet, columns, row) is { } observation)
                rows.Add(observation);
            else
                skipped.Add(row.Line);
        if (rows.Count == 0)
            throw new InputException($"{sheet.Name}: no row has a value in both of the columns for x and y.");
        sheet.CheckMarks(columns.All);
        string lines = string.Join(", ", skipped.Take(MostListed)) + (skipped.Count > MostListed ? ", …" : "");
        Warnings = skipped.Count == 0 ? sheet.Warnings
            : [.. sheet.Warnings, $"{sheet.Name}: rows with no x or no y are left out: {skipped.Count}, at line {lines}."];
        Headings = columns.AreChosen
            ? null
            : (sheet.Heading(columns[DataRole.X]!.Value), sheet.Heading(columns[DataRole.Y]!.Value));
        Bars = columns[DataRole.Error] is { } error && sheet.Heading(error) is [_, ..] heading ? $"± {heading}"
            : (columns[DataRole.Low], columns[DataRole.High]) is ({ } low, { } high) && sheet.Heading(low) is [_, ..] from
                ? $"{from} to {sheet.Heading(high)}"
            : null;
    }

    /// <summary>The rows that were left out, and where the file could mean something else.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <inheritdoc/>
    public int Count => rows.Count;

    /// <summary>Those of x and y, if only their order chose them.</summary>
    internal (string X, string Y)? Headings { get; }

    /// <summary>What the header calls the vertical bars.</summary>
    internal string? Bars { get; }

    /// <inheritdoc/>
    public Observation this[int index] => rows[index];

    /// <summary>Reads a table as spreadsheets, R and pandas save it.</summary>
    /// <param name="path">The file.</param>
    /// <param name="columns">
    /// Headings or numbers from 1, as <c>x,y</c>, <c>x,y,error</c> or <c>x,y,low,high</c>. Any of them may be named, as in
    /// <c>x=dose,y=2,x-error=3</c>; so may <c>left</c> and <c>right</c>. If left out, the first two columns of numbers are x
    /// and y, and any others must have headings such as <c>sd</c>, or <c>lower</c> and <c>upper</c>.
    /// </param>
    /// <exception cref="InputException">
    /// The file cannot be read, a cell is no number, or it is not clear which columns to take.
    /// </exception>
    public static Observations Load(string path, string? columns = null)
    {
        var sheet = new DataSheet(TextFile.Read(path), path);
        return new(sheet, columns is null ? DataColumns.Guess(sheet) : DataColumns.Parse(columns, sheet));
    }

    /// <inheritdoc/>
    public IEnumerator<Observation> GetEnumerator() => rows.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static Observation? Read(DataSheet sheet, DataColumns columns, TableRow row)
    {
        double? Value(DataRole role) => columns[role] is { } column ? sheet.Number(row, column) : null;
        (double?, double?) Bar(double centre, DataRole half, DataRole from, DataRole to)
        {
            var (error, low, high) = (Value(half), Value(from), Value(to));
            if (error < 0)
                throw sheet.Error(row, $"the error {error.Value.Show()} is negative.");
            return low > centre || high < centre
                ? throw sheet.Error(row, $"{centre.Show()} lies outside its bar. Give the ends, not their distances.")
                : (low ?? centre - error, high ?? centre + error);
        }

        if ((Value(DataRole.X), Value(DataRole.Y)) is not ({ } x, { } y))
            return null;
        var (bottom, top) = Bar(y, DataRole.Error, DataRole.Low, DataRole.High);
        var (left, right) = Bar(x, DataRole.XError, DataRole.Left, DataRole.Right);
        return new(x, y) { Low = bottom, High = top, Left = left, Right = right };
    }
}
