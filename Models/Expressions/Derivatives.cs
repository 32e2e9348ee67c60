namespace ContinuationKit;

/// <summary>An entry of a symbolic Jacobian that is not identically zero.</summary>
internal sealed record Partial(int Row, int Column, Expr Value);

/// <summary>
/// Symbolic differentiation: sparse, and forward, so that the dead side of a switch never poisons the live one.
/// </summary>
internal static class Derivatives
{
    public static Expr Derivative(this Expr expr, Expr symbol) => By([expr], node => node.Equals(symbol))[0];

    /// <summary>The derivatives of several expressions by the one symbol that the predicate picks.</summary>
    public static Expr[] By(IReadOnlyList<Expr> roots, Func<Expr, bool> isVariable)
    {
        var result = new Expr[roots.Count];
        Array.Fill(result, 0);
        foreach (var entry in Jacobian(roots, symbol => isVariable(symbol) ? 0 : -1))
            result[entry.Row] = entry.Value;
        return result;
    }

    /// <summary>The entries by row, then by column. A symbol whose column is −1 is held constant.</summary>
    public static List<Partial> Jacobian(IReadOnlyList<Expr> roots, Func<Expr, int> columnOf)
    {
        Expr zero = 0;
        var gradients = new Dictionary<Expr, Dictionary<int, Expr>>();
        var switched = new HashSet<Expr>();
        Expr Slope(Expr node, int column) => gradients[node].TryGetValue(column, out var slope) ? slope : zero;

        foreach (var node in Graph.PostOrder(roots))
        {
            if (node.Op == Op.Switch || switched.Count > 0 && Array.Exists(node.Operands, switched.Contains))
                switched.Add(node);
            var gradient = gradients[node] = [];
            if (node.Operands.Length == 0 && !node.IsConstant && columnOf(node) is >= 0 and var column)
                gradient[column] = 1;
            else if (node is { Op: Op.Switch, Operands: [var u, var a, var b] })
                foreach (int j in Columns(gradients[a], gradients[b]))
                    gradient[j] = Simplify.Switch(u, Slope(a, j), Slope(b, j));
            else if (node is { Op: Op.Divide, Operands: [var top, var bottom] } && gradients[bottom].Count > 0)
                // (a′ − q b′)/b. The factor q/b of the chain rule is of the size 1/b², and would leave the range before b does.
                foreach (int j in Columns(gradients[top], gradients[bottom]))
                    gradient[j] = (Slope(top, j) - node * Slope(bottom, j)) / bottom;
            else
                for (int i = 0; i < node.Operands.Length; i++)
                {
                    var inner = gradients[node.Operands[i]];
                    var outer = inner.Count > 0 ? Primitives.Partial(node, i) : zero;
                    bool mayRest = i == 0 && IsRoot(node) && switched.Contains(node.Operands[0]);
                    foreach (var (j, derivative) in inner)
                    {
                        var term = mayRest ? AtRest(node.Operands[0], derivative, outer * derivative) : outer * derivative;
                        gradient[j] = gradient.TryGetValue(j, out var sum) ? sum + term : term;
                    }
                }
        }

        var entries = new List<Partial>();
        for (int row = 0; row < roots.Count; row++)
        {
            var gradient = gradients[roots[row]];
            int[] columns = [.. gradient.Keys];
            Array.Sort(columns);
            foreach (int column in columns)
                if (!gradient[column].Is(0))
                    entries.Add(new(row, column, gradient[column]));
        }
        return entries;
    }

    // Not by LINQ's Union, which would have to be compiled as the program starts.
    private static HashSet<int> Columns(Dictionary<int, Expr> a, Dictionary<int, Expr> b) => [.. a.Keys, .. b.Keys];

    private static bool IsRoot(Expr node) =>
        node.Op == Op.Sqrt
            || node is { Op: Op.Power, Operands: [_, var power] } && !(power.IsConstant && double.IsInteger(power.Value));

    // A switch may hold u at 0, as in √pos(x). The slope is then 0, and not ∞ × 0.
    private static Expr AtRest(Expr u, Expr slope, Expr term) => Simplify.Switch(Terms.Abs(u) + Terms.Abs(slope), term, 0);
}
