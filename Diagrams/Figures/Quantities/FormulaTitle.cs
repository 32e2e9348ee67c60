namespace ContinuationKit;

/// <summary>Sets a formula of model text as a paper would: beta*S/(gamma+mu)^2 becomes β S/(γ + μ)².</summary>
internal static class FormulaTitle
{
    public static Lettering Of(Token[] tokens)
    {
        List<TextPart> parts = [];
        for (int i = 0; i < tokens.Length; i++)
        {
            var (token, next) = (tokens[i], tokens.ElementAtOrDefault(i + 1));
            bool isBinary = i > 0 && (tokens[i - 1].Kind != TokenKind.Sign || tokens[i - 1].Is(")"));

            // A superscript has no room for more than one word.
            if (token.Is("^") && next is { Kind: not TokenKind.Sign } && tokens.ElementAtOrDefault(i + 2)?.Is("(") != true)
            {
                parts.Add(new TextScripts("", Word(next)));
                i++;
                continue;
            }
            parts.AddRange((token.Kind != TokenKind.Sign ? (next?.Is("(") == true ? token.Text : Word(token)) : token.Text switch
            {
                "*" => next?.Kind == TokenKind.Number ? Notation.Signs(" × ") : new TextRun(" "),
                "," => Notation.Signs(", "),
                "+" or "-" when isBinary => Notation.Signs($" {token.Text} "),
                _ => (Lettering)Notation.Signs(token.Text),
            }).Parts);
        }
        return new(parts);
    }

    private static Lettering Word(Token token) => token.IsName ? Notation.Symbol(token.Text) : Notation.Signs(token.Text);
}
