namespace ContinuationKit;

/// <summary>The kinds of word in model text. A quoted name stands in backticks, and may hold any character.</summary>
internal enum TokenKind : byte { Name, QuotedName, Number, String, Sign, End }

/// <summary>A word of model text, with its place.</summary>
internal sealed class Token(TokenKind kind, string text, string file, int line, int column, bool followsBlank)
{
    public readonly TokenKind Kind = kind;
    public readonly string Text = text;
    public readonly bool FollowsBlank = followsBlank;

    public SourcePlace Place => new(file, line, column);

    public bool IsName => Kind is TokenKind.Name or TokenKind.QuotedName;

    public bool Is(string sign) => Kind == TokenKind.Sign && Text == sign;

    public bool IsWord(string word) => Kind == TokenKind.Name && Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>Another token in the same place.</summary>
    public Token As(TokenKind otherKind, string otherText) => new(otherKind, otherText, file, line, column, FollowsBlank);

    public InputException Error(string cause) => new(Place, cause);

    public InputException Unsupported(string what) => Error($"{what} are not supported.");

    /// <summary>The token as a message shows it.</summary>
    public override string ToString() => Kind == TokenKind.End && Text == "" ? "the end of the line" : Characters.Quote(Text);
}
