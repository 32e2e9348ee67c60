using System.Globalization;
using System.Text;

namespace ContinuationKit;

/// <summary>A line of a table that is not empty, cut at one kind of separator.</summary>
internal sealed class TableRow
{
    // Bounds what a line of nothing but separators and signs can cost.
    private const int MostCells = 200;

    private readonly List<int> columns = [];

    public TableRow(int line, string text, char separator)
    {
        (Line, Text, Separator) = (line, text, separator);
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
    public char Separator { get; }

    /// <summary>The column of the first cell that is not empty. Blanks mark no columns.</summary>
    public int FirstColumn => Separator == ' ' || columns.Count == 0 ? 0 : columns[0];

    /// <summary>The first cells that are not empty, without their quotes.</summary>
    public List<string> Cells { get; } = [];

    /// <summary>The number of columns, up to the last cell that is not empty.</summary>
    public int Width => Separator == ' ' || Cells.Count == 0 ? Cells.Count : columns[^1] + 1;

    /// <summary>Two numbers, and after them at most notes in words.</summary>
    public bool IsPair => Cells.Count >= 2 && Number(Cells[0]) is not null && Number(Cells[1]) is not null
        && Cells.Skip(2).All(note => Separator != ' ' && char.IsLetter(note[0]));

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
        double.TryParse(WithPlainExponent(cell).Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture,
            out double value) && double.IsFinite(value) ? value : null;

    /// <summary>The cell in a column, or null if it is empty.</summary>
    public string? Cell(int column) => Cells.ElementAtOrDefault(Separator == ' ' ? column : columns.IndexOf(column));

    /// <summary>Whether the two numbers of this pair stand under those of another.</summary>
    public bool IsAlignedWith(TableRow other) =>
        Separator == ' ' || columns[0] == other.columns[0] && columns[1] == other.columns[1];

    public TableRow WithoutFirstCell()
    {
        var rest = new TableRow(Line, Text, Separator);
        if (rest.Cells.Count > 0)
        {
            rest.Cells.RemoveAt(0);
            rest.columns.RemoveAt(0);
        }
        return rest;
    }

    public override string ToString() => Characters.Quote(Text.Trim());

    // 1.5×10⁻³ and 1.5×10^-3 from a paper, and Fortran's 1.5D-3.
    private static string WithPlainExponent(string cell)
    {
        if (!cell.AsSpan().ContainsAny('*', 'D', 'd'))
            return cell;
        if (cell.Split('*', StringSplitOptions.TrimEntries) is not [var mantissa, ['1', '0', var mark, .. var rest]])
            return cell.AsSpan().ContainsAny('.', ',') ? cell.Replace('D', 'e').Replace('d', 'e') : cell;
        string exponent = mark == '^' ? rest : string.Concat((mark + rest).Select(Characters.Lowered));
        return exponent.Contains('\0') ? cell : $"{mantissa}e{exponent}";
    }

    public static bool IsNumeric(string word) => word.TrimStart('-', '+', '.') is [>= '0' and <= '9', ..];

    private void EndCell(StringBuilder cell, int column)
    {
        if (Cells.Count < MostCells && cell.ToString().Trim(' ', '\t', '\'', '=') is { Length: > 0 } content)
        {
            Cells.Add(content);
            columns.Add(column);
        }
        cell.Clear();
    }
}
