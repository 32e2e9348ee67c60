namespace ContinuationKit;

/// <summary>
/// Replaces a jet that plain arithmetic has spoilt by Taylor's formula, Σ ∂^α f/α! (u − u₀)^α, with the node's symbolic
/// derivatives on a <see cref="Tape"/>, which survive overflow and take limits. The nodes are met from the leaves up, so the
/// smallest part of a formula that can be mended is.
/// </summary>
internal sealed class JetMender(Schedule schedule)
{
    // In this many moving symbols there are 462 derivatives up to the fifth. With more, the jet is left as it is.
    private const int MostSymbols = 6;

    // A node is extreme if its value has left the range, or has come near to that. No derivative is to be had on a kink.
    private readonly bool[] extreme = new bool[schedule.Nodes.Length], onKink = new bool[schedule.Nodes.Length];
    private readonly Dictionary<(Expr Formula, Expr Symbol), Expr> derivatives = [];
    private readonly Dictionary<Expr, Tape> tapes = [];

    /// <summary>Mends register i if it needs that. The registers before it have been through here.</summary>
    public void Mend(int i, Jet[] r, Jet[] x, Jet[] z, double[] p)
    {
        var (node, at) = (schedule.Nodes[i], schedule.Operands[i]);
        if (at.Length == 0)
            return;
        if (node.Op == Op.Switch)
        {
            var condition = r[at[0]];
            int live = at[condition.Value > 0 ? 1 : 2];
            (extreme[i], onKink[i]) = (extreme[live], onKink[live] || condition is { Value: 0, IsConstant: false });
            return;
        }

        // What has underflowed does no harm in a sum, or beside a moderate factor.
        int extremes = at.Count(operand => extreme[operand]);
        bool harmless = extremes == 0 || node.Op is Op.Add or Op.Subtract or Op.Negate || node.Op == Op.Multiply && extremes == 1;
        onKink[i] = Array.Exists(at, operand => onKink[operand]);
        if (!onKink[i] && !(harmless && r[i].IsFinite))
            r[i] = Expand(node, x, z, p) ?? r[i];
        extreme[i] = extremes > 0 ? !Wide.IsModerate(r[i].Value) : Wide.IsCalledFor(node.Op, r[at[0]].Value, r[i].Value);
    }

    private Jet? Expand(Expr node, Jet[] x, Jet[] z, double[] p)
    {
        Jet JetOf(Expr symbol) => (symbol.Op == Op.State ? x : z)[symbol.Index];
        var moving = Graph.PostOrder([node]).FindAll(symbol => symbol.Op is Op.State or Op.Memory && !JetOf(symbol).IsConstant);
        if (moving.Count > MostSymbols)
            return null;

        // The memory terms after a moving lag are not known yet, and it does not use them.
        double[] x0 = Array.ConvertAll(x, jet => jet.Value), z0 = Array.ConvertAll(z, jet => jet?.Value ?? 0);
        double Value(Expr formula) =>
            (tapes.GetValueOrDefault(formula) ?? (tapes[formula] = new([formula]))).Evaluate(x0, z0, p, 0)[0];

        // The term of one α, and all that extend it by the last symbol, which it holds this many times, or by later ones.
        Jet Terms(Expr formula, Jet monomial, int last, int times)
        {
            var sum = Value(formula) * monomial;
            for (int s = last; s < moving.Count; s++)
            {
                int power = s == last ? times + 1 : 1;
                var u = JetOf(moving[s]);
                var next = 1.0 / power * (monomial * (u - u.Constant(u.Value)));
                if (!next.IsZero && Derivative(formula, moving[s]) is var slope && !slope.Is(0))
                    sum += Terms(slope, next, s, power);
            }
            return sum;
        }

        return double.IsFinite(Value(node)) ? Terms(node, x[0].Constant(1), 0, 0) : null;
    }

    private Expr Derivative(Expr formula, Expr symbol) =>
        derivatives.GetValueOrDefault((formula, symbol)) ?? (derivatives[(formula, symbol)] = formula.Derivative(symbol));
}
