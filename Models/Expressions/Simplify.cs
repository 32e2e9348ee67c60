namespace ContinuationKit;

/// <summary>Makes nodes, folding constants and the identities that keep derivatives small and sparse.</summary>
internal static class Simplify
{
    public static Expr Switch(Expr condition, Expr positive, Expr otherwise) =>
        Apply(Op.Switch, [condition, positive, otherwise]);

    public static Expr Sum(this IEnumerable<Expr> terms) => terms.Aggregate((Expr)0, (sum, term) => sum + term);

    public static Expr Apply(Op op, Expr[] operands, int index = 0, object? payload = null, SourcePlace? place = null)
    {
        foreach (var operand in operands)
            ArgumentNullException.ThrowIfNull(operand);
        if (op is >= Op.Add and <= Op.Polygamma && operands[0].IsConstant && operands[^1].IsConstant)
            return Primitives.Apply(op, index, operands[0].Value, operands[^1].Value);
        return Identity(op, operands) ?? Expr.Node(op, operands, index, payload, place);
    }

    private static Expr? Identity(Op op, Expr[] operands) => (op, operands) switch
    {
        (Op.Add, [var a, var b]) when a.Is(0) => b,
        (Op.Add or Op.Subtract or Op.Delay, [var a, var b]) when b.Is(0) => a,
        (Op.Add, [var a, { Op: Op.Negate } b]) => a - b.Operands[0],
        (Op.Subtract, [var a, var b]) when a.Is(0) => -b,
        (Op.Subtract, [var a, var b]) when a.Equals(b) => 0,
        (Op.Multiply, [var a, var b]) when a.Is(0) || b.Is(0) => 0,
        (Op.Multiply, [var a, var b]) when a.Is(1) => b,
        (Op.Multiply, [var a, var b]) when a.Is(-1) => -b,
        (Op.Multiply, [var a, var b]) when b.Is(-1) => -a,
        (Op.Multiply or Op.Divide or Op.Power, [var a, var b]) when b.Is(1) => a,
        (Op.Divide, [var a, _]) when a.Is(0) => 0,
        (Op.Power, [_, var b]) when b.Is(0) => 1,
        (Op.Negate, [{ Op: Op.Negate } a]) => a.Operands[0],
        (Op.Switch, [_, var a, var b]) when a.Equals(b) => a,
        (Op.Switch, [{ IsConstant: true } u, var a, var b]) when !double.IsNaN(u.Value) => u.Value > 0 ? a : b,
        (Op.Delay, [var g, _]) when !g.Holds(Uses.Solution | Uses.Time) => g,
        (Op.Derivative, [var g]) when !g.Holds(Uses.Solution | Uses.Time) => 0,
        _ => null,
    };
}
