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

    /// <summary>Whether a node's plain jet is not to be believed, given its first and last operands.</summary>
    public static bool IsSpoilt(Expr node, Jet a, Jet b, Jet result) =>
        !result.IsFinite || Primitives.IsAtBranchPoint(node, a.Value, b.Value, a.IsConstant)
            || node.Op == Op.Divide && b.Value == 0 || node.Op == Op.Share && a.Value + b.Value == 0;

    /// <summary>Mends register i, which is no leaf, if it needs that. The registers before it have been through here.</summary>
    public void Mend(int i, Jet[] r, Jet[] x, Jet[] z, double[] p)
    {
        var (node, at) = (schedule.Nodes[i], schedule.Operands[i]);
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

        // A product of jets skips zeros, so a spoilt operand may leave no trace in the result.
        bool spoilt = IsSpoilt(node, r[at[0]], r[at[^1]], r[i]) || Array.Exists(at, operand => !r[operand].IsFinite);
        if (!onKink[i] && (spoilt || !harmless))
            r[i] = Expand(node, x, z, p) ?? r[i];
        extreme[i] = extremes > 0 ? !Wide.IsModerate(r[i].Value) : schedule.Extremes.Matter(node, r[at[0]].Value, r[i].Value);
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
            double coefficient = Value(formula);
            var sum = coefficient * monomial;
            for (int s = last; s < moving.Count; s++)
            {
                int power = s == last ? times + 1 : 1;
                var u = JetOf(moving[s]);
                var next = 1.0 / power * (monomial * (u - u.Constant(u.Value)));
                if (next.IsZero)
                    continue;

                // A derivative that does not exist has none of its own.
                var slope = double.IsFinite(coefficient) ? Derivative(formula, moving[s]) : double.NaN;
                if (!slope.Is(0))
                    sum += Terms(slope, next, s, power);
            }
            return sum;
        }

        double value = Value(node);
        return double.IsFinite(value)
            ? Terms(node, x[0].Constant(1), 0, 0)
            : x[0].Map((j, k, l) => j + k + l == 0 ? value : Complex.NaN);
    }

    private Expr Derivative(Expr formula, Expr symbol) =>
        derivatives.GetValueOrDefault((formula, symbol)) ?? (derivatives[(formula, symbol)] = formula.Derivative(symbol));
}
