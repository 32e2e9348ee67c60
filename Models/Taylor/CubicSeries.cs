namespace ContinuationKit;

/// <summary>
/// Formulas for the power series of a function, up to ε³, in those of its states and memory terms. A <see cref="Tape"/> of them
/// serves all points of a mesh at once. The coefficient of ε^k in symbol or component i stands at 4i + k.
/// </summary>
internal static class CubicSeries
{
    public const int Length = 4;

    public static Expr[] Of(NodeOrder formulas)
    {
        var epsilon = Expr.Symbol(Op.Lag, "ε");
        Expr Series(Expr symbol)
        {
            Expr sum = 0;
            for (int k = Length - 1; k >= 0; k--)
                sum = Expr.Symbol(symbol.Op, "c", Length * symbol.Index + k) + epsilon * sum;
            return sum;
        }

        var derivative = Graph.Rewrite(formulas, node => node.Op is Op.State or Op.Memory ? Series(node) : node);
        var coefficients = new Expr[Length * derivative.Length];
        for (int k = 0, factorial = 1; k < Length; factorial *= ++k)
        {
            derivative = k == 0 ? derivative : Derivatives.By(derivative, epsilon.Equals);
            for (int i = 0; i < derivative.Length; i++)
                coefficients[Length * i + k] = 1.0 / factorial * derivative[i];
        }
        return Graph.Rewrite(coefficients, node => node.Equals(epsilon) ? 0 : node);
    }
}
