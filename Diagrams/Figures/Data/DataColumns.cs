namespace ContinuationKit;

/// <summary>What a column of data gives.</summary>
internal enum DataRole { X, Y, Error, Low, High, XError, Left, Right }

/// <summary>Which column of a table has which role: as the user says, or as its header leaves no doubt.</summary>
internal sealed class DataColumns
{
    private const string ErrorWords = " sd se sem std stdev stddev stderr err error errors dy yerr uncertainty deviation ";
    private const string LowWords = " low lower lo lwr min ymin lcl lb ", HighWords = " high upper hi upr max ymax ucl ub ";

    private static readonly string[] RoleNames = ["x", "y", "error", "low", "high", "x-error", "left", "right"];

    private readonly Dictionary<DataRole, int> columns = [];

    /// <summary>Whether the user named them.</summary>
    public bool AreChosen { get; private init; }

    public IReadOnlyCollection<int> All => columns.Values;

    public int? this[DataRole role] => columns.TryGetValue(role, out int column) ? column : null;

    public static DataColumns Parse(string text, DataSheet sheet)
    {
        const string Usage = "Write x,y or x,y,error or x,y,low,high, or name the roles, as in x=1,y=3,x-error=2.";
        string[][] items = Array.ConvertAll(text.Split(','), item => item.Split('=', 2, StringSplitOptions.TrimEntries));
        DataRole[] inOrder = items.Count(item => item.Length == 1) == 4
            ? [DataRole.X, DataRole.Y, DataRole.Low, DataRole.High]
            : [DataRole.X, DataRole.Y, DataRole.Error];
        var chosen = new DataColumns { AreChosen = true };
        foreach (var (i, item) in items.Index())
        {
            int role = item.Length == 2 ? Spelling.IndexOf(RoleNames, item[0]) : i < inOrder.Length ? (int)inOrder[i] : -1;
            if (role < 0 || !chosen.columns.TryAdd((DataRole)role, sheet.Column(item[^1])))
                throw new InputException(
                    $"'{string.Join('=', item)}' has no role of its own among {string.Join(", ", RoleNames)}. {Usage}");
        }
        return chosen[DataRole.X] is null || chosen[DataRole.Y] is null
            ? throw new InputException($"the columns for x and y must both be given. {Usage}")
            : chosen;
    }

    public static DataColumns Guess(DataSheet sheet)
    {
        var numeric = sheet.NumericColumns();
        if (numeric.Count > 2 && sheet.NumbersRows(numeric[0]))
            numeric.RemoveAt(0);
        var guess = new DataColumns();
        foreach (var (i, column) in numeric.Index())
        {
            // Where a heading speaks of errors before x and y are complete, a column of dates or words may have been passed over.
            var role = RoleOf(sheet.Heading(column));
            bool isClear = i < 2 ? role != DataRole.Error : role is not null;
            if (!isClear || !guess.columns.TryAdd(i < 2 ? (DataRole)i : role!.Value, column))
                throw Unclear(sheet);
        }
        return numeric.Count < 2 || guess[DataRole.Low].HasValue != guess[DataRole.High].HasValue
            || guess[DataRole.Low].HasValue && guess[DataRole.Error].HasValue ? throw Unclear(sheet) : guess;
    }

    private static InputException Unclear(DataSheet sheet) => new(
        $"{sheet.Name}: it is not clear which columns to draw. {sheet.Contents()} Name them, as x,y or x,y,error or "
        + "x,y,low,high (with ckit, in --columns).");

    private static DataRole? RoleOf(string heading)
    {
        string[] words = TableHeader.Words(heading);
        bool Has(string list) => Array.Exists(words, word => TableHeader.Holds(list, word));
        bool isOfX = Has(" x dx xerr xmin xmax ");
        return isOfX ? null
            : Has(LowWords) ? DataRole.Low
            : Has(HighWords) ? DataRole.High
            : Has(ErrorWords) || heading.Contains('±') || words is ["s" or "S", "d" or "D" or "e" or "E", ..] ? DataRole.Error
            : null;
    }
}
