namespace ContinuationKit;

/// <summary>
/// The names of one text, and their values. A quantity is read when first used, and a function anew for each argument.
/// </summary>
internal sealed class Scope(TextSource source, Ambiguities ambiguities)
{
    private readonly List<Statement> open = [];
    private readonly Dictionary<Fingerprint, Expr> calls = [];
    private readonly Dictionary<string, Expr> numbers = [];
    private int depth, tokensRead, states;
    private long allowance = Limits.Growth;

    public TextSource Source => source;

    public Ambiguities Ambiguities => ambiguities;

    /// <summary>The first use in a formula of each spelling that is no local name.</summary>
    public Dictionary<string, Token> Uses { get; } = [];

    /// <summary>Parameters, states, populations and quantities.</summary>
    public Names Values { get; } = new();

    public Names Functions { get; } = new();

    /// <summary>Apart, since in XPPAUT they often repeat another name.</summary>
    public Names Aux { get; } = new();

    /// <summary>The declarations in their order. Not to be asked for until the states are declared.</summary>
    public Neighbours Neighbours => field ??= new(Statements);

    public List<Statement> Statements { get; init; } = [];

    public Dictionary<(Token[] Formula, int Start), (Kernel Kernel, int End)> Tables => field ??= [];

    /// <summary>Gives an unknown for a quantity that others lead back to. Without this, such a circle is an error.</summary>
    public Func<Statement, string, Expr>? OpenCircle { get; set; }

    public bool HasPopulation { get; set; }

    /// <summary>The words that have a value of their own.</summary>
    public Expr? BuiltIn(string name) => name switch
    {
        "t" => Terms.Time,
        "age" when HasPopulation => Terms.Age,
        "pi" or "π" => Math.PI,
        "inf" => double.PositiveInfinity,
        _ => (Expr?)null,
    };

    public void AddState(Token name)
    {
        if (++states > Limits.States)
            throw name.Error(Limits.TooManyStates);
        allowance += Limits.GrowthPerState;
    }

    public Expr Read(Statement statement)
    {
        Allow(statement);
        return new FormulaReader(this, statement.Body, null).ReadAll();
    }

    /// <summary>One node for each number, since the lines of an array repeat theirs.</summary>
    public Expr Number(Token token) =>
        numbers.TryGetValue(token.Text, out var known) ? known : numbers[token.Text] = FormulaReader.Number(token);

    public Expr Lookup(Token name, Local? locals)
    {
        var declared = Values.Exactly(name.Text);
        if (locals?.Find(name, StringComparison.Ordinal) is { } local)
            return local;
        bool isFirstUse = Uses.TryAdd(name.Text, name);
        if (name.Kind == TokenKind.QuotedName)
            return ValueOf(declared ?? Aux.Exactly(name.Text) ?? throw Unknown(name), name);

        // A name that was declared in quotes hides no built-in word.
        if (BuiltIn(name.Text) is { } constant && declared?.Name.Kind != TokenKind.Name)
            return constant;
        if ((declared ?? (Aux.Exactly(name.Text) is { IsOpen: false } aux ? aux : null)) is { } exact)
            return ValueOf(exact, name);
        if (locals?.Find(name, StringComparison.OrdinalIgnoreCase) is { } loose)
        {
            if (isFirstUse)
                Uses.Remove(name.Text);
            return loose;
        }
        if (Values.Resolve(name) is { } other)
            return ValueOf(other, name);
        if (BuiltIn(name.Text.ToLowerInvariant()) is { } word)
            return word;
        return ValueOf(Aux.Resolve(name) ?? throw Unknown(name), name);
    }

    public Expr ValueOf(Statement statement, Token use)
    {
        if (statement.Value is null && statement.Kind is not (StatementKind.Quantity or StatementKind.Aux))
            throw use.Error($"a parameter's value must be a number, so it cannot use {use}. "
                + "For a derived one, write '!name = formula'.");
        if (statement.Value is not null)
            return statement.Value;
        if (statement is { IsOpen: true, Kind: StatementKind.Quantity, IsDerived: false, IsNumber: false }
            && open[^1] != statement && OpenCircle is not null)
            return statement.Value = OpenCircle(statement, Circle(statement));
        Allow(statement);
        var value = ReadBody(statement, null, use);
        return statement.Value ??= value;
    }

    public Expr Call(Statement function, Expr[] arguments, Token use)
    {
        var print = default(Fingerprint).With(function.Name.Text);
        Local? locals = null;
        for (int i = 0; i < arguments.Length; i++)
            (print, locals) = (print.With(arguments[i].Fingerprint), new(function.Arguments[i], arguments[i], locals));
        return calls.TryGetValue(print, out var known) ? known : calls[print] = ReadBody(function, locals, use);
    }

    /// <summary>Counts a token against the limit of expansion. One that makes several nodes weighs more.</summary>
    public void Spend(Token token)
    {
        tokensRead += token.Text is [not ('&' or '|')] ? 1
            : token.IsWord("mod") ? 24
            : token.Text is "&" or "|" or "==" or "!=" || token.IsWord("sign") || token.IsWord("not") ? 6
            : 1;
        Foresee(token, 0);
    }

    /// <summary>Refuses at once what will cost at least so many more tokens, if that is too much.</summary>
    public void Foresee(Token token, double more)
    {
        if (tokensRead + more > Limits.Expansion || tokensRead + more > allowance)
            throw (open.Count > 0 ? open[0].Name : token).Error("functions and sums make this formula too large: the limit is "
                + $"{Math.Min(allowance, Limits.Expansion)} names, numbers and signs in all, up to here.");
    }

    public void Enter(Token token)
    {
        if (++depth > Limits.Depth)
            throw token.Error("brackets, calls and names used before their line are nested too deeply: "
                + $"the limit is {Limits.Depth}.");
    }

    public void Leave() => depth--;

    private void Allow(Statement statement) => allowance += statement.Body.Length
        + (statement.Kind is StatementKind.Parameter or StatementKind.Initial ? 0 : Limits.GrowthPerFormula);

    private Expr ReadBody(Statement statement, Local? locals, Token use)
    {
        if (statement.IsOpen)
            throw use.Error($"{statement.Name} is defined by itself: {Circle(statement)}.");
        Enter(use);
        open.Add(statement);
        statement.IsOpen = true;
        var value = new FormulaReader(this, statement.Body, locals).ReadAll();
        statement.IsOpen = false;
        open.RemoveAt(open.Count - 1);
        Leave();
        return value;
    }

    private string Circle(Statement statement) =>
        string.Join(" → ", open.Skip(open.IndexOf(statement)).Take(20).Append(statement).Select(member => member.Name.Text));

    private InputException Unknown(Token name) => name.Error(
        Functions.Find(name.Text) is not null || StandardFunctions.Arity(name.Text.ToLowerInvariant()) > 0
            ? $"{name} is a function: give its arguments in brackets."
            : $"unknown name {name}." + name.Text switch
            {
                "e" or "ℯ" or "ⅇ" => " A power of Euler's number is written exp(…).",
                var text when text.Any(Characters.IsRaisedLetter) => " A power with letters is written with '^', as in x^n.",
                var text when Values.All.FirstOrDefault(other => Lookalikes.WithoutDot(other) == text) is { } dotted =>
                    $" '{dotted}' is only a name: a derivative is written {text}'.",
                var text => Spelling.Suggest(text, Values.All),
            });
}
