namespace ContinuationKit;

/// <summary>The switches of a formula that tell individuals apart, by their traits or their age.</summary>
internal static class Condition
{
    /// <summary>Each costs an integral on every element.</summary>
    public const int MostPieces = 64;

    /// <summary>What the innermost of them look at. u and −u are one, so that heav(x − c) and x &lt; c are.</summary>
    public static Expr[] Of(IEnumerable<Expr> formulas, bool jumpsOnly = false)
    {
        List<Expr> found = [];
        HashSet<Expr> enclosing = [];
        foreach (var node in Graph.PostOrder(formulas).Where(node => node.Holds(Uses.Age)))
        {
            bool isSwitch = node.Op == Op.Switch && node.Operands[0].Holds(Uses.Age) && (!jumpsOnly || Graph.IsJump(node));
            if (isSwitch && !enclosing.Contains(node.Operands[0]) && !found.Exists(u => Sign(u, node.Operands[0]) != 0))
                found.Add(node.Operands[0]);
            if (isSwitch || Array.Exists(node.Operands, enclosing.Contains))
                enclosing.Add(node);
        }
        return [.. found];
    }

    /// <summary>Whether a formula is discontinuous where u changes its sign.</summary>
    public static bool Jumps(IEnumerable<Expr> formulas, Expr u) => Graph.PostOrder(formulas)
        .Exists(node => node.Op == Op.Switch && Sign(u, node.Operands[0]) != 0 && Graph.IsJump(node));

    /// <summary>The formulas for the individuals for whom each of these functions is positive.</summary>
    public static Expr[] Assuming(IReadOnlyList<Expr> formulas, IReadOnlyList<Expr> positive) => Graph.Rewrite(formulas, node =>
        node.Op == Op.Switch
            && positive.Select(u => Sign(u, node.Operands[0])).FirstOrDefault(sign => sign != 0) is not 0 and var s
            ? node.Operands[s > 0 ? 1 : 2]
            : node);

    /// <summary>A weight as a sum of smooth pieces, each with the functions that are positive where it counts.</summary>
    public static IEnumerable<Piece> Pieces(Expr weight) => Pieces(weight, []);

    private static IEnumerable<Piece> Pieces(Expr weight, Expr[] positive)
    {
        // A root of a kink, as in √pos(x − c), has no smooth continuation past it. It is left to the nodes.
        var candidates = Of([weight], jumpsOnly: Graph.PostOrder([weight]).Exists(IsRootOfKink));
        if (candidates is not [var u, ..])
            return weight.Is(0) ? [] : [new(positive, weight)];
        IEnumerable<Piece> Times(Expr factor, Expr part) =>
            Pieces(part, positive).Select(piece => piece with { Weight = factor * piece.Weight });

        return weight switch
        {
            { Op: Op.Add, Operands: [var a, var b] } => Times(1, a).Concat(Times(1, b)),
            { Op: Op.Subtract, Operands: [var a, var b] } => Times(1, a).Concat(Times(-1, b)),
            { Op: Op.Multiply, Operands: [var a, var b] } when Of([a]) is [] => Times(a, b),
            { Op: Op.Multiply, Operands: [var a, var b] } when Of([b]) is [] => Times(b, a),
            _ => new[] { u, -u }.SelectMany(side => Pieces(Assuming([weight], [side])[0], [.. positive, side])),
        };
    }

    private static bool IsRootOfKink(Expr node) =>
        (node.Op is Op.Sqrt or Op.Log
            || node.Op == Op.Power && !(node.Operands[1].IsConstant && double.IsInteger(node.Operands[1].Value)))
        && Of([node.Operands[0]]).Length > 0;

    // 1 if v is u, −1 if it is −u, and else 0.
    private static int Sign(Expr u, Expr v) => (u, v) switch
    {
        _ when u.Equals(v) => 1,
        ({ Op: Op.Negate }, _) => -Sign(u.Operands[0], v),
        (_, { Op: Op.Negate }) => -Sign(u, v.Operands[0]),
        ({ Op: Op.Subtract, Operands: [var a, var b] }, { Op: Op.Subtract, Operands: [var c, var d] })
            when a.Equals(d) && b.Equals(c) => -1,
        _ => 0,
    };

    public sealed record Piece(Expr[] Positive, Expr Weight);
}
