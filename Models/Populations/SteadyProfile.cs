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
        if (free.Count == 0
            || Array.TrueForAll(populations, population => population is { Traits: [] } && population.InitialValue.Is(0)))
            return;
        var column = free.Select((state, i) => (state.Symbol, i)).ToDictionary();
        var held = Graph.Rewrite(free.ConvertAll(state => state.Right!), node =>
            node.Op != Op.State ? AtRest(node, kernel => Computed(parameters, p => kernel.Bind(p).Transform(0).Real))
            : column.ContainsKey(node) ? node : states[node.Index].InitialValue);
        var rows = Graph.Rewrite(held, node => column.TryGetValue(node, out int i) ? Expr.Symbol(Op.State, "y", i) : node);
        var rates = new VectorFunction(rows, free.Count, parameters.Length);
        var profile = Remember(p => Settle(rates, p, free) ?? throw new InputException(free[0].Place,
            free.TrueForAll(state => state.Field == Fields.Density)
                ? "the initial births have no steady age profile, since survival does not decay at the initial values. "
                    + "Give an initial density instead."
                : "the traits have no steady profile in age at these parameter values. Make them the model's own, so that the "
                    + "age elements are chosen there, or change the initial values."));
        foreach (var (symbol, i) in column)
            states[symbol.Index] = states[symbol.Index] with { Initial = Computed(parameters, p => profile(p)[i]) };

        // An initial density is taken at ages that the lengths of the stages set.
        foreach (var state in states.FindAll(state => state.IsHidden && state.InitialValue.Holds(Uses.State)))
            states[state.Symbol.Index] = state with
            {
                Initial =
                    Graph.Rewrite([state.InitialValue], node => node.Op == Op.State ? states[node.Index].InitialValue : node)[0],
            };
    }

    /// <summary>A node at t = 0, where nothing has ever changed, given the mass of each kernel.</summary>
    public static Expr AtRest(Expr node, Func<Kernel, Expr> mass) => node switch
    {
        { Op: Op.Time or Op.Derivative } => 0,
        { Op: Op.Delay } => node.Operands[0],
        { Op: Op.Threshold } => node.Operands[1] / node.Operands[0],
        { Payload: Kernel kernel } => mass(kernel) * node.Operands[0],
        _ => node,
    };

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

    /// <summary>Where y′ = F(y) rests, from a start, for unknowns in these fields. Null if it grows without end.</summary>
    public static double[]? Settle(
        double[] start, int[] fields, Func<double[], double[]> rates, Func<double[], SparseMatrix> jacobian)
    {
        // The profile is as accurate as an equilibrium.
        const double Settled = 1e-11;

        double OfDensity(double[] values) => Vectors.MaxNorm(values.Where((_, i) => fields[i] == Fields.Density).ToArray());
        double[] inflow = rates(start);
        if (Vectors.MaxNorm(inflow) == 0)
            return start;
        double fastest = OfDensity(jacobian(start).RowSizes(Array.ConvertAll(start, _ => 1.0)));
        double least = OfDensity(inflow) / (fastest > 0 ? fastest : 1);
        var profile = new Profile(rates, jacobian, fields, least > 0 || OfDensity(start) > 0 ? least : 1);
        foreach (var (y, length) in Relaxation.Steps(profile, start, LinearAlgebra.Managed))
            if (length <= Settled)
                return y;
        return null;
    }

    private static double[]? Settle(VectorFunction rates, double[] p, List<StateDefinition> free) => Settle(
        [.. free.Select(state => state.Guess)],
        [.. free.Select(state => state.Field)],
        y => rates.Values.Evaluate(y, [], p, 0),
        y => new(new(y.Length, rates.Jacobian.Rows, rates.Jacobian.Columns), rates.Jacobian.Values.Evaluate(y, [], p, 0)));

    private sealed class Profile(
        Func<double[], double[]> rates, Func<double[], SparseMatrix> jacobian, int[] fields, double least) : IFlow
    {
        public double[] Rates(double[] x) => rates(x);

        public SparseMatrix Jacobian(double[] x) => jacobian(x);

        public double[] ScalesAt(double[] x) => Fields.Share(
            Vectors.Tabulate(x.Length, i => Math.Max(fields[i] == Fields.Density ? least : 0, Math.Abs(x[i]))), i => fields[i]);
    }
}
