namespace ContinuationKit;

/// <summary>
/// Starts hidden states where they would rest if the births and all other states had always been at their initial values.
/// </summary>
internal static class SteadyProfile
{
    /// <summary>Gives an initial value to each hidden state that has none.</summary>
    public static void Start(List<StateDefinition> states, Expr[] parameters, StateDefinition[] populations)
    {
        var free = states.FindAll(state => state.IsHidden && state.Initial is null);
        if (free.Count == 0 || Array.TrueForAll(populations, population => population.InitialValue.Is(0)))
            return;
        var column = free.Select((state, i) => (state.Symbol, i)).ToDictionary();
        var rows = Graph.Rewrite(free.ConvertAll(state => state.Right!), node => node switch
        {
            { Op: Op.State } =>
                column.TryGetValue(node, out int i) ? Expr.Symbol(Op.State, "y", i) : states[node.Index].InitialValue,
            { Op: Op.Time } => 0,
            { Op: Op.Delay } => node.Operands[0],
            { Op: Op.Threshold } => node.Operands[1] / node.Operands[0],
            { Payload: Kernel kernel } => Computed(parameters, p => kernel.Bind(p).Transform(0).Real) * node.Operands[0],
            _ => node,
        });
        var rates = new VectorFunction(rows, free.Count, parameters.Length);
        var profile = Remember(p => Settle(rates, p) ?? throw new InputException(free[0].Place,
            "the initial births have no steady age profile, since survival does not decay at the initial values. "
            + "Give an initial density instead."));
        foreach (var (symbol, i) in column)
            states[symbol.Index] = states[symbol.Index] with { Initial = Computed(parameters, p => profile(p)[i]) };
    }

    /// <summary>A number that code computes from the parameters, as an expression.</summary>
    public static Expr Computed(Expr[] parameters, Func<double[], double> value) =>
        new OpaqueFunction("initial", parameters.Length + 1, arguments => value(arguments[1..])).Of([0, .. parameters]);

    /// <summary>The same function, which keeps its last result.</summary>
    public static Func<double[], double[]> Remember(Func<double[], double[]> function)
    {
        Tuple<double[], double[]>? last = null;
        return p =>
            (last is { } known && known.Item1.AsSpan().SequenceEqual(p) ? known : last = Tuple.Create(p, function(p))).Item2;
    }

    /// <summary>Where y′ = F(y) rests, from an empty population. Null if it grows without end.</summary>
    public static double[]? Settle(int size, Func<double[], double[]> rates, Func<double[], SparseMatrix> jacobian)
    {
        // The profile is as accurate as an equilibrium.
        const double Settled = 1e-11;

        double[] empty = new double[size], inflow = rates(empty);
        double fastest = Vectors.MaxNorm(jacobian(empty).RowSizes(Array.ConvertAll(empty, _ => 1.0)));
        if (Vectors.MaxNorm(inflow) == 0)
            return empty;
        var profile = new Profile(rates, jacobian, Vectors.MaxNorm(inflow) / (fastest > 0 ? fastest : 1));
        foreach (var (y, length) in Relaxation.Steps(profile, empty, LinearAlgebra.Managed))
            if (length <= Settled)
                return y;
        return null;
    }

    private static double[]? Settle(VectorFunction rates, double[] p) => Settle(
        rates.Count,
        y => rates.Values.Evaluate(y, [], p, 0),
        y => new(new(y.Length, rates.Jacobian.Rows, rates.Jacobian.Columns), rates.Jacobian.Values.Evaluate(y, [], p, 0)));

    // All stages share one scale, since some of them are tiny.
    private sealed class Profile(Func<double[], double[]> rates, Func<double[], SparseMatrix> jacobian, double least) : IFlow
    {
        public double[] Rates(double[] x) => rates(x);

        public SparseMatrix Jacobian(double[] x) => jacobian(x);

        public double[] ScalesAt(double[] x)
        {
            double scale = Math.Max(least, Vectors.MaxNorm(x));
            return Array.ConvertAll(x, _ => scale);
        }
    }
}
