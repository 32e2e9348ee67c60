namespace ContinuationKit;

/// <summary>
/// The first pass over model text: what each line declares. Refuses, by name, the parts of XPPAUT that we lack.
/// </summary>
internal sealed class Outline
{
    public Outline(TextFile file, string name)
    {
        foreach (var line in new Arrays().Expand(new Lexer(file, name).Statements()))
        {
            if (line[0].IsWord("d") && line.Length == 2 || line[0].IsWord("done") && IsKeywordLine(line))
                break;
            Read(line);
        }
        FunctionForms.Resolve(Statements);
    }

    public List<Statement> Statements { get; } = [];

    /// <summary>Whether XPPAUT's option 'delay' is set, which makes the default history 0.</summary>
    public bool HasDelayOption { get; private set; }

    /// <summary>The option 'ages': how many times a population's age elements are made finer.</summary>
    public int AgeRefinement { get; private set; }

    private void Read(Token[] line)
    {
        if (line[0].Is("@"))
            ReadOptions(line);
        else if (line[0].Is("!"))
            ReadAssignments(StatementKind.Quantity, line);
        else if (line[0] is { Kind: TokenKind.Number, Text: "0" } && line[1].Is("="))
            throw line[0].Error("algebraic equations ('0 = …' with 'solve') are not supported. "
                + "If you can, solve for y and write y = ….");
        else if (!line[0].IsName)
            throw line[0].Error($"a line must start with a name or a keyword, not {line[0]}. A comment starts with '#'.");
        else if (IsKeywordLine(line))
            ReadKeyword(line);
        else
            ReadEquation(line);
    }

    private static bool IsKeywordLine(Token[] line) => line[0].Kind == TokenKind.Name
        && (line[1].IsName || line[1].Kind == TokenKind.End || line[1].FollowsBlank && !Array.Exists(line, token => token.Is("="))
            || line[1].Kind == TokenKind.Number || line[1].Is("-") || line[1].Is("{"));

    private void ReadKeyword(Token[] line)
    {
        var keyword = line[0];
        string word = keyword.Text.ToLowerInvariant();
        bool Shortens(string full, int least = 1) => word.Length >= least && full.StartsWith(word, StringComparison.Ordinal);

        if (Shortens("parameters") || word is "params" or "pars" or "parm" or "parms")
            ReadAssignments(StatementKind.Parameter, line);
        else if (Shortens("initial") || word is "inits")
            ReadAssignments(StatementKind.Initial, line);
        else if (Shortens("numbers"))
            ReadAssignments(StatementKind.Quantity, line);
        else if (Shortens("auxiliary"))
            ReadAux(line);
        else if (word is "nonnegative" or "population")
            ReadNames(word == "population" ? StatementKind.Population : StatementKind.Nonnegative, line);
        else if (word is "forcing")
            Statements.Add(new(StatementKind.Forcing, keyword, line[1..]));
        else if (Shortens("bdry") || Shortens("bndry") || Shortens("boundary") || word is "set" or "only")
            return; // Boundary conditions, named sets and the choice of columns do not change the equations.
        else if (Shortens("volterra") || word is "volt")
            throw keyword.Error("XPPAUT's Volterra equations are not supported: their integrals start at t = 0. Use conv(K, …).");
        else
            throw Shortens("wiener") ? keyword.Unsupported("Wiener processes (noise)")
                : Shortens("markov") ? keyword.Unsupported("Markov processes (noise)")
                : Shortens("global") ? keyword.Unsupported("events ('global')")
                : Shortens("table") || word is "tabular" ? keyword.Unsupported("tables of functions ('table')")
                : Shortens("special", 2) ? keyword.Unsupported("array operations ('special')")
                : Shortens("solve", 2) ? keyword.Unsupported("algebraic equations ('solve')")
                : Shortens("export") ? keyword.Unsupported("calls of C libraries ('export')")
                : Shortens("options") ? keyword.Unsupported("files of options ('option')")
                : keyword.Error($"unknown keyword {keyword}."
                    + Spelling.Suggest(word, ["par", "init", "number", "aux", "nonnegative", "population", "forcing", "done"])
                    + " An equation reads x' = …, and a comment starts with '#'.");
    }

    // a=1, b=2 c=3. As in XPPAUT, a name alone has the value 0.
    private void ReadAssignments(StatementKind kind, Token[] line)
    {
        for (int at = 1; line[at].Kind != TokenKind.End;)
        {
            var name = line[at++];
            if (name.Is(","))
                continue;
            if (!name.IsName)
                throw name.Error(name.Kind == TokenKind.Number && line[at - 2].Is(",")
                    ? $"expected a name, not {name}. Decimals take a point, not a comma."
                    : $"expected a name, not {name}. Write name=value.");
            if (!line[at].Is("="))
            {
                Statements.Add(new(kind, name, [name.As(TokenKind.Number, "0"), line[^1]]));
                continue;
            }
            int start = ++at;
            for (int depth = 0; line[at].Kind != TokenKind.End; at++)
            {
                if (depth == 0 && (line[at].Is(",") || line[at].IsName && line[at].FollowsBlank && line[at + 1].Is("=")))
                    break;
                depth += line[at].Is("(") ? 1 : line[at].Is(")") ? -1 : 0;
            }
            Statements.Add(new(kind, name, [.. line.AsSpan(start..at), line[at].As(TokenKind.End, line[at].Text)]));
        }
    }

    private void ReadNames(StatementKind kind, Token[] line)
    {
        if (line.Length == 2)
            throw line[1].Error($"expected a name after {line[0]}.");
        foreach (var name in line[1..^1])
            if (!name.Is(","))
                Statements.Add(name.IsName ? new(kind, name, []) : throw name.Error($"expected a name, not {name}."));
    }

    // XPPAUT takes whatever stands before the '=' as the title of a column: aux P.E.=pe.
    private void ReadAux(Token[] line)
    {
        int equals = Array.FindIndex(line, token => token.Is("="));
        if (equals < 2 || !line[1].IsName || Array.Exists(line[2..equals], token => token.FollowsBlank))
            throw line[1].Error("expected 'aux name = formula'.");
        var name = line[1].As(line[1].Kind, string.Concat(Array.ConvertAll(line[1..equals], token => token.Text)));
        Statements.Add(new(StatementKind.Aux, name, line[(equals + 1)..]));
    }

    private void ReadOptions(Token[] line)
    {
        for (int at = 1; at + 2 < line.Length; at++)
        {
            if (!line[at + 1].Is("="))
                continue;
            HasDelayOption |= line[at].IsWord("delay");
            if (line[at].IsWord("ages"))
                AgeRefinement = AgeMesh.CheckRefinement(line[at + 2].Text is [var digit] ? digit - '0' : -1, line[at].Place);
            if (line[at].Text.StartsWith("meth", StringComparison.OrdinalIgnoreCase)
                && line[at + 2].Text is ['d' or 'D'] or ['d' or 'D', 'i' or 'I', ..])
                throw line[at].Unsupported("maps (the method 'discrete')");
        }
    }

    private void ReadEquation(Token[] line)
    {
        var name = line[0];
        int equals = Array.FindIndex(line, token => token.Is("="));
        if (equals < 0)
            throw line[^1].Error("expected '=' in this line. A line that goes on ends with '\\'.");
        Token[] head = line[1..equals], body = line[(equals + 1)..];
        if (head.Length == 0)
            Statements.Add(new(StatementKind.Quantity, name, body));
        else if (head.Length == 1 && head[0].Is("'"))
            Statements.Add(new(StatementKind.Rate, name, body));
        else if (head.Length == 2 && head[0].Is("/") && head[1].IsWord("dt") && name.Text is ['d' or 'D', _, ..])
            Statements.Add(new(StatementKind.Rate, name.As(name.Kind, name.Text[1..]), body));
        else if (head.Length > 2 && head[0].Is("(") && head[^1].Is(")"))
            Statements.Add(WithArguments(name, head[1..^1], body));
        else
            throw head[0].Error(head.Length > 1 && head[0].Is("'") && head[1].Is("'") || head[0].Is("″")
                ? "second derivatives are not supported. Write two equations: x' = v and v' = …."
                : $"unexpected {head[0]}. The left side must be x', dx/dt, x(t), x(0), a name or f(u, v).");
    }

    private static Statement WithArguments(Token name, Token[] inside, Token[] body)
    {
        if (inside is [{ Kind: TokenKind.Number, Text: "0" }])
            return new(StatementKind.History, name, body);
        if (inside.Length == 3 && inside[0].IsName && inside[1].Is("+"))
            throw name.Unsupported("maps (difference equations, x(t+1) = …)");
        var arguments = new List<Token>();
        var seen = new HashSet<string>();
        for (int i = 0; i < inside.Length; i++)
        {
            if (i % 2 == 0 ? !inside[i].IsName : !inside[i].Is(",") || i == inside.Length - 1)
                throw inside[i].Error($"unexpected {inside[i]}. "
                    + "The arguments of a function are names, with commas between them.");
            if (i % 2 == 0)
                arguments.Add(seen.Add(inside[i].Text) ? inside[i] : throw inside[i].Error($"{inside[i]} names two arguments."));
        }
        return arguments.Count <= Limits.Arguments
            ? new(StatementKind.Function, name, body, [.. arguments])
            : throw name.Error($"{name} has too many arguments: the limit is {Limits.Arguments}.");
    }
}
