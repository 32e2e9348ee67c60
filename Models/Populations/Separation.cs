namespace ContinuationKit;

/// <summary>A function of the age and the parameters, times a factor that does not hold the age.</summary>
internal sealed record AgeProduct(Expr OfAge, Expr Factor);

/// <summary>Writes a weight as a sum of products, so that what moves with the solution can leave the integral over age.</summary>
internal static class Separation
{
    /// <summary>What changes in time.</summary>
    public const Uses Moving = Uses.Solution | Uses.Time;

    private const int MostTerms = 24;

    /// <summary>The products, each with its own factor; null if age and solution mix in any other way.</summary>
    public static AgeProduct[]? Of(Expr weight)
    {
        var known = new Dictionary<Expr, AgeProduct[]?>();
        foreach (var node in Graph.PostOrder([weight]))
        {
            var terms = !node.Holds(Moving) ? [new(node, 1)]
                : !node.Holds(Uses.Age) ? [new(1, node)]
                : known[node.Operands[^1]] is { } b && known[node.Operands[node.Op == Op.Switch ? 1 : 0]] is { } a
                    ? Combine(node, a, b)
                    : null;
            known[node] = terms is null || terms.Length > MostTerms ? null : Collect(terms);
        }
        return known[weight];
    }

    private static AgeProduct[]? Combine(Expr node, AgeProduct[] a, AgeProduct[] b)
    {
        Expr first = node.Operands[0], last = node.Operands[^1];
        return node.Op switch
        {
            Op.Add => [.. a, .. b],
            Op.Subtract => [.. a, .. Multiply(b, [new(-1, 1)])],
            Op.Negate => Multiply(a, [new(-1, 1)]),
            Op.Multiply => Multiply(a, b),
            Op.Divide when b is [var d] => Array.ConvertAll(a, t => new AgeProduct(t.OfAge / d.OfAge, t.Factor / d.Factor)),
            Op.Power when last is { IsConstant: true, Value: 2 or 3 or 4 } && a.Length <= 4 =>
                Enumerable.Repeat(a, (int)last.Value).Aggregate(Multiply),
            Op.Exp when Array.TrueForAll(a, t => t.Factor.Is(1) || !t.OfAge.Holds(Uses.Age)) =>
                a.Select(Exponential).Aggregate(Multiply),
            Op.Switch when !first.Holds(Uses.Age) => [.. Multiply(a, [new(1, first > 0)]), .. Multiply(b, [new(1, first <= 0)])],
            Op.Switch when !first.Holds(Moving) => [.. Multiply(a, [new(first > 0, 1)]), .. Multiply(b, [new(first <= 0, 1)])],
            _ => null,
        };
    }

    private static AgeProduct[] Exponential(AgeProduct term) =>
        [term.Factor.Is(1) ? new(Terms.Exp(term.OfAge), 1) : new(1, Terms.Exp(term.OfAge * term.Factor))];

    private static AgeProduct[] Multiply(AgeProduct[] a, AgeProduct[] b) =>
        [.. a.SelectMany(x => b.Select(y => new AgeProduct(x.OfAge * y.OfAge, x.Factor * y.Factor)))];

    private static AgeProduct[] Collect(AgeProduct[] terms) =>
    [
        .. terms.GroupBy(term => term.Factor)
            .Select(like => new AgeProduct(like.Select(term => term.OfAge).Sum(), like.Key))
            .Where(term => !term.OfAge.Is(0)),
    ];
}
