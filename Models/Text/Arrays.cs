namespace ContinuationKit;

/// <summary>
/// Writes out arrays: a line that holds [a..b], or the lines between %[a..b] and %, once for each j; and with [a..b][c..d], once
/// for each j and k. All are counted before any is written, so that a text past a limit costs nothing.
/// </summary>
internal sealed class Arrays(IgnoredText ignored)
{
    // The tokens after the first in [2*j-1].
    private const int PlainIndex = 6;

    private long lines, tokens, states;

    /// <summary>The first J and the first K that stood for an index.</summary>
    public List<Token> CapitalIndices { get; } = [];

    /// <summary>Takes no statement after one that ends the model.</summary>
    public IEnumerable<Token[]> Expand(IEnumerable<Token[]> statements, Predicate<Token[]> endsModel)
    {
        var passages = Read(statements, endsModel);
        var indices = new ArrayIndices(hasGrid: passages.Exists(passage => passage.K is not null), CapitalIndices);
        foreach (var passage in passages)
            for (int a = 0; a < (passage.J?.Count ?? 1); a++)
                for (int b = 0; b < (passage.K?.Count ?? 1); b++)
                    foreach (var line in passage.Lines)
                        yield return Array.Exists(line, token => token.Is("[")) // The index in u[3] needs no range.
                            ? indices.Instance(line, passage.Ranges, passage.J?.At(a), passage.K?.At(b))
                            : line;
    }

    private List<Passage> Read(IEnumerable<Token[]> statements, Predicate<Token[]> endsModel)
    {
        var passages = new List<Passage>();
        using var source = statements.GetEnumerator();
        while (source.MoveNext())
        {
            var statement = source.Current;
            int open = RangeIn(statement);
            bool isBlock = statement[0].Is("%");
            if (isBlock)
                ignored.Percent(statement, marksBlock: open >= 0);

            // Outside a block, '%' starts a comment.
            if (isBlock && open < 0)
                continue;
            var passage = open < 0 ? new([statement], -1, null, null) : Repeated(statement, open, source);
            Count(passage, statement[Math.Max(open, 0)]);
            if (passage.Lines.Length > 0)
                passages.Add(passage);
            if (Array.Exists(passage.Lines, endsModel))
                break;
        }
        return passages;
    }

    private Passage Repeated(Token[] statement, int open, IEnumerator<Token[]> source)
    {
        var indices = new ArrayIndices(hasGrid: false, CapitalIndices);
        int at = open;
        var j = new IndexRange(indices.Range(statement, ref at));
        bool isBlock = statement[0].Is("%");
        var body = isBlock ? Block(source) : [statement];

        // What follows the range of a block is ignored, unless its lines ask for k.
        bool hasSecond = RangeIn(statement, at) == at && !statement[at].FollowsBlank && (!isBlock || Array.Exists(body, UsesK));
        return new(body, isBlock ? -1 : open, j, hasSecond ? new(indices.Range(statement, ref at)) : null);
    }

    private Token[][] Block(IEnumerator<Token[]> source)
    {
        var start = source.Current[0];
        var body = new List<Token[]>();
        while (source.MoveNext())
        {
            if (source.Current[0].Is("%"))
            {
                ignored.Percent(source.Current, marksBlock: true);
                return RangeIn(source.Current) < 0 ? [.. body] : throw source.Current[0].Unsupported("blocks inside blocks");
            }
            body.Add(source.Current);
        }
        throw start.Error("this block is never closed. End it with a line that holds only '%'.");
    }

    private void Count(Passage passage, Token place)
    {
        long copies = Math.Min((passage.J?.Count ?? 1) * (passage.K?.Count ?? 1), int.MaxValue);
        foreach (var line in passage.Lines)
        {
            if (IsRate(line) && (states += copies) > Limits.States)
                throw place.Error(Limits.TooManyStates);
            if ((lines += copies) > Limits.Lines)
                throw place.Error($"the model is too long: the limit is {Limits.Lines} lines, with its arrays written out.");
            if ((tokens += copies * WrittenLength(line)) > Limits.Tokens)
                throw place.Error($"the arrays are too large: the limit is {Limits.Tokens} names, numbers and signs in all.");
        }
    }

    private static bool IsRate(Token[] line) => Array.FindIndex(line, token => token.Is("=")) is > 1 and var equals
        && !line[1].IsName && (line[equals - 1].Is("'") || line[equals - 1].IsWord("dt"));

    // An index counts as one token, unless it is long.
    private static int WrittenLength(Token[] line)
    {
        int length = line.Length;
        for (int at = 0; at < line.Length; at++)
            if (line[at].Is("[") && ArrayIndices.Closing(line, at) is var close)
                (length, at) = close < 0 ? (length, line.Length) : (length - Math.Min(close - at, PlainIndex), close);
        return length;
    }

    private static bool UsesK(Token[] line)
    {
        bool isInside = false;
        foreach (var token in line)
            if ((isInside = token.Is("[") || isInside && !token.Is("]")) && token.IsWord("k"))
                return true;
        return false;
    }

    private static int RangeIn(Token[] line, int from = 0)
    {
        for (int i = from, open = -1; i < line.Length; i++)
        {
            if (line[i].Is("..") && open >= 0)
                return open;
            open = line[i].Is("[") ? i : line[i].Is("]") ? -1 : open;
        }
        return -1;
    }

    /// <summary>Lines that are repeated together. Ranges is where those of a single line start in it, else −1.</summary>
    private sealed record Passage(Token[][] Lines, int Ranges, IndexRange? J, IndexRange? K);

    private sealed class IndexRange((int First, int Last) ends)
    {
        public long Count => Math.Abs((long)ends.Last - ends.First) + 1;

        public int At(int place) => ends.Last < ends.First ? ends.First - place : ends.First + place;
    }
}
