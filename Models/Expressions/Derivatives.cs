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
    public static Expr[] By(IReadOnlyList<Expr> roots, Func<Expr, bool> isVariable) => By(new NodeOrder(roots), isVariable);

    /// <summary>The same, for roots whose nodes are in order.</summary>
    public static Expr[] By(NodeOrder order, Func<Expr, bool> isVariable)
    {
        var result = new Expr[order.Roots.Length];
        Array.Fill(result, 0);
        foreach (var entry in Jacobian(order, symbol => isVariable(symbol) ? 0 : -1))
            result[entry.Row] = entry.Value;
        return result;
    }

    /// <summary>The entries by row, then by column. A symbol whose column is −1 is held constant.</summary>
    public static List<Partial> Jacobian(NodeOrder order, Func<Expr, int> columnOf)
    {
        Expr zero = 0, one = 1;
        var gradients = new Gradients<Expr>(order);
        var switched = new bool[order.Count];
        Expr Slope(int node, int column) => gradients[node].TryGetValue(column, out var slope) ? slope : zero;

        Array.ForEach(order.Roots, gradients.Keep);
        for (int n = 0; n < order.Count; n++)
        {
            var node = order.Nodes[n];
            var at = order.OperandsOf(n);
            foreach (int operand in at)
                switched[n] |= switched[operand] || node.Op == Op.Switch;
            if (at.Length == 0 && !node.IsConstant && columnOf(node) is >= 0 and var column)
                gradients.Open(n)[column] = one;
            else if (node.Op == Op.Switch)
                foreach (int j in Columns(gradients[at[1]], gradients[at[2]]))
                    gradients.Open(n)[j] = Simplify.Switch(node.Operands[0], Slope(at[1], j), Slope(at[2], j));
            else if (node.Op == Op.Divide && gradients[at[1]].Count > 0)
                // (a′ − q b′)/b. The factor q/b of the chain rule is of the size 1/b², and would leave the range before b does.
                foreach (int j in Columns(gradients[at[0]], gradients[at[1]]))
                    gradients.Open(n)[j] = (Slope(at[0], j) - node * Slope(at[1], j)) / node.Operands[1];
            else
                for (int i = 0, inherited = gradients.Inherit(n); i < at.Length; i++)
                    if (i != inherited && gradients[at[i]] is { Count: > 0 } inner)
                        Chain(gradients.Open(n), node, i, inner, mayRest: i == 0 && IsRoot(node) && switched[at[0]]);
            gradients.Finish(n);
        }

        var entries = new List<Partial>();
        for (int row = 0; row < order.Roots.Length; row++)
        {
            var gradient = gradients[order.Roots[row]];
            int[] columns = [.. gradient.Keys];
            Array.Sort(columns);
            foreach (int column in columns)
                if (!gradient[column].Is(0))
                    entries.Add(new(row, column, gradient[column]));
        }
        return entries;
    }

    /// <summary>Adds to a node's gradient what comes through operand i.</summary>
    private static void Chain(Dictionary<int, Expr> gradient, Expr node, int i, Dictionary<int, Expr> inner, bool mayRest)
    {
        var outer = Primitives.Partial(node, i);
        foreach (var (j, derivative) in inner)
        {
            var term = mayRest ? AtRest(node.Operands[0], derivative, outer * derivative) : outer * derivative;
            gradient[j] = !gradient.TryGetValue(j, out var sum) ? term : i == 0 ? term + sum : sum + term;
        }
    }

    // Not by LINQ's Union, which would have to be compiled as the program starts.
    private static HashSet<int> Columns(Dictionary<int, Expr> a, Dictionary<int, Expr> b) => [.. a.Keys, .. b.Keys];

    private static bool IsRoot(Expr node) =>
        node.Op == Op.Sqrt
            || node is { Op: Op.Power, Operands: [_, var power] } && !(power.IsConstant && double.IsInteger(power.Value));

    // A switch may hold u at 0, as in √pos(x). The slope is then 0, and not ∞ × 0.
    private static Expr AtRest(Expr u, Expr slope, Expr term) => Simplify.Switch(Terms.Abs(u) + Terms.Abs(slope), term, 0);
}
