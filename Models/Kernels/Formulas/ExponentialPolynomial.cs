namespace ContinuationKit;

/// <summary>Coefficient × s^Power × e^(−Rate·s), where neither expression holds s.</summary>
internal sealed record ExponentialTerm(Expr Coefficient, int Power, Expr Rate);

/// <summary>Recognises sums of polynomials times exponentials in the lag or the age.</summary>
internal static class ExponentialPolynomial
{
    // Multiplied out, higher powers of a sum would cancel.
    private const int HighestPowerOfSum = 6, HighestPower = 64, MostTerms = 100;

    /// <summary>The terms, each with its own power and rate; null if the expression is no such sum.</summary>
    public static ExponentialTerm[]? Of(Expr expr)
    {
        var known = new Dictionary<Expr, ExponentialTerm[]?>();
        foreach (var node in Graph.PostOrder([expr]))
        {
            var terms = !node.Holds(Uses.Lag | Uses.Age) ? [new(node, 0, 0)]
                : node.Operands.Length == 0 ? [new(1, 1, 0)]
                : known[node.Operands[0]] is { } a && known[node.Operands[^1]] is { } b ? Combine(node, a, b) : null;
            known[node] = terms is null || terms.Length > MostTerms || Array.Exists(terms, term => term.Power > HighestPower)
                ? null
                : Collect(terms);
        }
        return known[expr];
    }

    /// <summary>The expression as Value + Slope × s, or null.</summary>
    public static (Expr Value, Expr Slope)? Affine(Expr expr) => Of(expr) is { } terms ? Affine(terms) : null;

    private static (Expr Value, Expr Slope)? Affine(ExponentialTerm[] terms) =>
        Array.TrueForAll(terms, t => t.Power <= 1 && t.Rate.Is(0))
        ? (Array.Find(terms, t => t.Power == 0)?.Coefficient ?? 0, Array.Find(terms, t => t.Power == 1)?.Coefficient ?? 0)
        : null;

    private static ExponentialTerm[]? Combine(Expr node, ExponentialTerm[] a, ExponentialTerm[] b)
    {
        Expr left = node.Operands[0], right = node.Operands[^1];
        return node.Op switch
        {
            Op.Add => [.. a, .. b],
            Op.Subtract => [.. a, .. Negate(b)],
            Op.Negate => Negate(a),
            Op.Multiply when a.Length * b.Length <= 4 * MostTerms => Multiply(a, b),
            Op.Divide when b is [{ Power: 0 } d] =>
                Array.ConvertAll(a, t => new ExponentialTerm(t.Coefficient / d.Coefficient, t.Power, t.Rate - d.Rate)),
            Op.Exp when Affine(a) is var (value, slope) => [new(Terms.Exp(value), 0, -slope)],
            Op.Power when right.IsConstant && double.IsInteger(right.Value) && right.Value > 0
                && right.Value <= (a.Length > 4 ? 1 : a.Length > 1 ? HighestPowerOfSum : HighestPower) =>
                Enumerable.Repeat(a, (int)right.Value).Aggregate(Multiply),
            Op.Power when a is [{ Power: 0 } t] && !right.Holds(Uses.Lag | Uses.Age) =>
                [new(Terms.Pow(t.Coefficient, right), 0, t.Rate * right)],
            Op.Power when !left.Holds(Uses.Lag | Uses.Age) && Affine(b) is var (value, slope) =>
                [new(Terms.Pow(left, value), 0, -slope * Terms.Log(left))],
            _ => null,
        };
    }

    private static ExponentialTerm[] Negate(ExponentialTerm[] terms) =>
        Array.ConvertAll(terms, t => t with { Coefficient = -t.Coefficient });

    private static ExponentialTerm[] Multiply(ExponentialTerm[] a, ExponentialTerm[] b)
    {
        List<ExponentialTerm> products = [];
        foreach (var x in a)
            foreach (var y in b)
                products.Add(new(x.Coefficient * y.Coefficient, x.Power + y.Power, x.Rate + y.Rate));
        return Collect([.. products]);
    }

    private static ExponentialTerm[] Collect(ExponentialTerm[] terms)
    {
        List<ExponentialTerm> sum = [];
        foreach (var term in terms)
        {
            int like = sum.FindIndex(other => other.Power == term.Power && other.Rate.Equals(term.Rate));
            if (like < 0)
                sum.Add(term);
            else
                sum[like] = term with { Coefficient = sum[like].Coefficient + term.Coefficient };
        }
        sum.RemoveAll(term => term.Coefficient.Is(0));
        return [.. sum];
    }
}
