using System.Globalization;

namespace ContinuationKit;

/// <summary>
/// The first pass over model text: what each line declares. Refuses, by name, the parts of XPPAUT that we lack.
/// </summary>
internal sealed class Outline
{
    private readonly Ambiguities ambiguities;

    public Outline(TextFile file, string name, Ambiguities ambiguities)
    {
        (this.ambiguities, Ignored, Habits) = (ambiguities, new(ambiguities), new(ambiguities));
        Angles = new(Statements, ambiguities);
        var (lexer, arrays, numbers) = (new Lexer(file, name, Ignored), new Arrays(Ignored), new PastedNumbers(ambiguities));

        // The arrays are counted first, so the whole text has been watched before its first line is read.
        foreach (var line in arrays.Expand(Habits.Watch(lexer.Statements(), EndsModel), EndsModel))
        {
            if (EndsModel(line))
            {
                Ignored.AfterDone(line, file);
                break;
            }
            Read(line[0].Is("@") ? line : numbers.Read(line));
        }
        (IsAscii, CapitalIndices) = (lexer.IsAscii, arrays.CapitalIndices);
        FunctionForms.Resolve(Statements);
        TraitReader.Resolve(Statements);
    }

    public IgnoredText Ignored { get; }

    public XppautHabits Habits { get; }

    public AngleReader Angles { get; }

    /// <summary>Whether all names are in ASCII.</summary>
    public bool IsAscii { get; }

    /// <summary>The first J and the first K that stood for an array's index.</summary>
    public List<Token> CapitalIndices { get; }

    /// <summary>Whether the text has a PAR or a dX/dT: its author then counts on case being ignored.</summary>
    public bool HasCapitalKeyword { get; private set; }

    public List<Statement> Statements { get; } = [];

    /// <summary>Whether XPPAUT's option 'delay' is set, which makes the default history 0.</summary>
    public bool HasDelayOption => LongestDelay is not null;

    /// <summary>The value of that option.</summary>
    public double? LongestDelay { get; private set; }

    /// <summary>The option 'ages': how many times a population's age elements are made finer.</summary>
    public int AgeRefinement { get; private set; }

    /// <summary>Whether XPPAUT's method is 'discrete', which makes x' the next value.</summary>
    public bool IsDiscrete { get; private set; }

    private void Read(Token[] line)
    {
        line = OddNames.Joined(line, 0);
        if (line[0].Is("@"))
            ReadOptions(line);
        else if (line[0].Is("!"))
            ReadAssignments(StatementKind.Quantity, line);
        else if (line[0] is { Kind: TokenKind.Number, Text: "0" } && line[1].Is("="))
            Statements.Add(new(StatementKind.Algebraic, line[0], line[2..]));
        else if (Habits.Ignores(line))
            return;
        else if (!line[0].IsName)
            throw line[0].Error($"a line must start with a name or a keyword, not {line[0]}. A comment starts with '#'.");
        else if (IsKeywordLine(line))
            ReadKeyword(line);
        else
            ReadEquation(line);
    }

    private static bool EndsModel(Token[] line) => line is [_, { Text: ";" or "." }, _] && line[0].IsWord("done") ||
        IsKeywordLine(line) && Keywords.Find(line[0].Text) == Keyword.Done && (line.Length == 2 || line[0].IsWord("done"));

    private static bool IsKeywordLine(Token[] line) => line[0].Kind == TokenKind.Name
        && (line[1].IsName || line[1].Kind == TokenKind.End || line[1].FollowsBlank && !Array.Exists(line, token => token.Is("="))
            || line[1].Kind == TokenKind.Number || line[1].Is("-") || line[1].Is("{"));

    private void ReadKeyword(Token[] line)
    {
        var word = line[0];
        var keyword = Keywords.Find(word.Text);
        if (keyword == Keyword.Unknown && line[1].IsName && line[2].Is("=") && Keywords.ByFirstLetters(word.Text) is { } meant)
        {
            ambiguities.Add(word, $"{word} is read as '{meant}', since XPPAUT goes by the first letters. Write '{meant}'.");
            keyword = Keywords.Find(meant);
        }
        HasCapitalKeyword |= char.IsUpper(word.Text[^1]);
        switch (keyword)
        {
            case Keyword.Parameter:
                ReadAssignments(StatementKind.Parameter, line);
                break;
            case Keyword.Initial:
                ReadAssignments(StatementKind.Initial, line);
                break;
            case Keyword.Number:
                ReadAssignments(StatementKind.Quantity, line);
                break;
            case Keyword.Aux:
                ReadAux(line);
                break;
            case Keyword.Solve:
                ReadAssignments(StatementKind.Solved, line[1].IsName || line[1].Kind == TokenKind.Number
                    ? line
                    : throw line[1].Error($"expected an unknown after {word}, as in 'solve y=1'."));
                break;
            case Keyword.Nonnegative or Keyword.Population:
                ReadNames(keyword == Keyword.Population ? StatementKind.Population : StatementKind.Nonnegative, line);
                break;
            case Keyword.Trait:
                Statements.AddRange(TraitReader.Line(line));
                break;
            case Keyword.Angle:
                Angles.Line(line);
                break;
            case Keyword.Forcing:
                Statements.Add(new(StatementKind.Forcing, word, line[1..]));
                break;
            case Keyword.Set:
                Ignored.Set(line);
                break;
            case Keyword.Boundary or Keyword.Only:
                Ignored.BoundaryOrColumns(line);
                break;
            default:
                throw Keywords.Refusal(word);
        }
    }

    // a=1, b=2 c=3. As in XPPAUT, a name alone has the value 0.
    private void ReadAssignments(StatementKind kind, Token[] line)
    {
        if (line is [_, { IsName: true } first, { Text: "," }, ..] && line.Count(token => token.Is("=")) == 1
            && Array.FindLastIndex(line, token => token.Is(",")) < Array.FindIndex(line, token => token.Is("=")))
            ambiguities.Add(first, $"{first} has no value of its own, and is read as 0. Give each name its value.");
        for (int at = 1; line[at].Kind != TokenKind.End;)
        {
            if (Habits.Skips(line, ref at, declares: kind is StatementKind.Parameter or StatementKind.Quantity))
                continue;
            if (OddNames.At(line.AsSpan(at), out int pieces) is { } odd && line[at + pieces].Is("="))
                line = [.. line.AsSpan(..at), odd, .. line.AsSpan((at + pieces)..)];
            var name = line[at++];
            if (name.Is(","))
                continue;
            if (!name.IsName)
                throw name.Error(name.Kind == TokenKind.Number && line[at - 2].Is(",")
                    ? $"expected a name, not {name}. Decimals take a point, not a comma."
                    : $"expected a name, not {name}. Write name=value.");
            if (kind == StatementKind.Solved)
                Statements.Add(new(kind, name, []));
            if (!line[at].Is("="))
            {
                if (kind != StatementKind.Solved)
                    Statements.Add(Assignment(kind, line[0], name, [name.As(TokenKind.Number, "0"), line[^1]]));
                continue;
            }
            int start = ++at;
            for (int depth = 0; line[at].Kind != TokenKind.End; at++)
            {
                if (depth == 0 && (line[at].Is(",") || line[at].FollowsBlank && StartsAssignment(line.AsSpan(at))))
                    break;
                depth += line[at].Is("(") ? 1 : line[at].Is(")") ? -1 : 0;
            }
            Token[] body = [.. line.AsSpan(start..at), line[at].As(TokenKind.End, line[at].Text)];
            Statements.Add(Assignment(kind, line[0], name, body));
        }
    }

    private static bool StartsAssignment(ReadOnlySpan<Token> rest) =>
        OddNames.At(rest, out int pieces) is not null ? rest[pieces].Is("=") : rest[0].IsName && rest[1].Is("=");

    // The guess after 'solve' and the line after '!' are formulas in XPPAUT too.
    private Statement Assignment(StatementKind kind, Token keyword, Token name, Token[] body) =>
        kind == StatementKind.Solved ? new(StatementKind.Initial, name, body)
        : keyword.Is("!") ? new(kind, name, body) { IsDerived = true }
        : new(kind, name, Habits.Value(name, body)) { IsNumber = kind == StatementKind.Quantity };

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
        if (equals < 2 || !line[1].IsName && line[1].Kind != TokenKind.Number
            || Array.Exists(line[2..equals], token => token.FollowsBlank))
            throw line[1].Error("expected 'aux name = formula'.");
        string title = string.Concat(Array.ConvertAll(line[1..equals], token => token.Text));
        var name = line[1].As(line[1].IsName ? line[1].Kind : TokenKind.Name, title);
        Statements.Add(new(StatementKind.Aux, name, line[(equals + 1)..]));
    }

    private void ReadOptions(Token[] line)
    {
        Ignored.OptionLine(line);
        for (int at = 1; at + 2 < line.Length; at++)
        {
            if (!line[at + 1].Is("="))
                continue;
            Angles.Option(line, at);
            if (line[at].IsWord("delay"))
                LongestDelay = double.TryParse(line[at + 2].Text, CultureInfo.InvariantCulture, out double longest) ? longest : 0;
            if (line[at].IsWord("ages"))
                AgeRefinement = AgeMesh.CheckRefinement(line[at + 2].Text is [var digit] ? digit - '0' : -1, line[at].Place);
            if (line[at].Text.StartsWith("meth", StringComparison.OrdinalIgnoreCase))
                IsDiscrete = line[at + 2].Text is ['d' or 'D'] or ['d' or 'D', 'i' or 'I', ..];
        }
    }

    private void ReadEquation(Token[] line)
    {
        var name = line[0];
        int equals = Array.FindIndex(line, token => token.Is("="));
        if (equals < 0)
            throw line[^1].Error("expected '=' in this line. A line that goes on ends with '\\'.");
        Token[] head = line[1..equals], body = line[(equals + 1)..];
        HasCapitalKeyword |= head is [_, { Text: "dT" or "DT" }];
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
                : $"unexpected {head[0]}. The left side must be x', dx/dt, x(t+1), x(t), x(0), a name or f(u, v).");
    }

    private Statement WithArguments(Token name, Token[] inside, Token[] body)
    {
        if (inside is [{ Kind: TokenKind.Number, Text: "0" }])
            return new(StatementKind.History, name, Habits.Value(name, body));
        if (inside.Length == 3 && inside[0].IsName && inside[1].Is("+"))
            return inside[0].IsWord("t") && inside[2].Text == "1"
                ? new(StatementKind.Rate, name, body) { IsNext = true }
                : throw inside[0].Error($"a map is written {name.Text}(t+1) = …. There {name.Text} is the present value, " +
                    $"and delay({name.Text}, k) that of k steps before.");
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
