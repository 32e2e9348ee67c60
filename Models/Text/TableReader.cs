using System.Globalization;
using System.Text;

namespace ContinuationKit;

/// <summary>
/// Reads pairs (lag, density) as people and spreadsheets save them. Every convention of separators is tried on the whole
/// file, so a row is never dropped or split differently from the others.
/// </summary>
internal static class TableReader
{
    private sealed record Row(int Line, string Text);

    /// <summary>What a convention makes of the rows: pairs, up to the first row that it cannot read.</summary>
    private sealed record Reading(List<Row> Rows, List<double> Lags, List<double> Densities, InputException? Fault);

    public static (double[] Lags, double[] Densities) Read(string path) => Read(TextFile.Read(path), path);

    public static (double[] Lags, double[] Densities) Read(TextFile file, string name)
    {
        var rows = new List<Row>();
        int line = 0;
        foreach (string raw in file.Lines())
        {
            line++;
            string text = WithoutComment(Characters.Fold(Characters.Visible(raw)));
            if (text.Trim(' ', '\t', ',', ';', '|', '"', '\'').Length > 0)
                rows.Add(new(line, text));
            if (rows.Count > Limits.TableRows + Limits.TitleRows)
                throw Error(name, rows[^1], $"the table is too long: the limit is {Limits.TableRows} rows.");
        }

        Reading? best = null;
        foreach (char separator in ";\t|, ")
        {
            var reading = ReadWith(separator, rows, name);
            if (reading.Fault is null)
                return Checked(reading, name);
            if (best is null || reading.Rows.Count > best.Rows.Count)
                best = reading;
        }
        throw best!.Fault!;
    }

    // A spreadsheet's #N/A or #VALUE! is damaged data, and no comment.
    private static string WithoutComment(string line)
    {
        int mark = line.IndexOf('#');
        return mark < 0 || IsErrorValue(line[mark..]) ? line : line[..mark];
    }

    private static bool IsErrorValue(string text) =>
        text.Split(',', ';', '\t', ' ', '|')[0].TrimEnd('"') is "#N/A" or "#NV" or ['#', >= 'A' and <= 'Z', >= 'A' and <= 'Z', .., '!' or '?'];

    private static Reading ReadWith(char separator, List<Row> rows, string name)
    {
        var reading = new Reading([], [], [], null);
        Reading Failed(Row row, string cause) => reading with { Fault = Error(name, row, cause) };
        Row? withPoint = null, withComma = null, grouped = null;
        bool markIsDecimal = false;
        foreach (var row in rows)
        {
            var cells = Cells(row.Text, separator);
            bool isPair = cells.Count == 2 && Number(cells[0]) is not null && Number(cells[1]) is not null;
            if (!isPair && reading.Rows.Count == 0 && IsTitle(row.Text))
                continue;
            if (!isPair)
                return Failed(row, $"expected two numbers, a lag and a density, not {Characters.Quote(row.Text.Trim())}."
                    + (row.Text.Count(',') > 1 ? " A table has two columns; with decimal commas, put semicolons between them." : ""));
            foreach (string cell in cells.Where(cell => cell.AsSpan().ContainsAny('.', ',')))
            {
                (withPoint, withComma) = cell.Contains('.') ? (row, withComma) : (withPoint, row);
                markIsDecimal |= !CouldBeGrouped(cell);
                grouped ??= cell.Contains(',') || separator == ';' ? row : null;
            }
            reading.Rows.Add(row);
            reading.Lags.Add(Number(cells[0])!.Value);
            reading.Densities.Add(Number(cells[1])!.Value);
            if (withPoint is not null && withComma is not null)
                return Failed(row, $"line {withPoint.Line} has a point in a number and line {withComma.Line} a comma. "
                    + "Use one decimal mark, and no separator of thousands.");
        }
        if (grouped is not null && !markIsDecimal)
            return Failed(grouped, $"{Characters.Quote(grouped.Text.Trim())} is ambiguous: the mark in its numbers may set off decimals "
                + "or thousands. Save the table with decimal points, commas between the columns, and no separator of thousands.");
        return reading.Rows.Count > 0 ? reading : reading with { Fault = new($"{name}: no row holds two numbers, a lag and a density.") };
    }

    // A row is data, damaged or not, if it starts with a number or ends with a cell that is one. "2019 survey" and "Survey, 2019" are titles.
    private static bool IsTitle(string text)
    {
        string[] words = text.Split([' ', '\t', ';', ',', '|', '"', '\'', '='], StringSplitOptions.RemoveEmptyEntries);
        static bool IsNumeric(string word) => word.TrimStart('-', '+', '.') is [>= '0' and <= '9', ..];
        static bool IsYear(string word) => word is ['1' or '2', '9' or '0', _, _] or ['1' or '2', '9' or '0', _, _, '-' or '/', ..];
        return words switch
        {
            [] => true,
            [var first, ..] when IsNumeric(first) => IsYear(first) && words.Skip(1).All(word => !IsNumeric(word)) && words.Length > 1,
            [var first, .. var rest] when rest.Length > 0 && Array.TrueForAll(rest, IsNumeric) => first.Count(char.IsLetter) > 3 && first[0] != '#',
            _ => true,
        };
    }

    /// <summary>The first three cells that are not empty, without their quotes.</summary>
    private static List<string> Cells(string text, char separator)
    {
        var cells = new List<string>();
        var cell = new StringBuilder();
        bool quoted = false;
        foreach (char c in text + separator)
        {
            if (c == '"')
                quoted = !quoted;
            else if (quoted || c != separator && (separator != ' ' || c != '\t'))
                cell.Append(c);
            else
            {
                if (cell.ToString().Trim(' ', '\t', '\'', '=') is { Length: > 0 } content)
                    cells.Add(content);
                if (cells.Count > 2)
                    return cells;
                cell.Clear();
            }
        }
        return quoted ? [text] : cells;
    }

    private static double? Number(string cell) =>
        double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;

    // 1,234 and 12.500, but not 0,125 or 1,25.
    private static bool CouldBeGrouped(string cell) =>
        cell.TrimStart('-', '+') is [not ('0' or '.' or ','), .., '.' or ',', _, _, _] and { Length: <= 7 } digits
        && !digits.AsSpan().ContainsAny('e', 'E');

    private static (double[] Lags, double[] Densities) Checked(Reading reading, string name)
    {
        var (rows, lags, densities, _) = reading;
        if (rows.Count is < 2 or > Limits.TableRows)
            throw Error(name, rows[^1], $"a table needs at least 2 rows, and the limit is {Limits.TableRows}.");
        if (lags[0] > lags[^1])
        {
            rows.Reverse();
            lags.Reverse();
            densities.Reverse();
        }
        for (int i = 0; i < rows.Count; i++)
        {
            if (lags[i] < 0)
                throw Error(name, rows[i], $"the lag {lags[i].Show()} is negative.");
            if (i > 1 && lags[i] == lags[i - 2])
                throw Error(name, rows[i], $"the lag {lags[i].Show()} has three rows. Two rows with one lag make a jump; more are ambiguous.");
            if (i > 0 && lags[i] < lags[i - 1])
                throw Error(name, rows[i], $"the lag {lags[i].Show()} is out of order. The first column holds the lags: sort the rows by it.");
        }
        return ([.. lags], [.. densities]);
    }

    private static InputException Error(string name, Row row, string cause) => new(new SourcePlace(name, row.Line, 1), cause);
}
