namespace ContinuationKit;

/// <summary>Formulas at a random point of the field of <see cref="Residue"/>.</summary>
internal static class Residues
{
    // A higher power counts as a function like any other.
    private const int HighestPower = 64;

    /// <summary>
    /// The value of each node. A function that is not rational has a random value for each value of its arguments, so that two
    /// formulas agree only if they do whatever that function is. The sample numbers the points.
    /// </summary>
    public static Residue[] Of(NodeOrder order, int sample)
    {
        var values = new Residue[order.Count];
        for (int n = 0; n < values.Length; n++)
        {
            var node = order.Nodes[n];
            var at = order.OperandsOf(n);
            var (a, b) = at.Length > 0 ? (values[at[0]], values[at[^1]]) : default;
            values[n] = node.Op switch
            {
                Op.Constant => Residue.Of(node.Value),
                <= Op.Lag => Residue.Of(node.Fingerprint.With((ulong)sample)),
                Op.Add => a + b,
                Op.Subtract => a - b,
                Op.Multiply => a * b,
                Op.Divide => a / b,
                Op.Negate => -a,
                Op.Power when WholeExponent(node) is { } exponent => a.Power(exponent),
                Op.Sin or Op.Tan or Op.Asin or Op.Atan or Op.Sinh or Op.Tanh or Op.Erf when a.IsUpper => -Call(node, [-a]),
                Op.Cos or Op.Cosh when a.IsUpper => Call(node, [-a]),
                _ => Call(node, Array.ConvertAll(at.ToArray(), operand => values[operand])),
            };
        }
        return values;
    }

    /// <summary>The value of a node's function at other arguments.</summary>
    public static Residue Call(Expr node, Residue[] arguments)
    {
        var print = (node.Payload as Kernel)?.Fingerprint ?? (node.Payload as OpaqueFunction)?.Fingerprint ?? default;
        print = print.With((ulong)node.Op).With((ulong)node.Index);
        foreach (var argument in arguments)
            print = print.With(argument.Value);
        return Residue.Of(print);
    }

    public static int? WholeExponent(Expr power) =>
        power.Operands[1] is { IsConstant: true, Value: var k } && double.IsInteger(k) && Math.Abs(k) <= HighestPower
            ? (int)k
            : null;
}
