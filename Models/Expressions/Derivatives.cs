namespace ContinuationKit;

/// <summary>An entry of a symbolic Jacobian that is not identically zero.</summary>
internal sealed record Partial(int Row, int Column, Expr Value);

/// <summary>Symbolic differentiation: sparse, and forward, so that the dead side of a switch never poisons the live one.</summary>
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
        foreach (var node in Graph.PostOrder(roots))
        {
            var gradient = gradients[node] = [];
            if (node.Operands.Length == 0 && !node.IsConstant && columnOf(node) is >= 0 and var column)
                gradient[column] = 1;
            else if (node is { Op: Op.Switch, Operands: [var u, var a, var b] })
                foreach (int j in gradients[a].Keys.Union(gradients[b].Keys))
                    gradient[j] = Simplify.Switch(u, gradients[a].GetValueOrDefault(j, zero), gradients[b].GetValueOrDefault(j, zero));
            else
                for (int i = 0; i < node.Operands.Length; i++)
                {
                    var inner = gradients[node.Operands[i]];
                    var outer = inner.Count > 0 ? Primitives.Partial(node, i) : zero;
                    foreach (var (j, derivative) in inner)
                        gradient[j] = gradient.TryGetValue(j, out var sum) ? sum + outer * derivative : outer * derivative;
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
}
