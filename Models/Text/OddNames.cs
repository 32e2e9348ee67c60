namespace ContinuationKit;

/// <summary>XPPAUT lets a name start with a digit or hold a point, as 5HT and g.Na do. The lexer cuts those in pieces.</summary>
internal static class OddNames
{
    /// <summary>The line with the pieces of such a name joined, if one starts at this position.</summary>
    public static Token[] Joined(Token[] line, int at) => At(line.AsSpan(at), out int pieces) is { } name
        ? [.. line.AsSpan(..at), name, .. line.AsSpan((at + pieces)..)]
        : line;

    /// <summary>The name that the first tokens make together, or null.</summary>
    public static Token? At(ReadOnlySpan<Token> tokens, out int pieces)
    {
        bool hasLetter = false;
        for (pieces = 0; IsPiece(tokens[pieces]) && (pieces == 0 || !tokens[pieces].FollowsBlank); pieces++)
            hasLetter |= tokens[pieces].Kind == TokenKind.Name;
        if (pieces < 2 || !hasLetter)
            return null;
        string text = string.Concat(tokens[..pieces].ToArray().Select(piece => piece.Text));
        return text.Length <= Limits.NameLength ? tokens[0].As(TokenKind.Name, text) : null;
    }

    private static bool IsPiece(Token token) =>
        !token.IsTypeset && (token.Kind is TokenKind.Name or TokenKind.Number || token.Is("."));
}
