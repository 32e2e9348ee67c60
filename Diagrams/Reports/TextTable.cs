using System.Text;

namespace ContinuationKit;

/// <summary>Rows of text in aligned columns. A column with nothing under its heading is left out.</summary>
internal sealed class TextTable(params string[] headings)
{
    private readonly List<string[]> rows = [headings];

    public void Add(params string[] cells) => rows.Add(cells);

    /// <summary>Appends the table, if it has any rows, after an empty line.</summary>
    public void AppendTo(StringBuilder text)
    {
        if (rows.Count == 1)
            return;
        if (text.Length > 0)
            text.Append('\n');
        int[] widths = new int[rows[0].Length];
        foreach (string[] row in rows.Skip(1))
            for (int i = 0; i < row.Length; i++)
                if (row[i].Length > 0)
                    widths[i] = Math.Max(widths[i], Math.Max(row[i].Length, rows[0][i].Length));
        foreach (string[] row in rows)
        {
            var line = new StringBuilder();
            for (int i = 0; i < row.Length; i++)
                if (widths[i] > 0)
                    line.Append(row[i].PadRight(widths[i] + 2));
            text.Append(line.ToString().TrimEnd()).Append('\n');
        }
    }
}
