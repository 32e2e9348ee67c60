using System.Globalization;

namespace ContinuationKit;

/// <summary>Reads one formula into an expression, by recursive descent.</summary>
internal sealed class FormulaReader(Scope scope, Token[] tokens, Local? locals)
{
    // The loosest operator of what was just read.
    private enum Level { Logic, Comparison, Arithmetic, Signed, Power, Primary }

    private Level level;

    public TokenCursor Cursor { get; } = new(tokens, scope);

    public Expr ReadAll()
    {
        var value = Read();
        return Cursor.Next.Kind == TokenKind.End ? value : throw Cursor.Unexpected();
    }

    public Expr Read() => Logic("|");

    /// <summary>Reads a formula in which one more name has a value.</summary>
    public Expr ReadWith(Token name, Expr value)
    {
        var outer = locals;
        locals = new(name, value, outer?.Without(name));
        var result = Read();
        locals = outer;
        return result;
    }

    public Expr[] ReadArguments()
    {
        var bracket = Cursor.Open();
        var arguments = new List<Expr>();
        while (arguments.Count == 0 ? !Cursor.Next.Is(")") : Cursor.Take(","))
            arguments.Add(Read());
        Cursor.Close(bracket);
        return [.. arguments];
    }

    public Expr[] ReadArguments(Token name, int arity)
    {
        var arguments = ReadArguments();
        return arguments.Length == arity
            ? arguments
            : throw name.Error($"{name} takes {arity} argument{(arity == 1 ? "" : "s")}, not {arguments.Length}."
                + (arguments.Length > arity ? " Decimals take a point, not a comma." : ""));
    }

    private Expr Logic(string sign)
    {
        var value = sign == "|" ? Logic("&") : Comparison();
        while (Cursor.Next.Is(sign))
        {
            var (token, left) = (Cursor.Take(), level);
            var truth = Terms.If(sign == "|" ? Logic("&") : Comparison(), 1, 0);
            if (left == Level.Arithmetic || level == Level.Arithmetic)
                throw Ambiguous(token);
            (value, level) = (sign == "|" ? Terms.If(value, 1, truth) : Terms.If(value, truth, 0), Level.Logic);
        }
        return value;
    }

    private Expr Comparison()
    {
        var a = Sum();
        if (Cursor.Next is not { Kind: TokenKind.Sign, Text: "<" or ">" or "<=" or ">=" or "==" or "!=" })
            return a;
        var (token, left) = (Cursor.Take(), level);
        var b = Sum();
        if (left < Level.Power || level is not (Level.Primary or Level.Signed))
            throw Ambiguous(token);
        level = Level.Comparison;
        return token.Text switch
        {
            "<" => a < b,
            ">" => a > b,
            "<=" => a <= b,
            ">=" => a >= b,
            "==" => Terms.If(a - b, 0, 1),
            _ => Terms.If(a - b, 1, 0),
        };
    }

    // In XPPAUT a comparison binds as tightly as a power, & as a product and | as a sum. Neither reading is safe to assume.
    private static InputException Ambiguous(Token sign) => sign.Error(
        $"{sign} beside arithmetic is ambiguous: XPPAUT reads a+b>c as a+(b>c). Say which with brackets, as in (a+b)>c or a+(b>c).");

    private Expr Sum()
    {
        var value = Product();
        for (; Cursor.Next.Is("+") || Cursor.Next.Is("-"); level = Level.Arithmetic)
            value = Cursor.Take().Is("+") ? value + Product() : value - Product();
        return value;
    }

    private Expr Product()
    {
        var value = Signed();
        for (; Cursor.Next.Is("*") || Cursor.Next.Is("/"); level = Level.Arithmetic)
            value = Cursor.Take().Is("*") ? value * Signed() : value / Signed();
        return value;
    }

    // -x^2 is -(x^2), and a^b^c is (a^b)^c.
    private Expr Signed()
    {
        bool negative = ReadSigns();
        var value = Primary();
        level = Level.Primary;
        for (; Cursor.Take("^"); level = Level.Power)
            value = Terms.Pow(value, ReadSigns() ? -Primary() : Primary());
        if (negative)
            (value, level) = (-value, level == Level.Primary ? Level.Signed : Level.Arithmetic);
        return value;
    }

    private bool ReadSigns()
    {
        bool negative = false;
        while (Cursor.Next.Is("-") || Cursor.Next.Is("+"))
            negative ^= Cursor.Take().Is("-");
        return negative;
    }

    private Expr Primary()
    {
        if (Cursor.Next.Is("("))
            return Bracketed();
        var token = Cursor.Take();
        if (token.Kind == TokenKind.Number)
            return Number(token);
        if (!token.IsName)
            throw token.Error($"expected a number, a name or '(', not {token}."
                + (token.Is("[") ? " Brackets are round; [j] may stand only in an array." : ""));
        if (token.IsWord("int") && (Cursor.Next.Is("{") || Cursor.Next.Is("[")))
            throw token.Error("XPPAUT's Volterra integrals ('int') are not supported: they start at t = 0. Use conv(K, …).");
        if (Cursor.Next.Is("("))
            return Call(token);
        return scope.Lookup(token.IsWord("i") && Cursor.Take("'") ? token.As(TokenKind.Name, "i'") : token, locals);
    }

    private static double Number(Token token) =>
        !double.TryParse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? throw token.Error($"{token} is not a number.")
            : double.IsFinite(value) ? value : throw token.Error($"{token} is too large: numbers end at 1.8e308.");

    private Expr Bracketed()
    {
        var bracket = Cursor.Open();
        var value = Read();
        Cursor.Close(bracket);
        return value;
    }

    private Expr Call(Token name)
    {
        if (name.Kind == TokenKind.Name)
        {
            string word = name.Text.ToLowerInvariant();
            int arity = StandardFunctions.Arity(word);
            bool isStandard = arity > 0 || word is "conv" or "total" or "if" or "sum" or "del_shft";
            if ((isStandard && word == name.Text ? scope.Functions.Exactly(word) : scope.Functions.Resolve(name)) is { } function)
                return scope.Call(function, ReadArguments(name, function.Arguments.Length), name);
            if (isStandard)
                return Standard(name, word, arity);
        }
        if (scope.Source.Catalog.FindFunction(name.Text) is { } opaque)
            return opaque.Of(ReadArguments(name, opaque.Arity));
        if (!scope.Source.ToleratesMissingCode)
            throw UnknownFunction(name);
        var arguments = ReadArguments();
        return arguments.Length > 0 && !string.IsNullOrWhiteSpace(name.Text)
            ? scope.Source.MissingFunction(name.Text, arguments.Length).Of(arguments)
            : throw UnknownFunction(name);
    }

    private Expr Standard(Token name, string word, int arity)
    {
        var arguments = arity > 0 ? ReadArguments(name, arity) : [];
        var value = word switch
        {
            "if" => Choice(),
            "sum" => Summation(name),
            "shift" => Shift(name, arguments),
            "del_shft" => DelayedShift(name),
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
        if (KernelReader.Names.Contains(word))
            return name.Error($"{name} is a kernel, which may stand only in conv(K, …).");
        string[] known = [.. scope.Functions.All, .. StandardFunctions.Names, .. scope.Source.Catalog.Functions.Select(f => f.Name)];
        return name.Error($"unknown function {name}.{Spelling.Suggest(name.Text, known)}");
    }

    private Expr Choice()
    {
        const string usage = "if(condition)then(a)else(b)";
        var condition = Bracketed();
        Cursor.Word("then", usage);
        var then = Bracketed();
        Cursor.Word("else", usage);
        return Terms.If(condition, then, Bracketed());
    }

    private Expr Summation(Token name)
    {
        var ends = ReadArguments(name, 2);
        if (!Array.TrueForAll(ends, end => end.IsConstant && double.IsFinite(end.Value)))
            throw name.Error("the ends of a sum must be fixed numbers. Declare a named one with 'number', not 'par'.");
        double first = Math.Truncate(ends[0].Value), last = Math.Truncate(ends[1].Value);
        Cursor.Word("of", "sum(first, last)of(a formula in i')");
        var (bracket, start, index) = (Cursor.Open(), Cursor.Position, name.As(TokenKind.Name, "i'"));
        Expr sum = 0;
        for (double i = first; i <= Math.Max(first, last); i++)
        {
            // A term costs its sign as well.
            scope.Spend(name);
            Cursor.Position = start;
            sum += ReadWith(index, i);
        }
        Cursor.Close(bracket);
        return first <= last ? sum : 0;
    }

    // shift(u0, k) is the state that stands k places after u0.
    private Expr Shift(Token name, Expr[] arguments)
    {
        if (arguments is not [{ Op: Op.State } state, { IsConstant: true } places, ..] || !double.IsInteger(places.Value))
            throw name.Error($"{name} is supported only from a state, by a fixed whole number of places.");
        double index = state.Index + places.Value;
        return index >= 0 && index < scope.States.Count
            ? scope.States[(int)index]
            : throw name.Error($"no state stands {places.Value.Show()} places after '{state}'.");
    }

    private Expr DelayedShift(Token name)
    {
        var arguments = ReadArguments(name, 3);
        return Terms.Delay(Shift(name, arguments), arguments[2]);
    }

    private Expr Convolution()
    {
        var bracket = Cursor.Open();
        var kernel = new KernelReader(this, scope.Source).Read();
        Cursor.Comma("conv(kernel, formula)");
        var input = Read();
        Cursor.Close(bracket);
        return Terms.Conv(kernel, input);
    }

    private Expr Total()
    {
        var bracket = Cursor.Open();
        var name = Cursor.Take();
        var population = (name.IsName ? scope.Values.Resolve(name)?.Population : null)
            ?? throw name.Error($"{name} is not a population. Declare one with 'population rho', and write total(rho, weight).");
        Cursor.Comma("total(population, weight)");
        var weight = Read();
        Cursor.Close(bracket);
        return Terms.Total(population, weight);
    }
}
