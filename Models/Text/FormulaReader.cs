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
        $"{sign} beside arithmetic is ambiguous: XPPAUT reads a+b>c as a+(b>c). "
            + "Say which with brackets, as in (a+b)>c or a+(b>c).");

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
        var first = Cursor.Next;
        var value = Primary();
        if (first.IsWord("not"))
            CheckNot(first);
        for (level = Level.Primary; Cursor.Next.Is("^"); level = Level.Power)
        {
            if (level == Level.Power)
                scope.Ambiguities.Add(Cursor.Next, "a^b^c is read as (a^b)^c, as in XPPAUT and MATLAB. "
                    + "In print and in Python it is a^(b^c). Say which with brackets.");
            var start = Cursor.Second;
            var exponent = Exponent();
            if (first is { Kind: TokenKind.Name, Text: "e" } && locals?.Find(first, StringComparison.Ordinal) is null)
                CheckPowerOfE(first, value, start, exponent);
            value = Terms.Pow(value, exponent);
        }
        if (negative)
            (value, level) = (-value, level == Level.Primary ? Level.Signed : Level.Arithmetic);
        return value;
    }

    // A superscript belongs to what it touches: 2^a² is 2^(a²).
    private Expr Exponent()
    {
        var caret = Cursor.Take();
        bool negative = ReadSigns();
        var exponent = Primary();
        if (!caret.IsSuperscript && Cursor.Next.Is("^") && Cursor.Next.IsSuperscript)
        {
            scope.Ambiguities.Add(Cursor.Next, "a^b² is read as a^(b²), not as (a^b)². Say which with brackets.");
            exponent = Terms.Pow(exponent, Exponent());
        }
        else if (!negative && exponent.Is(1) && Cursor.Next.Is("/") && Cursor.Second.Kind == TokenKind.Number)
            scope.Ambiguities.Add(caret, $"a^1/{Cursor.Second.Text} is read as a/{Cursor.Second.Text}. "
                + $"For a root write a^(1/{Cursor.Second.Text}).");
        return negative ? -exponent : exponent;
    }

    // In XPPAUT 'not' binds as a product does, and in Python more loosely still. In C it binds tightly, as a call does here.
    private void CheckNot(Token not)
    {
        if (Cursor.Next is { Kind: TokenKind.Sign, Text: "^" or "<" or ">" or "<=" or ">=" or "==" or "!=" } sign
            && scope.Functions.Find("not") is null && scope.Values.Find("not") is null)
            scope.Ambiguities.Add(not, $"not(a){sign.Text}b is read as (not(a)){sign.Text}b. "
                + $"In XPPAUT and Python it is not(a{sign.Text}b). Say which with brackets.");
    }

    // No e is built in, and many models have an efficiency e or an exposed class E.
    private void CheckPowerOfE(Token e, Expr value, Token start, Expr exponent)
    {
        const string remedy = "A power of Euler's number is written exp(…).";
        if (scope.Values.Find("e") is not { } declared || IsEulersNumber(declared, value))
            return;
        var leading = exponent;
        for (int factors = 0; factors < Limits.Nesting && leading.Op is Op.Multiply or Op.Divide; factors++)
            leading = leading.Operands[0];
        bool decays = !exponent.IsConstant && (leading.Op == Op.Negate || leading is { IsConstant: true, Value: < 0 });
        string reading = $"'e' would be the {declared.Name} of line {declared.Name.Place.Line}";
        if (declared.Name.Text != "e" && decays)
            throw e.Error($"{reading}. {remedy} For a power of {declared.Name}, write it as it was declared.");
        if (declared.Name.Text != "e" || decays || start.Is("(") && !exponent.IsConstant || exponent.Holds(Uses.Time))
            scope.Ambiguities.Add(e, $"this is read as a power of the {declared.Name} of line {declared.Name.Place.Line}. "
                + $"{remedy} For this one, write ({declared.Name.Text})^….");
    }

    private static bool IsEulersNumber(Statement declared, Expr value) =>
        declared.Kind == StatementKind.Parameter && declared.Body[0].Text.StartsWith("2.7", StringComparison.Ordinal)
        || declared.Body is [{ Text: "exp" }, _, { Text: "1" }, _, _] || value is { IsConstant: true, Value: > 2.7 and < 2.73 };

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
        var token = Cursor.TakeOddName() ?? Cursor.Take();
        if (token.Kind == TokenKind.Number)
            return scope.Number(token);
        if (!token.IsName)
            throw token.Error($"expected a number, a name or '(', not {token}."
                + (token.Is("[") ? " Brackets are round; [j] may stand only in an array." : ""));
        if (token.IsWord("int") && (Cursor.Next.Is("{") || Cursor.Next.Is("[")))
            throw token.Error("XPPAUT's Volterra integrals ('int') are not supported: they start at t = 0. Use conv(K, …).");
        if (Cursor.Next.Is("("))
            return new CallReader(this, scope).Read(token);
        return Cursor.Take("'") ? Primed(token) : scope.Lookup(token, locals);
    }

    // The index of a sum, or else the derivative of a state.
    private Expr Primed(Token name)
    {
        var index = name.As(TokenKind.Name, "i'");
        if (name.IsWord("i") && (locals?.Find(index, StringComparison.Ordinal) is not null || scope.Values.Find("i") is null))
            return scope.Lookup(index, locals);
        return scope.Lookup(name, locals) is { Op: Op.State } state
            ? Terms.Derivative(state).At(name.Place)
            : throw name.Error($"only a state has a derivative, and {name} is none.");
    }

    public static double Number(Token token) =>
        !double.TryParse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? throw token.Error($"{token} is not a number.")
            : double.IsFinite(value) ? value : throw token.Error($"{token} is too large: numbers end at 1.8e308.");

    public Expr Bracketed()
    {
        var bracket = Cursor.Open();
        var value = Read();
        Cursor.Close(bracket);
        return value;
    }
}
