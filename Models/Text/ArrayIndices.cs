using System.Globalization;

namespace ContinuationKit;

/// <summary>Replaces the indices in one line of an array by their values: u[j-1] becomes u6, and u[j][k] becomes u7_3.</summary>
/// <param name="hasGrid">
/// Whether the text has an array in two indices. Without one, XPPAUT's rule holds that u[j][j] is u77.
/// </param>
/// <param name="capitals">Gathers the first J and the first K that stand for an index.</param>
internal sealed class ArrayIndices(bool hasGrid, List<Token> capitals)
{
    private const int Largest = 1_000_000_000;

    private readonly List<Token> result = [];
    private int? j, k;

    /// <summary>The ends of the range whose '[' stands at a position, which then moves past its ']'.</summary>
    public (int First, int Last) Range(Token[] line, ref int at)
    {
        (j, k) = (null, null);
        at++;
        long first = Sum(line, ref at);
        Expect(line[at++], "..");
        long last = Sum(line, ref at);
        Expect(line[at++], "]");
        return ((int)first, (int)last);
    }

    /// <summary>The line at values of the indices that it has. Its own ranges start at a position, or that is −1.</summary>
    public Token[] Instance(Token[] line, int ranges, int? first, int? second)
    {
        (j, k) = (first, second);
        result.Clear();
        int secondRange = ranges >= 0 && k is not null ? Closing(line, ranges) + 1 : -1;
        for (int at = 0, lastIndex = -2; at < line.Length; at++)
        {
            var token = line[at];
            bool isSecond = hasGrid && lastIndex == at - 1 && !token.FollowsBlank;
            if (!token.Is("[") || j is null && !isSecond && !IsFixedIndex(line, at))
            {
                bool followsIndex = at > 0 && token.Kind is TokenKind.Name or TokenKind.Number && line[at - 1].Is("]");
                if (!followsIndex || !Join(token, token.Text, ""))
                    result.Add(token);
                continue;
            }
            long index;
            if (at == ranges || at == secondRange)
                (index, at) = ((at == ranges ? j : k)!.Value, Closing(line, at));
            else
            {
                at++;
                index = Sum(line, ref at);
            }
            Expect(line[lastIndex = at], "]");
            if (index < 0 && line[at + 1].Is("^"))
                throw token.Error($"a power of the index {index} is ambiguous: XPPAUT takes the sign last. "
                    + "Put round brackets around it.");
            string digits = index.ToString(CultureInfo.InvariantCulture);
            if (!Join(token, digits, isSecond ? "_" : ""))
                result.Add(token.As(TokenKind.Number, digits));
        }
        return [.. result];
    }

    public static int Closing(Token[] line, int open) => Array.FindIndex(line, open, token => token.Is("]"));

    private static bool IsFixedIndex(Token[] line, int open) =>
        open > 0 && line[open - 1].Kind == TokenKind.Name && !line[open].FollowsBlank
        && line[open + 1].Kind == TokenKind.Number && line[open + 2].Is("]") && !line[open - 1].IsWord("int");

    // An index is part of the word that it touches: u[j]p is u1p.
    private bool Join(Token token, string text, string link)
    {
        if (token.FollowsBlank || result is not [.., { Kind: TokenKind.Name or TokenKind.Number } before])
            return false;
        if (text[0] == '-')
            throw token.Error($"the index of {before} is negative here: {text}.");
        if (before.Text.Length + link.Length + text.Length > Limits.NameLength)
            throw before.Error($"this name is too long: the limit is {Limits.NameLength} characters.");
        result[^1] = before.As(before.Kind, before.Text + link + text);
        return true;
    }

    private long Sum(Token[] line, ref int at)
    {
        long sum = 0;
        do
        {
            var start = line[at];
            if (start.Is("-") || start.Is("+"))
                at++;
            long product = Factor(line[at++]);
            for (; line[at].Is("*"); at += 2)
                product = Bounded(product * Factor(line[at + 1]), start);
            sum = Bounded(start.Is("-") ? sum - product : sum + product, start);
        }
        while (line[at].Is("+") || line[at].Is("-"));
        return sum;
    }

    private long Factor(Token token)
    {
        if (token.Kind == TokenKind.Number && int.TryParse(token.Text, CultureInfo.InvariantCulture, out int value))
            return value;
        if (token.Text is "J" or "K" && !IsKnownCapital(token.Text))
            capitals.Add(token);
        return (token.IsWord("j") ? j : token.IsWord("k") ? k : null) ?? throw token.Error(
            $"expected a whole number{(k is not null ? ", j or k" : j is not null ? " or j" : "")} in this index, not {token}."
            + (token.IsWord("k") && j is not null ? " Only a line with two ranges has k: an edge is u[0..0][1..9]." : ""));
    }

    private bool IsKnownCapital(string letter) => capitals.Exists(known => known.Text == letter);

    private static long Bounded(long index, Token place) =>
        Math.Abs(index) <= Largest ? index : throw place.Error($"this index is too large: the limit is {Largest}.");

    private static void Expect(Token token, string sign)
    {
        if (!token.Is(sign))
            throw token.Error($"expected '{sign}' in this index, not {token}. "
                + "A line may hold one range, as in u[1..9]' = u[j-1], or two side by side, as in u[1..9][1..9]' = u[j][k-1].");
    }
}
