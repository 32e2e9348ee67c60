namespace ContinuationKit;

/// <summary>Reads a name and its brackets: the text's own function, else a standard function or term, else a plugin's.</summary>
internal sealed class CallReader(FormulaReader formulas, Scope scope)
{
    private readonly TokenCursor cursor = formulas.Cursor;

    public Expr Read(Token name)
    {
        if (name.Kind == TokenKind.Name)
        {
            string word = name.Text.ToLowerInvariant();
            int arity = StandardFunctions.Arity(word);
            bool isStandard = arity > 0 || word is "conv" or "total" or "if" or "sum" or "del_shft";
            if ((isStandard && word == name.Text ? scope.Functions.Exactly(word) : scope.Functions.Resolve(name)) is { } function)
                return scope.Call(function, formulas.ReadArguments(name, function.Arguments.Length), name);
            if (isStandard && scope.Functions.Find(word) is { } own)
                scope.Ambiguities.Add(name, $"{name} is read as the built-in function, not as the {own.Name} of line "
                    + $"{own.Name.Place.Line}. Write that as it was declared, or give it another name.");
            if (isStandard)
                return Standard(name, word, arity);
        }
        if (scope.Source.Catalog.FindFunction(name.Text) is { } opaque)
            return opaque.Of(formulas.ReadArguments(name, opaque.Arity));
        if (name.IsWord("threshold"))
            return Threshold(name);
        if (!scope.Source.ToleratesMissingCode)
            throw UnknownFunction(name);
        var arguments = formulas.ReadArguments();
        return arguments.Length > 0 && !string.IsNullOrWhiteSpace(name.Text)
            ? scope.Source.MissingFunction(name.Text, arguments.Length).Of(arguments)
            : throw UnknownFunction(name);
    }

    private Expr Standard(Token name, string word, int arity)
    {
        var first = cursor.Ahead(2).Is(",") ? cursor.Second : null;
        var arguments = arity > 0 ? formulas.ReadArguments(name, arity) : [];
        var value = word switch
        {
            "if" => Choice(),
            "sum" => Summation(name),
            "shift" => Shift(name, first, arguments),
            "del_shft" => DelayedShift(name, first),
            "conv" => Convolution(),
            "total" => Total(),
            _ => StandardFunctions.Apply(word, arguments[0], arguments[^1]),
        };
        return value is { Op: Op.Conv or Op.Delay or Op.Total, Place: null } ? value.At(name.Place) : value;
    }

    private InputException UnknownFunction(Token name)
    {
        string word = name.Text.ToLowerInvariant();
        if (word is "ran" or "normal" or "poisson")
            return name.Unsupported($"random numbers (noise, {name})");
        if (scope.Values.Find(name.Text) is not null)
            return name.Error($"{name} is not a function. A product needs '*', and a past value is delay({name.Text}, tau).");
        if (KernelReader.Names.Contains(word) || word == SurvivalKernel.Word)
            return name.Error($"{name} is a kernel, which may stand only in conv(K, …).");
        string[] known =
            [.. scope.Functions.All, .. StandardFunctions.Names, "threshold",
                .. scope.Source.Catalog.Functions.Select(f => f.Name)];
        return name.Error($"unknown function {name}.{Spelling.Suggest(name.Text, known)}");
    }

    // The program writes all three arguments, so in a saved text another count means a plugin's function of this name.
    private Expr Threshold(Token name) => formulas.ReadArguments() switch
    {
        { Length: > 0 and not 3 } arguments when scope.Source.ToleratesMissingCode =>
            scope.Source.MissingFunction(name.Text, arguments.Length).Of(arguments),
        [var rate, var level] => Terms.Threshold(rate, level).At(name.Place),
        [_, _, _] arguments => Expr.Node(Op.Threshold, arguments, place: name.Place),
        _ => throw name.Error($"{name} takes a rate and a level, as in threshold(v, a), and then perhaps a number of nodes."),
    };

    private Expr Choice()
    {
        const string usage = "if(condition)then(a)else(b)";
        var condition = formulas.Bracketed();
        cursor.Word("then", usage);
        var then = formulas.Bracketed();
        cursor.Word("else", usage);
        return Terms.If(condition, then, formulas.Bracketed());
    }

    private Expr Summation(Token name)
    {
        var ends = formulas.ReadArguments(name, 2);
        if (!Array.TrueForAll(ends, end => end.IsConstant && double.IsFinite(end.Value)))
            throw name.Error("the ends of a sum must be fixed numbers. Declare a named one with 'number', not 'par'.");
        double first = Math.Truncate(ends[0].Value), last = Math.Truncate(ends[1].Value);
        cursor.Word("of", "sum(first, last)of(a formula in i')");
        var (bracket, start, index) = (cursor.Open(), cursor.Position, name.As(TokenKind.Name, "i'"));
        Expr sum = 0;
        scope.Foresee(name, last - first);
        for (double i = first; i <= Math.Max(first, last); i++)
        {
            // A term costs its sign as well.
            scope.Spend(name);
            cursor.Position = start;
            sum += formulas.ReadWith(index, i);
        }
        cursor.Close(bracket);
        return first <= last ? sum : 0;
    }

    // shift(u0, k) is the state, the constant or the quantity that stands k places after u0.
    private Expr Shift(Token name, Token? first, Expr[] arguments)
    {
        var from = scope.Neighbours.StateOf(arguments[0])
            ?? (first is { IsName: true } && scope.Values.Find(first.Text) is { } named && arguments[0].Equals(named.Value)
                ? named
                : null);
        if (from is null || !arguments[1].IsConstant || !double.IsInteger(arguments[1].Value))
            throw name.Error($"{name} is supported only from a declared name, by a fixed whole number of places.");
        return scope.Neighbours.After(from, arguments[1].Value) is { } other
            ? scope.ValueOf(other, name)
            : throw name.Error($"no {(arguments[0].Op == Op.State ? "state" : "name of its kind")} stands "
                + $"{arguments[1].Value.Show()} places after {from.Name}.");
    }

    private Expr DelayedShift(Token name, Token? first)
    {
        var arguments = formulas.ReadArguments(name, 3);
        return Terms.Delay(Shift(name, first, arguments), arguments[2]);
    }

    private Expr Convolution()
    {
        var bracket = cursor.Open();
        var kernel = new KernelReader(formulas, scope.Source).Read();
        cursor.Comma("conv(kernel, formula)");
        var input = formulas.Read();
        cursor.Close(bracket);
        return Terms.Conv(kernel, input);
    }

    private Expr Total()
    {
        var bracket = cursor.Open();
        var name = cursor.Take();
        var population = (name.IsName ? scope.Values.Resolve(name)?.Population : null)
            ?? throw name.Error($"{name} is not a population. Declare one with 'population rho', and write total(rho, weight).");
        cursor.Comma("total(population, weight)");
        var weight = formulas.Read();
        cursor.Close(bracket);
        return Terms.Total(population, weight);
    }
}
