using MathNet.Numerics.LinearAlgebra;

namespace ContinuationKit;

/// <summary>Starts hidden states where they would rest if the births and all other states had always been at their initial values.</summary>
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
            { Op: Op.State } => column.TryGetValue(node, out int i) ? Expr.Symbol(Op.State, "y", i) : states[node.Index].InitialValue,
            { Op: Op.Time } => 0,
            { Op: Op.Delay } => node.Operands[0],
            { Payload: Kernel kernel } => Computed(parameters, p => kernel.Bind(p).Transform(0).Real) * node.Operands[0],
            _ => node,
        });
        var rates = new VectorFunction(rows, free.Count, parameters.Length);
        var profile = Remember(p => Settle(rates, p) ?? throw new InputException(free[0].Place,
            "the initial births have no steady age profile, since survival does not decay at the initial values. Give an initial density instead."));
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
        return p => (last is { } known && known.Item1.AsSpan().SequenceEqual(p) ? known : last = Tuple.Create(p, function(p))).Item2;
    }

    // Implicit Euler from an empty population, with steps that grow until they are Newton's.
    private static double[]? Settle(VectorFunction rates, double[] p)
    {
        var y = Vector<double>.Build.Dense(rates.Count);
        var pattern = rates.Jacobian;
        for (double step = 1e-10; step < 1e30; step *= 2)
        {
            var matrix = Matrix<double>.Build.DenseDiagonal(y.Count, 1 / step);
            double[] slopes = pattern.Values.Evaluate(y.AsArray(), [], p, 0);
            for (int e = 0; e < slopes.Length; e++)
                matrix[pattern.Rows[e], pattern.Columns[e]] -= slopes[e];
            var change = matrix.LU().Solve(Vector<double>.Build.Dense(rates.Values.Evaluate(y.AsArray(), [], p, 0)));
            y += change;
            if (change.InfinityNorm() <= 1e-12 * y.InfinityNorm())
                return y.AsArray();
        }
        return null;
    }
}
