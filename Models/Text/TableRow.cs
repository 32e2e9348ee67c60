using System.Globalization;
using System.Text;

namespace ContinuationKit;

/// <summary>A line of a table that is not empty, cut at one kind of separator.</summary>
internal sealed class TableRow
{
    private readonly char separator;
    private readonly List<int> columns = [];

    public TableRow(int line, string text, char separator)
    {
        (Line, Text, this.separator) = (line, text, separator);
        var cell = new StringBuilder();
        bool quoted = false;
        int column = 0;
        foreach (char c in text + separator)
        {
            if (c == '"')
                quoted = !quoted;
            else if (quoted || c != separator && (separator != ' ' || c != '\t'))
                cell.Append(c);
            else
                EndCell(cell, column++);
        }
        if (quoted)
            Cells.Clear();
    }

    public int Line { get; }
    public string Text { get; }

    /// <summary>The first cells that are not empty, without their quotes.</summary>
    public List<string> Cells { get; } = [];

    /// <summary>Two numbers, and after them at most notes in words.</summary>
    public bool IsPair => Cells.Count >= 2 && Number(Cells[0]) is not null && Number(Cells[1]) is not null
        && Cells.Skip(2).All(note => separator != ' ' && char.IsLetter(note[0]));

    /// <summary>Whether a row that is no pair may be a damaged one. "2019 survey" and "Survey, 2019" are titles.</summary>
    public bool LooksLikeData
    {
        get
        {
            string[] words = Text.Split([' ', '\t', ';', ',', '|', '"', '\'', '='], StringSplitOptions.RemoveEmptyEntries);
            string[] numbers = Array.FindAll(words, IsNumeric);
            if (words.Length > 1 && numbers is [['1' or '2', '9' or '0', _, _]])
                return false;
            return words.Length > 0 && IsNumeric(words[0]) || Cells.Skip(1).Any(cell => Number(cell) is not null);
        }
    }

    public static double? Number(string cell) =>
        double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value) ? value : null;

    /// <summary>Whether the two numbers of this pair stand under those of another.</summary>
    public bool IsAlignedWith(TableRow other) =>
        separator == ' ' || columns[0] == other.columns[0] && columns[1] == other.columns[1];

    /// <summary>Whether this row, as a header, calls a column by one of these words.</summary>
    public bool Calls(int column, params string[] words) => Cells.Count > column
        && words.Contains(string.Concat(Cells[column].TakeWhile(char.IsLetter)), StringComparer.OrdinalIgnoreCase);

    public override string ToString() => Characters.Quote(Text.Trim());

    private static bool IsNumeric(string word) => word.TrimStart('-', '+', '.') is [>= '0' and <= '9', ..];

    private void EndCell(StringBuilder cell, int column)
    {
        if (Cells.Count < 20 && cell.ToString().Trim(' ', '\t', '\'', '=') is { Length: > 0 } content)
        {
            Cells.Add(content);
            columns.Add(column);
        }
        cell.Clear();
    }
}
