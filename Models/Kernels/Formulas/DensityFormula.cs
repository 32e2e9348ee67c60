namespace ContinuationKit;

/// <summary>A density given by an expression in s between two limits, and the tapes that its measures share.</summary>
internal sealed class DensityFormula
{
    // On an interval a polynomial of higher degree cancels in powers of s, and is better fitted.
    private const int HighestDegreeOnInterval = 8;

    // A sum that cancels this far is 0. A singularity then lies at its limit, and not a rounding error to either side.
    private const double Cancellation = 1e-14;

    private readonly Expr density, from, to;
    private readonly KernelArguments arguments;
    private readonly int[]? powers;
    private readonly Dictionary<int, (Tape Density, Tape Limits)> slopes = [];

    public DensityFormula(Expr density, Expr from, Expr to)
    {
        (this.density, this.from, this.to) = (density, from, to);
        var terms = ExponentialPolynomial.Of(density.Substitute(Kernel.S, from + Kernel.S));
        if (terms is not null && !to.Is(double.PositiveInfinity)
            && Array.Exists(terms, term => term.Power > HighestDegreeOnInterval))
            terms = null;
        powers = terms is null ? null : Array.ConvertAll(terms, term => term.Power);
        arguments = new([from, to, .. (terms ?? []).SelectMany(term => new[] { term.Coefficient, term.Rate })]);
    }

    /// <summary>The density and its rounding error, at the lag x₀ + t.</summary>
    public Tape Values => field ??= WithRounding(Anchored);

    /// <summary>The density at the lag x₀ + t, on series.</summary>
    public TaylorTape Series => field ??= new([Anchored]) { Cancellation = Cancellation };

    public FormulaLandmarks Landmarks => field ??= new(density);

    public int[] ParametersUsed =>
        field ??= [.. Graph.PostOrder([density, from, to]).Where(n => n.Op == Op.Parameter).Select(n => n.Index)];

    private Expr Anchored => field ??= Anchor(density);

    /// <summary>The density times e^(−rate·s).</summary>
    public DensityFormula Damped(Expr rate) => new(density * Terms.Exp(-rate * Kernel.S), from, to);

    /// <summary>The measure: in closed form if it has one. Messages name the kernel.</summary>
    public Measure Bind(double[] p, Kernel kernel, bool? hasHeavyTail = null)
    {
        var binding = arguments.At(p);
        FormulaMeasure Fit() => new(this, binding, kernel, hasHeavyTail);
        return powers is null ? Fit() : new ExponentialPolynomialMeasure(binding, powers, Fit, kernel);
    }

    /// <summary>
    /// The derivatives by parameter j of the limits, and of the mass at the lag x₀ + t, with its rounding error. There the
    /// anchor x₀ moves at the speed x₁, and lags stretch at the rate x₂.
    /// </summary>
    public (Tape Density, Tape Limits) Slopes(int j)
    {
        lock (slopes)
        {
            if (slopes.TryGetValue(j, out var known))
                return known;

            // One forward derivative along the whole motion: a singularity that moves with its limit then drops out exactly.
            Expr step = Expr.Symbol(Op.Memory, "ε"), stretch = 1 + step * Input(2);
            var moved = Graph.Rewrite([Anchored, from, to], node => node.Op switch
            {
                Op.Parameter when node.Index == j => node + step,
                Op.State => node + step * Input(1),
                Op.Lag => node * stretch,
                _ => node,
            });
            moved[0] *= stretch;
            var slope = Graph.Rewrite(Derivatives.By(moved, step.Equals), node => node.Equals(step) ? 0 : node);
            return slopes[j] = (WithRounding(slope[0]), new(slope[1..]));
        }
    }

    private static Expr Input(int index) => Expr.Symbol(Op.State, "x", index);

    // Puts s = c + u. A polynomial becomes its value at c plus its increment, so that 1 − s² keeps its digits near c = 1.
    private static Expr Anchor(Expr density)
    {
        Dictionary<Expr, Expr> value = [], atAnchor = [], increment = [];
        foreach (var node in Graph.PostOrder([density]))
        {
            Expr With(Dictionary<Expr, Expr> image) =>
                Simplify.Apply(node.Op, Array.ConvertAll(node.Operands, operand => image[operand]), node.Index, node.Payload);

            if (node.Operands.Length == 0 || !node.Holds(Uses.Lag))
            {
                (atAnchor[node], increment[node]) = node.Op == Op.Lag ? (Input(0), node) : (node, 0);
                value[node] = atAnchor[node] + increment[node];
                continue;
            }
            value[node] = With(value);
            Expr a = node.Operands[0], b = node.Operands[^1];
            if (!Array.TrueForAll(node.Operands, increment.ContainsKey))
                continue;
            Expr? change = node.Op switch
            {
                Op.Add or Op.Subtract or Op.Negate => With(increment),
                Op.Multiply => increment[a] * value[b] + atAnchor[a] * increment[b],
                Op.Divide when !b.Holds(Uses.Lag) => increment[a] / b,
                Op.Power when b is { IsConstant: true, Value: 2 or 3 or 4 or 5 or 6 } =>
                    increment[a] * Enumerable.Range(0, (int)b.Value)
                    .Select(k => Terms.Pow(value[a], k) * Terms.Pow(atAnchor[a], b.Value - 1 - k)).Aggregate((x, y) => x + y),
                _ => null,
            };
            if (change is null)
                continue;
            (atAnchor[node], increment[node]) = (With(atAnchor), change);
            if (node.Op is Op.Add or Op.Subtract)
                value[node] = atAnchor[node] + change;
        }
        return value[density];
    }

    private static Tape WithRounding(Expr expr)
    {
        var exact = Graph.Rewrite([expr],
            node => node is { Op: Op.Add or Op.Subtract, Operands: [var a, _] } && node.Holds(Uses.State) && !node.Holds(Uses.Lag)
            ? Simplify.Switch(Terms.Abs(node) - Cancellation * Terms.Abs(a), node, 0)
            : node)[0];
        return new([exact, Rounding(exact)]);
    }

    // The rounding that a value inherits from terms that cancel, as in the tail of 1 − tanh s.
    private static Expr Rounding(Expr expr)
    {
        var size = new Dictionary<Expr, Expr>();
        foreach (var node in Graph.PostOrder([expr]))
            size[node] = (node.Op, node.Operands) switch
            {
                _ when !node.Holds(Uses.Lag) => Terms.Abs(node),
                (Op.Add or Op.Subtract, [var a, var b]) => size[a] + size[b],
                (Op.Negate, [var a]) => size[a],
                (Op.Multiply, [var a, var b]) => size[a] * size[b],
                (Op.Divide, [var a, var b]) => (size[a] + size[b] * Terms.Abs(node)) / Terms.Abs(b),
                (Op.Sin or Op.Cos, [var a]) => size[a] + Terms.Abs(node),
                (Op.Sqrt, [var a]) => size[a] / node,
                (Op.Power, [var a, _]) => size[a] * Terms.Abs(node / a),
                (Op.Switch, [var u, var a, var b]) => Simplify.Switch(u, size[a], size[b]),
                _ => Terms.Abs(node),
            };
        return 1e-16 * size[expr];
    }
}
