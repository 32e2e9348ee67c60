using System.Globalization;

namespace ContinuationKit;

/// <summary>Writes out XPPAUT's arrays: a line that holds [a..b], or the lines between %[a..b] and %, once for each j.</summary>
internal sealed class Arrays(IgnoredText ignored)
{
    private int written;

    /// <summary>The first J that stood for j.</summary>
    public Token? CapitalIndex { get; private set; }

    public IEnumerable<Token[]> Expand(IEnumerable<Token[]> statements)
    {
        using var source = statements.GetEnumerator();
        while (source.MoveNext())
        {
            var statement = source.Current;
            int open = RangeIn(statement);
            bool isBlock = statement[0].Is("%");
            if (isBlock)
                ignored.Percent(statement, marksBlock: open >= 0);
            if (open < 0)
            {
                // Outside a block, '%' starts a comment. The index in u[3] needs no range.
                if (!isBlock)
                    yield return Array.Exists(statement, token => token.Is("[")) ? Instance(statement, null, -1) : statement;
                continue;
            }
            var (first, last) = Range(statement, open);
            var lines = isBlock ? Block(source) : [statement];
            int step = last < first ? -1 : 1;
            for (int j = first; j != last + step && lines.Count > 0; j += step)
                foreach (var line in lines)
                    yield return Instance(line, j, isBlock ? -1 : open);
        }
    }

    private List<Token[]> Block(IEnumerator<Token[]> source)
    {
        var start = source.Current[0];
        var lines = new List<Token[]>();
        while (source.MoveNext())
        {
            if (source.Current[0].Is("%"))
            {
                ignored.Percent(source.Current, marksBlock: true);
                return RangeIn(source.Current) < 0 ? lines : throw source.Current[0].Unsupported("blocks inside blocks");
            }
            lines.Add(source.Current);
        }
        throw start.Error("this block is never closed. End it with a line that holds only '%'.");
    }

    private static int RangeIn(Token[] line)
    {
        for (int i = 0, open = -1; i < line.Length; i++)
        {
            if (line[i].Is("..") && open >= 0)
                return open;
            open = line[i].Is("[") ? i : line[i].Is("]") ? -1 : open;
        }
        return -1;
    }

    private (int First, int Last) Range(Token[] line, int open)
    {
        int at = open + 1;
        long first = Sum(line, ref at, null);
        Expect(line[at++], "..");
        long last = Sum(line, ref at, null);
        Expect(line[at], "]");
        if (Math.Abs(last - first) >= Limits.ArrayLength)
            throw line[open].Error($"this array is too long: the limit is {Limits.ArrayLength} lines.");
        return ((int)first, (int)last);
    }

    private Token[] Instance(Token[] line, int? j, int range)
    {
        if ((written += line.Length) > Limits.Tokens)
            throw line[0].Error($"the arrays are too large: the limit is {Limits.Tokens} names, numbers and signs in all.");
        var result = new List<Token>(line.Length);
        for (int at = 0; at < line.Length; at++)
        {
            var token = line[at];
            if (!token.Is("[") || j is null && !IsFixedIndex(line, at))
            {
                bool followsIndex = at > 0 && line[at - 1].Is("]");
                Append(result, token, join: followsIndex && token.Kind is TokenKind.Name or TokenKind.Number);
                continue;
            }
            long index = j ?? 0;
            if (at++ == range)
                at = Array.FindIndex(line, at, other => other.Is("]"));
            else
                index = Sum(line, ref at, j);
            Expect(line[at], "]");
            if (index < 0 && line[at + 1].Is("^"))
                throw token.Error($"a power of the index {index} is ambiguous: XPPAUT takes the sign last. "
                    + "Put round brackets around it.");
            Append(result, token.As(TokenKind.Number, index.ToString(CultureInfo.InvariantCulture)), join: true);
        }
        return [.. result];
    }

    private static bool IsFixedIndex(Token[] line, int open) =>
        open > 0 && line[open - 1].Kind == TokenKind.Name && !line[open].FollowsBlank
        && line[open + 1].Kind == TokenKind.Number && line[open + 2].Is("]") && !line[open - 1].IsWord("int");

    // An index is part of the word that it touches: u[j]p is u1p.
    private static void Append(List<Token> tokens, Token token, bool join)
    {
        if (!join || token.FollowsBlank || tokens is not [.., { Kind: TokenKind.Name or TokenKind.Number } before])
            tokens.Add(token);
        else if (token.Text[0] == '-')
            throw token.Error($"the index of {before} is negative here: {token.Text}.");
        else if (before.Text.Length + token.Text.Length > Limits.NameLength)
            throw before.Error($"this name is too long: the limit is {Limits.NameLength} characters.");
        else
            tokens[^1] = before.As(before.Kind, before.Text + token.Text);
    }

    private long Sum(Token[] line, ref int at, int? j)
    {
        long sum = 0;
        do
        {
            var start = line[at];
            if (start.Is("-") || start.Is("+"))
                at++;
            long product = Factor(line[at++], j);
            for (; line[at].Is("*"); at += 2)
                product = Bounded(product * Factor(line[at + 1], j), start);
            sum = Bounded(start.Is("-") ? sum - product : sum + product, start);
        }
        while (line[at].Is("+") || line[at].Is("-"));
        return sum;
    }

    private long Factor(Token token, int? j)
    {
        CapitalIndex ??= token.Text == "J" ? token : null;
        return j is not null && token.IsWord("j") ? j.Value
            : token.Kind == TokenKind.Number && int.TryParse(token.Text, CultureInfo.InvariantCulture, out int value) ? value
            : throw token.Error($"expected a whole number{(j is null ? "" : " or j")} in this index, not {token}.");
    }

    private static long Bounded(long index, Token place) =>
        Math.Abs(index) <= 1_000_000_000 ? index : throw place.Error("this index is too large: the limit is 1000000000.");

    private static void Expect(Token token, string sign)
    {
        if (!token.Is(sign))
            throw token.Error($"expected '{sign}' in this index, not {token}. "
                + "A line may hold one range, as in u[1..9]' = u[j-1].");
    }
}
