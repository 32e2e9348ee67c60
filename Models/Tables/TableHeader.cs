namespace ContinuationKit;

/// <summary>What a heading says of its column, from surely the density to surely the lag. One letter is only a hint.</summary>
internal enum ColumnRole { Density = -2, MaybeDensity, Unknown, MaybeLag, Lag }

/// <summary>The row of a table that names its columns, and the row of units under it if there is one.</summary>
internal sealed record TableHeader(TableRow Names, TableRow? Units = null)
{
    private const string LagWords = " tau τ lag lags age ages time delay delays duration ";
    private const string TimeUnits = " day days week weeks month months year years hour hours minutes seconds ";
    private const string ShortUnits = " s sec ms min h hr hrs d wk mo y yr yrs a ";
    private const string DensityWords =
        " kernel density densities weight weights pdf pmf probability prob frequency freq survival fecundity fertility ";
    private const string IndexWords = " # row rows index idx id no nr num number unnamed obs ";

    /// <summary>The headings. Where blanks separate them, a unit in brackets stays with its word.</summary>
    public List<string> Headings =>
        Names.Separator == ' ' ? Names.Cells.FindAll(cell => cell[0] is not ('(' or '[')) : Names.Cells;

    /// <summary>Whether other words stand between it and the numbers, so that it may be a title.</summary>
    public bool IsRemote { get; init; }

    /// <summary>Whether the first words of its headings name a lag and a density. "Kernel, by age" is a title.</summary>
    public bool NamesBoth => Headings is [var first, var second, ..]
        && (int)RoleOf(Words(first)[0]) * (int)RoleOf(Words(second)[0]) < 0;

    /// <summary>The header, given one more row that stands above the numbers.</summary>
    public static TableHeader Next(TableHeader? above, TableRow row) =>
        above is not null && above.TakesUnits(row) ? above with { Units = row } : new(row);

    public static bool NamesRowNumbers(string heading) => Holds(IndexWords, heading) || Holds(IndexWords, Words(heading)[0]);

    private static ColumnRole RoleOf(string heading)
    {
        string[] words = Words(heading);
        return Array.Exists(words, word => Holds(DensityWords, word)) ? ColumnRole.Density
            : Holds(LagWords + TimeUnits, words[0]) ? ColumnRole.Lag
            : Holds(" s t a ", words[0]) ? ColumnRole.MaybeLag
            : Holds(" k ", words[0]) ? ColumnRole.MaybeDensity
            : heading.Contains('/') || Array.Exists(words[1..], word => Holds(" per ", word)) ? ColumnRole.MaybeDensity
            : Array.Exists(Words(heading.Split('(')[0]), word => Holds(LagWords + TimeUnits, word)) ? ColumnRole.Lag
            : ColumnRole.Unknown;
    }

    public ColumnRole Role(int column) => column < Headings.Count ? RoleOf(Headings[column]) : ColumnRole.Unknown;

    /// <summary>Whether a row such as "days, 1/day" or "(d), [-]" gives the units of this header.</summary>
    public bool TakesUnits(TableRow row) => Units is null && Headings.Count >= 2
        && row.Cells.TrueForAll(IsUnit) && (!row.Cells.Contains("1") || row.Text.Any(char.IsLetter))
        && (NamesBoth || row.LooksLikeData || !row.Cells.Exists(cell => RoleOf(cell) == ColumnRole.Lag));

    /// <summary>What the header says that the numbers must be changed by, before they are a density; or null.</summary>
    public string? Caveat()
    {
        string text = $"{Names.Text} {Units?.Text}";
        return Array.Exists(Words(text), word => Holds(" cdf cumulative ", word)) ? "a cumulative distribution"
            : text.Contains('%') || Array.Exists(Words(text), word => Holds(" percent percentage ", word)) ? "percentages"
            : text.Contains("10^") || text.Contains("*10") || text.Contains("10⁻") || text.Contains("1e-") ? "a power of 10"
            : null;
    }

    private static bool IsUnit(string cell) =>
        cell is "-" or "1" or "%" or "per" || cell is ['(' or '[', .. var inner, ')' or ']'] && (inner == "" || IsUnit(inner))
        || Words(cell) is not [""] and var words
            && Array.TrueForAll(words, word => Holds(TimeUnits + ShortUnits + " per ", word))
            && cell.All(c => !char.IsAsciiDigit(c) || c == '1')
            && (cell[0] != '1' || cell.StartsWith("1/", StringComparison.Ordinal));

    public static bool Holds(string list, string word) =>
        word != "" && list.Contains($" {word} ", StringComparison.OrdinalIgnoreCase);

    /// <summary>The runs of letters at the start of a text, or one empty word.</summary>
    public static string[] Words(string text) =>
        string.Concat(text.Take(Limits.NameLength).Select(c => char.IsLetter(c) ? c : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, ..] words ? words : [""];
}
