namespace ContinuationKit;

/// <summary>
/// Tells when a function that grows or decays fast has given so extreme a value that plain arithmetic may go wrong after it, with
/// no sign of that in the result: (1/(1 + e^800))^0.01 comes out as 0, and is 0.0003.
/// </summary>
/// <param name="nodes">All nodes of the formulas, each after its operands.</param>
internal sealed class Extremes(IReadOnlyList<Expr> nodes)
{
    // Two threads may both find them, which is harmless.
    private HashSet<Expr> Magnified => field ??= FindMagnified();

    /// <summary>Whether a node's value, for this first operand, calls for <see cref="Wide"/> numbers.</summary>
    public bool Matter(Expr node, double operand, double value) =>
        !Wide.IsModerate(value) && !double.IsNaN(value)
            && (node.Op is Op.Exp or Op.Cosh or Op.Erfc or Op.Softplus or Op.SechSquared
                || node.Op is Op.Sinh or Op.ExpRemainder or Op.Power && operand != 0)
            && (Math.Abs(value) > 1 || Magnified.Contains(node));

    // A tiny value, such as the tail of a Gaussian, may underflow unharmed, unless a division, a root or a logarithm comes later.
    private HashSet<Expr> FindMagnified()
    {
        var found = new HashSet<Expr>();
        for (int i = nodes.Count - 1; i >= 0; i--)
        {
            var (node, operands) = (nodes[i], nodes[i].Operands);
            bool passesOn = found.Contains(node) && node.Op is not (Op.Exp or Op.Cos or Op.Cosh);

            // Beside a constant, a tiny term is lost in any arithmetic.
            bool besideConstant = Array.Exists(operands, operand => operand.IsConstant);
            if (node.Op is Op.Add or Op.Subtract && besideConstant)
                continue;
            if (passesOn || node.Op is Op.Share or Op.Atan2 && !besideConstant)
                found.UnionWith(operands);
            else if (node.Op is Op.Power or Op.Sqrt or Op.Log or Op.Divide)
                found.Add(operands[node.Op == Op.Divide ? 1 : 0]);
        }
        return found;
    }
}
