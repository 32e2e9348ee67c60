namespace ContinuationKit;

/// <summary>A product of states and of functions that are not multiplied out; or the memory of another such product.</summary>
/// <param name="Formula">In the states, with each memory term written as a convolution.</param>
/// <param name="Residue">Its value, by which it is known however it was written.</param>
/// <param name="Kernel">The kernel, if it is a memory.</param>
/// <param name="Input">Then the number of the monomial that is remembered.</param>
internal sealed record Monomial(Expr Formula, Residue Residue, Kernel? Kernel = null, int Input = -1);

/// <summary>The right sides of the equations, multiplied out: sums of monomials with coefficients in the parameters.</summary>
internal sealed class MonomialSums
{
    // A longer sum stays one factor, as does the force of infection of many groups. So does the base of a higher power.
    private const int LongestMultiplied = 32, HighestMultiplied = 4;

    // The number of the monomial 1.
    private const int Unit = 0;

    private readonly Dictionary<Residue, int> numbers = new() { [Residue.One] = Unit };
    private readonly NodeOrder order;
    private readonly Residue[] values;
    private readonly Gradients<Coefficient> sums;

    // The first form in which each function of the parameters was met, so that (g + m) − m is g again.
    private readonly Dictionary<Residue, Coefficient> simplest = [];
    private long work;

    private MonomialSums(NodeOrder order) => (this.order, values, sums) = (order, Residues.Of(order, 0), new(order));

    public List<Monomial> Monomials { get; } = [new(1, Residue.One)];

    /// <summary>For each equation, the coefficient of each monomial.</summary>
    public Combination[] Rows { get; private set; } = [];

    /// <summary>Null if that takes more than so many operations on terms.</summary>
    public static MonomialSums? Of(Equations equations, long mostWork)
    {
        var all = new MonomialSums(new(Prepared(equations)));
        Array.ForEach(all.order.Roots, all.sums.Keep);
        for (int n = 0; n < all.order.Count; n++)
        {
            all.Expand(n);
            all.sums.Finish(n);
            if (all.work > mostWork)
                return null;
        }
        all.Rows = Array.ConvertAll(all.order.Roots, root => all.sums[root].ToDictionary(
            term => term.Key, term => all.simplest.GetValueOrDefault(term.Value.Residue, term.Value)));
        return all;
    }

    // Memory terms become convolutions again. A function of values that are all one lag ago is the lag of that function, and
    // a choice between two formulas is linear in them.
    private static Expr[] Prepared(Equations equations) => Graph.Rewrite(Convolved(equations), Linear);

    private static Expr[] Convolved(Equations equations) => Graph.Rewrite(equations.Right.Components, node =>
    {
        if (node.Op == Op.Memory && equations.Memory[node.Index] is { Kernel: >= 0 } term)
            return Expr.Node(Op.Conv, [equations.Inputs.Components[term.Input]], payload: equations.Kernels[term.Kernel]);
        if (node.Holds(Uses.Memory) && Array.Find(node.Operands, operand => operand.Op == Op.Conv)?.Payload is Kernel lag
            && lag.PureLag is not null && Array.TrueForAll(node.Operands, operand => !operand.Holds(~Uses.Parameter)
                || operand.Payload is Kernel other && other.Fingerprint == lag.Fingerprint))
        {
            var now = Array.ConvertAll(node.Operands, operand => operand.Op == Op.Conv ? operand.Operands[0] : operand);
            return Expr.Node(Op.Conv, [Simplify.Apply(node.Op, now, node.Index, node.Payload)], payload: lag);
        }
        return node;
    });

    private static Expr Linear(Expr node) => node is { Op: Op.Switch, Operands: [var u, var a, var b] } && !(a.Is(1) && b.Is(0))
        ? b + Simplify.Switch(u, 1, 0) * (a - b)
        : node;

    private void Expand(int n)
    {
        var node = order.Nodes[n];
        var at = order.OperandsOf(n);
        int inherited = sums.Inherit(n);
        var sum = sums.Open(n);
        switch (node.Op)
        {
            case Op.Constant:
                ExactElimination.Add(sum, Unit, new(values[n], node.Value, []));
                break;
            case Op.Add or Op.Subtract or Op.Negate:
                for (int i = 0; i < at.Length; i++)
                    if (i != inherited)
                        Add(sum, node.Op != Op.Add && i == at.Length - 1 ? -Coefficient.One : Coefficient.One, sums[at[i]]);
                break;
            case Op.Multiply:
                Multiply(sum, AsFactor(at[0], at[1]), AsFactor(at[1], at[0]));
                break;
            case Op.Divide when sums[at[1]].Count > 0:
                Multiply(sum, AsFactor(at[0], at[1]), PowerOf(at[1], -1));
                break;
            case Op.Power when sums[at[0]].Count > 0 && Residues.WholeExponent(node) is { } exponent:
                Add(sum, Coefficient.One, PowerOf(at[0], exponent));
                break;
            case Op.Conv:
                foreach (var (input, coefficient) in sums[at[0]])
                    sum[Remembered(node, input)] = coefficient;
                break;
            case var _ when !node.Holds(~Uses.Parameter):
                sum[Unit] = Coefficient.Of(node, values[n]);
                break;
            default:
                // An odd function of u and of −u is one monomial.
                bool isOpposite = numbers.TryGetValue(-values[n], out int opposite);
                sum[isOpposite ? opposite : Number(values[n], () => node)] = isOpposite ? -Coefficient.One : Coefficient.One;
                break;
        }
        if (sum.Count == 1 && sum.TryGetValue(Unit, out var constant) && simplest.TryAdd(constant.Residue, constant))
            simplest.TryAdd(-constant.Residue, -constant);
    }

    private void Add(Combination sum, Coefficient times, Combination terms)
    {
        work += terms.Count;
        ExactElimination.Add(sum, times, terms);
    }

    private void Multiply(Combination sum, Combination left, Combination right)
    {
        work += left.Count * right.Count;
        foreach (var (i, a) in left)
            foreach (var (j, b) in right)
            {
                Monomial first = Monomials[i], second = Monomials[j];
                ExactElimination.Add(sum, Number(first.Residue * second.Residue, () => first.Formula * second.Formula), a * b);
            }
    }

    private Combination AsFactor(int n, int other) =>
        sums[n].Count > LongestMultiplied && order.Nodes[other].Holds(~Uses.Parameter) ? Whole(n, 1) : sums[n];

    private Combination PowerOf(int n, int exponent)
    {
        if (exponent is < 1 or > HighestMultiplied || Math.Pow(sums[n].Count, exponent - 1) > LongestMultiplied)
            return Whole(n, exponent);
        Combination power = new() { [Unit] = Coefficient.One };
        for (int k = 0; k < exponent; k++)
        {
            var lower = power;
            Multiply(power = [], lower, sums[n]);
        }
        return power;
    }

    // A power of a sum as one term. One coefficient is taken out, so that K + S and 1 + S/K give the same monomial.
    private Combination Whole(int n, int exponent)
    {
        work += sums[n].Count;
        int first = sums[n].Keys.Min();
        var lead = sums[n][first];
        var (residue, formula) = sums[n].Count == 1
            ? (Monomials[first].Residue, Monomials[first].Formula)
            : (values[n] / lead.Residue, order.Nodes[n] / lead.Formula);
        return new() { [Number(residue.Power(exponent), () => Terms.Pow(formula, exponent))] = lead.Power(exponent) };
    }

    private int Remembered(Expr convolution, int input)
    {
        var (residue, kernel) = (Residues.Call(convolution, [Monomials[input].Residue]), (Kernel)convolution.Payload!);
        if (numbers.TryAdd(residue, Monomials.Count))
            Monomials.Add(new(Expr.Node(Op.Conv, [Monomials[input].Formula], payload: kernel), residue, kernel, input));
        return numbers[residue];
    }

    private int Number(Residue residue, Func<Expr> formula)
    {
        if (numbers.TryAdd(residue, Monomials.Count))
            Monomials.Add(new(formula(), residue));
        return numbers[residue];
    }
}
