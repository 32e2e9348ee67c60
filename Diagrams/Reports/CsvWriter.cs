namespace ContinuationKit;

/// <summary>
/// Writes the CSV that pgfplots, gnuplot, pandas and R all read: one row of names, commas, and NaN for no value.
/// </summary>
internal sealed class CsvWriter
{
    private readonly TextWriter text;
    private bool isInRow;

    /// <summary>Writes the headings. One that is taken already gets an underscore at its end.</summary>
    public CsvWriter(TextWriter text, IEnumerable<string> headings)
    {
        this.text = text;
        var taken = new HashSet<string>();
        foreach (string heading in headings)
        {
            string name = heading;
            while (!taken.Add(name))
                name += "_";
            Add(name);
        }
        EndRow();
    }

    /// <summary>Text, which a spreadsheet must not take for a formula.</summary>
    public void Add(string cell)
    {
        cell = string.Concat(cell.Select(c => char.IsControl(c) ? ' ' : c)).Trim();
        if (cell is ['=' or '+' or '-' or '@', ..])
            cell = "'" + cell;
        Put(cell.AsSpan().ContainsAny(",;\"#") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell);
    }

    public void Add(double number) => Put(number switch
    {
        double.PositiveInfinity => "Inf",
        double.NegativeInfinity => "-Inf",
        _ => Decimals.Exact(number),
    });

    public void Add(NamedValues numbers)
    {
        for (int i = 0; i < numbers.Count; i++)
            Add(numbers[i]);
    }

    public void EndRow()
    {
        text.Write('\n');
        isInRow = false;
    }

    private void Put(string cell)
    {
        if (isInRow)
            text.Write(',');
        text.Write(cell);
        isInRow = true;
    }
}
