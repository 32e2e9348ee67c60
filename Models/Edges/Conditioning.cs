using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>
/// Rewrites formulas into equal ones that do not cancel, in their values or in their derivatives. It is done on the way to a
/// tape: a model keeps, prints and saves its formulas as they were written.
/// </summary>
internal static class Conditioning
{
    private const Uses Moving = ~Uses.Parameter;

    public static Expr[] Of(IReadOnlyList<Expr> formulas) => Of(new NodeOrder(formulas)).Expressions();

    public static NodeOrder Of(NodeOrder order)
    {
        // Many models hold nothing that a rule looks for, and many nodes have none of it beneath them.
        if (!order.Nodes.Exists(MayCancel))
            return order;
        var suspects = new HashSet<Expr>();
        var better = Graph.Rewrite(order, node =>
        {
            if (MayCancel(node) || Array.Exists(node.Operands, suspects.Contains))
                suspects.Add(node = Better(node) ?? node);
            return node;
        });
        return better.AsSpan().SequenceEqual(order.Expressions()) ? order : new(better);
    }

    private static bool MayCancel(Expr node) =>
        node.Op is >= Op.Exp and <= Op.Chord and not (Op.Sqrt or Op.Floor)
            || node is { Op: Op.Divide, Operands: [_, { Op: Op.Add or Op.Subtract }] };

    private static Expr? Better(Expr node) => node.Op switch
    {
        Op.Add or Op.Subtract => WithoutLeadingTerm(node),
        Op.Log => NearOne(node.Operands[0]),
        Op.Multiply => WithChord(node),
        Op.Divide => WithChord(node) ?? WithoutInnerFraction(node) ?? AsShare(node),
        _ => null,
    };

    // c e^u − c, then that less c u, and so on, anywhere in a sum; c cos u − c and c cosh u − c too.
    private static Expr? WithoutLeadingTerm(Expr sum)
    {
        // A sum of parameters, as in (a − 1) + e^x, may be exactly 0, and is not taken apart.
        var terms = Product.Summands(sum, part => sum.Holds(Moving) && !part.Holds(Moving));
        var products = terms.ConvertAll(Product.Of);
        for (int i = 0; i < terms.Count; i++)
            foreach (var function in products[i].Above)
            {
                // A quick test first, since a long sum comes here once for each of its terms.
                bool mayMatch = function.Op == Op.ExpRemainder || products.Exists(other =>
                    other.Above.Count == products[i].Above.Count - 1 && other.Below.Count == products[i].Below.Count);
                if (!mayMatch || Split(function) is not [var leading, var rest])
                    continue;
                var unwanted = Product.Of(terms[i]).Over(function).Times(leading);
                int match = products.FindIndex(unwanted.Cancels);
                if (match < 0 || match == i)
                    continue;
                terms[i] = Product.Of(terms[i]).Over(function).Times(rest).ToExpr();
                terms.RemoveAt(match);
                var shorter = terms.Aggregate((a, b) => a + b);
                return WithoutLeadingTerm(shorter) ?? shorter;
            }
        return null;
    }

    // A function as the leading term of its series, and the rest.
    private static Expr[]? Split(Expr function) => function switch
    {
        { Op: Op.Exp or Op.ExpRemainder, Operands: [var u], Index: var n } =>
            [Pow(u, n) * TaylorCoefficients.Of(Op.Exp, 0, 0, n + 1)[n], Simplify.Apply(Op.ExpRemainder, [u], n + 1)],
        { Op: Op.Cos, Operands: [var u] } => [1, -2 * Pow(Sin(u / 2), 2)],
        { Op: Op.Cosh, Operands: [var u] } => [1, 2 * Pow(Sinh(u / 2), 2)],
        _ => null,
    };

    // ln(1 + u), and ln(1 + e^u).
    private static Expr? NearOne(Expr argument)
    {
        var u = argument switch
        {
            { Op: Op.Add, Operands: [var a, var b] } => a.Is(1) ? b : b.Is(1) ? a : null,
            { Op: Op.Subtract, Operands: [var a, var b] } when a.Is(1) => -b,
            _ => null,
        };
        return u is null ? null : u.Op == Op.Exp ? Simplify.Apply(Op.Softplus, u.Operands) : Simplify.Apply(Op.Log1p, [u]);
    }

    // g(u)/v or v/g(u), where g has a zero of order n at 0 and v vanishes with u: g(u) is uⁿ times its chord, and v cancels.
    private static Expr? WithChord(Expr node)
    {
        var written = Product.Of(node);
        if (written.Below.Count == 0)
            return null;
        foreach (var g in written.Above.Concat(written.Below))
        {
            int order = Chords.OrderOfZero(g.Op, g.Index);
            if (order == 0)
                continue;
            bool below = written.Below.Contains(g), cancels = false;
            var rest = (below ? new Product().Over(node) : Product.Of(node)).Over(g);
            for (int k = 0; k < order; k++)
                cancels |= rest.Absorb(g.Operands[0]);
            if (!cancels)
                continue;
            var reduced = rest.Times(Chords.Of(g)).ToExpr(inverted: below);
            return WithChord(reduced) ?? reduced;
        }
        return null;
    }

    // a/(1 + K/c) = a c/(c + K). As written, each derivative near c = 0 is a difference of higher powers of 1/c.
    private static Expr? WithoutInnerFraction(Expr quotient)
    {
        var (top, bottom) = (WithPowerTurned(quotient.Operands[0]), quotient.Operands[1]);
        if (bottom.Op is not (Op.Add or Op.Subtract))
            return null;
        var terms = Product.Summands(bottom).ConvertAll(WithPowerTurned);
        foreach (var term in terms)
        {
            // A parameter under a state, as in x/K, is a unit and does not vanish. A sum, as in x/(1 + x), seldom does.
            var pole = Product.Of(term).Below.Find(factor =>
                factor.Op is not (Op.Constant or Op.Add or Op.Exp or Op.Switch) && factor.Holds(Moving) == term.Holds(Moving));
            if (pole is null)
                continue;
            Expr Cleared(Expr part) => Product.Of(part).Times(pole).ToExpr();
            var cleared = Cleared(top) / terms.Select(Cleared).Aggregate((a, b) => a + b);
            return cleared.Op == Op.Divide ? WithoutInnerFraction(cleared) ?? AsShare(cleared) ?? cleared : cleared;
        }
        return null;
    }

    // (K/x)^n = 1/(x/K)^n, among the factors of a term.
    private static Expr WithPowerTurned(Expr term)
    {
        foreach (var factor in Product.Of(term).Above)
            if (factor is { Op: Op.Power, Operands: [{ Op: Op.Divide, Operands: [var k, var x] }, var n] }
                && x.Holds(Moving) && !k.Holds(Moving))
                return Product.Of(term).Over(factor).Over(Pow(x / k, n)).ToExpr();
        return term;
    }

    // g/(g + b) for an exponential or a power g. Where g is the larger by far, the quotient rule gives the slope as 1 − 1.
    private static Expr? AsShare(Expr quotient)
    {
        if (quotient.Operands is not [var top, { Op: Op.Add } bottom])
            return null;
        for (int i = 0; i < 2; i++)
            if (bottom.Operands[i] is { Op: Op.Exp or Op.Power } g && Product.Of(top).Over(g) is var rest
                && rest.Below.Count == Product.Of(top).Below.Count)
                return rest.ToExpr() * Simplify.Apply(Op.Share, [g, bottom.Operands[1 - i]]);
        return null;
    }
}
