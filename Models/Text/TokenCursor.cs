namespace ContinuationKit;

/// <summary>A position in the tokens of one formula, and the brackets that are open there.</summary>
internal sealed class TokenCursor(Token[] tokens, Scope scope)
{
    private int nesting;

    public int Position { get; set; }

    public Token Next => tokens[Position];

    /// <summary>The token after the next.</summary>
    public Token Second => Ahead(1);

    /// <summary>The token that is this many after the next.</summary>
    public Token Ahead(int count) => tokens[Math.Min(Position + count, tokens.Length - 1)];

    /// <summary>Takes the pieces of a name such as 5HT, if they come next and the text declares it.</summary>
    public Token? TakeOddName()
    {
        if (OddNames.At(tokens.AsSpan(Position), out int pieces) is not { } name
            || scope.Values.Find(name.Text) is null && scope.Functions.Find(name.Text) is null)
            return null;
        scope.Spend(name);
        Position += pieces;
        return name;
    }

    public Token Take()
    {
        var token = Next;
        scope.Spend(token);
        if (token.Kind != TokenKind.End)
            Position++;
        return token;
    }

    public bool Take(string sign)
    {
        if (!Next.Is(sign))
            return false;
        Take();
        return true;
    }

    public Token Open()
    {
        var bracket = Take();
        if (!bracket.Is("("))
            throw bracket.Error($"expected '(', not {bracket}.");

        // A formula that is nested to the limit may still stand in a memory term's kernel.
        if (++nesting > Limits.Nesting + Limits.KernelNesting)
            throw bracket.Error($"brackets are nested too deeply: the limit is {Limits.Nesting} levels.");
        scope.Enter(bracket);
        return bracket;
    }

    public void Close(Token bracket)
    {
        if (Next.Kind == TokenKind.End)
            throw Next.Error($"expected ')' to close the '(' at {bracket.Place.Line}:{bracket.Place.Column}.");
        if (!Take(")"))
            throw Unexpected();
        nesting--;
        scope.Leave();
    }

    /// <summary>Reads a table of plain numbers only once, however often the function that holds it is called.</summary>
    public Kernel ReadOnce(Func<Kernel> read)
    {
        int start = Position;
        if (scope.Tables.TryGetValue((tokens, start), out var known))
        {
            Position = known.End;
            return known.Kernel;
        }
        var kernel = read();
        if (!Array.Exists(tokens[start..Position], token => token.IsName))
            scope.Tables[(tokens, start)] = (kernel, Position);
        return kernel;
    }

    /// <summary>The comma before another argument.</summary>
    public void Comma(string usage)
    {
        if (!Take(","))
            throw Next.Is(")") ? Next.Error($"an argument is missing. Write {usage}.") : Unexpected();
    }

    public void Word(string word, string usage)
    {
        if (Take() is var token && !token.IsWord(word))
            throw token.Error($"expected '{word}', not {token}. Write {usage}.");
    }

    /// <summary>The error for a token that cannot follow a complete formula.</summary>
    public InputException Unexpected() => Next.Error(Next switch
    {
        { Kind: TokenKind.End } => $"the formula stops too soon, at {Next}.",
        { IsName: true } or { Kind: TokenKind.Number } or { Text: "(" } =>
            $"an operator is missing before {Next}. A product needs '*'.",
        { Text: ")" } => "this ')' closes no '('.",
        { Text: "," } => "unexpected ','. Decimals take a point, and each equation has a line of its own.",
        { Text: "'" } => "only a state has a derivative, and only a first one.",
        { Text: "<" or ">" or "<=" or ">=" or "==" or "!=" } => "comparisons cannot be chained. Write (a < x) & (x < b).",
        { Text: "=" } => "unexpected '='. Each equation has a line of its own, and a test for equality is '=='.",
        { Text: "[" or "{" } =>
            $"unexpected {Next}. Brackets are round; u[j] may stand only in an array, as in u[1..9]' = u[j-1].",
        _ => $"unexpected {Next}.",
    });
}
