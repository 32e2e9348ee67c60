namespace ContinuationKit;

/// <summary>The kinds of word in model text. A quoted name stands in backticks, and may hold any character.</summary>
internal enum TokenKind : byte { Name, QuotedName, Number, String, Sign, End }

/// <summary>A word of model text, with its place.</summary>
internal sealed class Token(TokenKind kind, string text, string file, int line, int column, bool followsBlank, char glyph)
{
    public readonly TokenKind Kind = kind;
    public readonly string Text = text;
    public readonly bool FollowsBlank = followsBlank;

    /// <summary>The first character as the file has it: × where the text is *, and ² where it is ^.</summary>
    public readonly char Glyph = glyph;

    public bool IsTypeset => !char.IsAscii(Glyph);

    public bool IsSuperscript => Characters.Lowered(Glyph) != 0;

    public SourcePlace Place => new(file, line, column);

    public bool IsName => Kind is TokenKind.Name or TokenKind.QuotedName;

    public bool Is(string sign) => Kind == TokenKind.Sign && Text == sign;

    public bool IsWord(string word) => Kind == TokenKind.Name && Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>Another token in the same place.</summary>
    public Token As(TokenKind otherKind, string otherText) => new(otherKind, otherText, file, line, column, FollowsBlank, Glyph);

    public InputException Error(string cause) => new(Place, cause);

    public InputException Unsupported(string what) => Error($"{what} are not supported.");

    /// <summary>The token as a message shows it.</summary>
    public override string ToString() => (Kind, Text) switch
    {
        (TokenKind.End, "") => "the end of the line",
        (TokenKind.Sign, [Characters.SoftHyphen]) => "an invisible hyphen (U+00AD), which may have been a minus sign",
        (TokenKind.Sign, [> '~' and var sign]) => $"{Characters.Quote(Text)} ({Characters.CodePoint(sign)})",
        _ => Characters.Quote(Text),
    };
}
