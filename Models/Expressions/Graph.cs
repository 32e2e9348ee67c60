namespace ContinuationKit;

/// <summary>Walks over expression graphs. None recurses, since a sum of many terms is a deep graph.</summary>
internal static class Graph
{
    /// <summary>Every distinct node under the roots, each after its operands. Kernels are not entered.</summary>
    public static List<Expr> PostOrder(IEnumerable<Expr> roots) => new NodeOrder(roots).Nodes;

    /// <summary>
    /// Rebuilds from the leaves up. The rule sees each distinct node once, with its operands already rewritten.
    /// </summary>
    public static Expr[] Rewrite(IReadOnlyList<Expr> roots, Func<Expr, Expr> rule) => Rewrite(new NodeOrder(roots), rule);

    public static Expr[] Rewrite(NodeOrder order, Func<Expr, Expr> rule)
    {
        var image = new Expr[order.Count];
        for (int n = 0; n < image.Length; n++)
        {
            var node = order.Nodes[n];
            var at = order.OperandsOf(n);
            var operands = node.Operands;
            for (int i = 0; i < at.Length; i++)
                if (!image[at[i]].Equals(operands[i]))
                    (operands = operands == node.Operands ? [.. operands] : operands)[i] = image[at[i]];
            var rebuilt = operands == node.Operands
                ? node
                : Simplify.Apply(node.Op, operands, node.Index, node.Payload, node.Place);

            // A node that simplified to one of its operands has been through the rule already.
            image[n] = operands != node.Operands && operands.Contains(rebuilt) ? rebuilt : rule(rebuilt);
        }
        return Array.ConvertAll(order.Roots, root => image[root]);
    }

    public static Expr Substitute(this Expr expr, Expr symbol, Expr value) =>
        Rewrite([expr], node => node.Equals(symbol) ? value : node)[0];

    /// <summary>Whether an expression holds a parameter that has different values in two lists.</summary>
    public static bool Differs(this Expr expr, double[] p, double[] q) =>
        PostOrder([expr]).Exists(node => node.Op == Op.Parameter && p[node.Index] != q[node.Index]);

    /// <summary>The value of an expression in the parameters alone. Compile a <see cref="Tape"/> where this is hot.</summary>
    public static double Evaluate(this Expr expr, ReadOnlySpan<double> p) => expr.Op switch
    {
        Op.Constant => expr.Value,
        Op.Parameter => p[expr.Index],
        _ => new Tape(Conditioning.Of([expr])).Evaluate([], [], p, 0)[0],
    };

    /// <summary>Whether a node may be discontinuous. The two sides of pos, abs, min and max agree where they meet.</summary>
    public static bool IsJump(Expr node) => node.Op == Op.Floor || node is { Op: Op.Switch, Operands: [var u, var a, var b] }
        && !u.Equals(a - b) && !u.Equals(b - a) && !(u.Equals(a) && b.Equals(-u));

    /// <summary>
    /// The functions whose change of sign is a kink or a jump of the roots, as far as they hold the given symbols.
    /// </summary>
    public static Expr[] SwitchingFunctions(IEnumerable<Expr> roots, Uses moving) =>
    [
        .. PostOrder(roots)
            .Where(node => node.Op is Op.Switch or Op.Floor && node.Operands[0].Holds(moving))
            .Select(node => node.Op == Op.Switch ? node.Operands[0] : Terms.Sin(Math.PI * node.Operands[0]))
            .Distinct(),
    ];
}
