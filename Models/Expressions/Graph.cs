namespace ContinuationKit;

/// <summary>Walks over expression graphs. None recurses, since a sum of many terms is a deep graph.</summary>
internal static class Graph
{
    /// <summary>Every distinct node under the roots, each after its operands. Kernels are not entered.</summary>
    public static List<Expr> PostOrder(IEnumerable<Expr> roots)
    {
        var order = new List<Expr>();
        var seen = new HashSet<Expr>();
        var path = new List<Expr>();
        var next = new List<int>();
        void Enter(Expr node)
        {
            if (!seen.Add(node))
                return;
            path.Add(node);
            next.Add(0);
        }

        foreach (var root in roots)
            for (Enter(root); path.Count > 0;)
            {
                var node = path[^1];
                if (next[^1] < node.Operands.Length)
                {
                    Enter(node.Operands[next[^1]++]);
                    continue;
                }
                order.Add(node);
                path.RemoveAt(path.Count - 1);
                next.RemoveAt(next.Count - 1);
            }
        return order;
    }

    /// <summary>
    /// Rebuilds from the leaves up. The rule sees each distinct node once, with its operands already rewritten.
    /// </summary>
    public static Expr[] Rewrite(IReadOnlyList<Expr> roots, Func<Expr, Expr> rule)
    {
        var image = new Dictionary<Expr, Expr>();
        foreach (var node in PostOrder(roots))
        {
            var operands = Array.ConvertAll(node.Operands, operand => image[operand]);
            bool same = operands.AsSpan().SequenceEqual(node.Operands);
            var rebuilt = same ? node : Simplify.Apply(node.Op, operands, node.Index, node.Payload, node.Place);

            // A node that simplified to one of its operands has been through the rule already.
            image[node] = operands.Contains(rebuilt) ? rebuilt : rule(rebuilt);
        }
        return [.. roots.Select(root => image[root])];
    }

    public static Expr Substitute(this Expr expr, Expr symbol, Expr value) =>
        Rewrite([expr], node => node.Equals(symbol) ? value : node)[0];

    /// <summary>The value of an expression in the parameters alone. Compile a <see cref="Tape"/> where this is hot.</summary>
    public static double Evaluate(this Expr expr, ReadOnlySpan<double> p) => expr.Op switch
    {
        Op.Constant => expr.Value,
        Op.Parameter => p[expr.Index],
        _ => new Tape(Conditioning.Of([expr])).Evaluate([], [], p, 0)[0],
    };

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
