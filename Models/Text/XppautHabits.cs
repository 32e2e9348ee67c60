using System.Globalization;

namespace ContinuationKit;

/// <summary>
/// What XPPAUT passes over without a word, and so stays in people's files: stray lines, and the rest of a value after its number.
/// Each may also be a slip. So it is passed over, with a warning, only in a text that shows itself to be written for XPPAUT.
/// </summary>
internal sealed class XppautHabits(Ambiguities ambiguities)
{
    private bool declaresRan;

    /// <summary>Whether the text has a line 'done', or one of XPPAUT's options.</summary>
    public bool Apply { get; private set; }

    /// <summary>Passes the statements on, and looks for those signs among them.</summary>
    public IEnumerable<Token[]> Watch(IEnumerable<Token[]> statements, Predicate<Token[]> endsModel)
    {
        foreach (var line in statements)
        {
            Apply = Apply || endsModel(line) || line[0].Is("@") && !line[1].IsWord("ages");
            for (int at = 1; at < line.Length; at++)
                declaresRan |= line[at].Is("=") && line[at - 1].IsWord("ran");
            yield return line;
        }
    }

    /// <summary>The number that a value starts with, which is all that XPPAUT reads of it; else 0.</summary>
    public static double LeadingNumber(Token[] value)
    {
        bool isSigned = value[0].Is("-") || value[0].Is("+");
        var first = value[isSigned ? 1 : 0];
        double size = first.Kind == TokenKind.Number && !(isSigned && first.FollowsBlank) ? FormulaReader.Number(first) : 0;
        return value[0].Is("-") ? 0 - size : size;
    }

    /// <summary>A value without a ';' at its end, and cut to its leading number if it is no formula.</summary>
    public Token[] Value(Token name, Token[] value)
    {
        if (value is [_, .., { Kind: TokenKind.Sign, Text: ";" }, var end])
            value = [.. value[..^2], end];
        return Apply && !MayBeFormula(value) ? Cut(name, value, "is no formula") : value;
    }

    /// <summary>The leading number of a value, which cannot be read for the given reason.</summary>
    public Token[] Cut(Token name, Token[] value, string reason)
    {
        string number = LeadingNumber(value).ToString(CultureInfo.InvariantCulture);
        ambiguities.Add(name, $"the value of {name} {reason}, and is read as {number}: XPPAUT takes only the number that it "
            + "starts with, or 0. Write the number that is meant.");
        return [name.As(TokenKind.Number, number), value[^1]];
    }

    /// <summary>Whether the line is one that XPPAUT takes for a command that it does not know, and is ignored here too.</summary>
    public bool Ignores(Token[] line)
    {
        if (!Apply || !IsCommand(line) || line[0].Kind == TokenKind.QuotedName || line[0].Is("@") || line[0].Is("!")
            || line[0].Kind == TokenKind.Name && !Keywords.IsForeign(line[0].Text, IgnoredText.HoldsEquals(line)))
            return false;
        ambiguities.Add(line[0], $"this line is ignored, as in XPPAUT, since {line[0]} is no keyword. "
            + "Start a comment with '#', and end a line that goes on with '\\'.");
        return true;
    }

    /// <summary>Passes over what is no name=value in a list of them, if XPPAUT makes nothing of it either.</summary>
    public bool Skips(Token[] line, ref int at, bool declares)
    {
        var first = line[at];
        if (declares && line.AsSpan(at) is [{ IsName: true }, { Text: "(" }, { Text: "0" }, { Text: ")" }, { Text: "=" }, ..])
        {
            ambiguities.Add(first, $"this is ignored, as in XPPAUT, where {first.Text}(0) after {line[0]} sets no initial value. "
                + $"Write 'init {first.Text}=…'.");
            for (at += 5; line[at].Kind != TokenKind.End && !line[at].Is(",")
                && !(line[at].IsName && line[at].FollowsBlank && !line[at - 1].Is("="));)
                at++;
            return true;
        }
        if (!Apply || !declares || !first.Is("%") && !first.Is(";") || IgnoredText.HoldsEquals(line.AsSpan(at)))
            return false;
        at = line.Length - 1;
        return true;
    }

    // XPPAUT looks for the first of = / ' ( and a blank. If it is the blank, and no '=' comes next, the line is a command.
    private static bool IsCommand(Token[] line)
    {
        for (int at = 0; line[at].Kind != TokenKind.End; at++)
        {
            bool isMark = line[at] is { Kind: TokenKind.Sign, Text: "=" or "/" or "'" or "(" };
            if (isMark || at > 0 && line[at].FollowsBlank)
                return !isMark || line[at].FollowsBlank && !IgnoredText.HoldsEquals(line);
        }
        return true;
    }

    // Nothing at all, 2mV, 1e-0.6, 2;b=3, 2 % a remark, and 0.1*ran without brackets are none.
    private bool MayBeFormula(Token[] value)
    {
        for (int at = 0; at + 1 < value.Length; at++)
        {
            var (token, next) = (value[at], value[at + 1]);
            if (token.Is(";") || token.Is("%") || token.IsWord("ran") && !next.Is("(") && !declaresRan
                || token.Kind == TokenKind.Number && (next.IsName || next.Kind == TokenKind.Number || next.Is("(")))
                return false;
        }
        return value.Length > 1;
    }
}
