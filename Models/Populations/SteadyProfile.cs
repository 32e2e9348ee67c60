using MathNet.Numerics.LinearAlgebra;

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

    /// <summary>
    /// Where y′ = F(y) rests, by implicit Euler from an empty population, with steps that grow until they are Newton's.
    /// Null if it grows without end.
    /// </summary>
    public static double[]? Settle(int size, Func<double[], (double[] Rates, Func<int, int, double> Jacobian)> linearise)
    {
        var y = Vector<double>.Build.Dense(size);
        double step = 0;
        for (int iteration = 0; iteration < 70; iteration++, step *= 3)
        {
            var (rates, jacobian) = linearise(y.AsArray());
            var matrix = Matrix<double>.Build.Dense(size, size, (i, j) => -jacobian(i, j));
            step = iteration > 0 ? step : 1e-3 / Math.Max(matrix.InfinityNorm(), 1e-3);
            var change = (matrix + Matrix<double>.Build.DenseDiagonal(size, 1 / step)).LU()
                .Solve(Vector<double>.Build.Dense(rates));
            y += change;
            if (change.InfinityNorm() <= 1e-11 * y.InfinityNorm())
                return y.AsArray();
        }
        return null;
    }

    private static double[]? Settle(VectorFunction rates, double[] p) => Settle(rates.Count, y =>
    {
        var (rows, columns, tape) = rates.Jacobian;
        var jacobian = new double[y.Length, y.Length];
        foreach (var (e, slope) in tape.Evaluate(y, [], p, 0).Index())
            jacobian[rows[e], columns[e]] = slope;
        return (rates.Values.Evaluate(y, [], p, 0), (i, j) => jacobian[i, j]);
    });
}
