using static ContinuationKit.Terms;

namespace ContinuationKit;

/// <summary>
/// A running error bound of expressions: what rounding, and given errors in x and z, do to their values. It tells a quantity
/// that is small, and needs relative accuracy, from one that is a difference of large terms, and cannot have it.
/// </summary>
internal sealed class NoiseBound
{
    private readonly Tape tape;
    private readonly double[] x, z;

    public NoiseBound(Expr[] roots, int states, int terms)
    {
        var noise = new Dictionary<Expr, Expr>();
        foreach (var node in Graph.PostOrder(roots))
            noise[node] = node switch
            {
                _ when !node.Holds(~Uses.Parameter) => 0,
                { Op: Op.State } => Expr.Symbol(Op.State, "δx", states + node.Index),
                { Op: Op.Memory } => Expr.Symbol(Op.Memory, "δz", terms + node.Index),
                { Op: Op.Switch, Operands: [var u, var a, var b] } => Simplify.Switch(u, noise[a], noise[b]),
                _ => Propagate(node, noise),
            };
        tape = new(Array.ConvertAll(roots, root => noise[root]));
        (x, z, Values) = (new double[2 * states], new double[2 * terms], new double[roots.Length]);
    }

    /// <summary>The bound of each expression, from the last evaluation.</summary>
    public double[] Values { get; }

    /// <summary>Evaluates in the middle of a step.</summary>
    public void Evaluate(TimeStep step, ReadOnlySpan<double> stateNoise)
    {
        for (int i = 0; i < stateNoise.Length; i++)
            (x[i], x[stateNoise.Length + i]) = (step.X[i * Radau.Points + Radau.Probe], stateNoise[i]);
        double[] termNoise = step.Memory.Noise;
        for (int k = 0; k < termNoise.Length; k++)
            (z[k], z[termNoise.Length + k]) = (step.Z[k * Radau.Points + Radau.Probe], termNoise[k]);
        tape.Evaluate(x, z, step.Locked.P, step.T[Radau.Probe], Values);
        for (int i = 0; i < Values.Length; i++)
            if (!double.IsFinite(Values[i]))
                Values[i] = 0;
    }

    private static Expr Propagate(Expr node, Dictionary<Expr, Expr> noise)
    {
        var sum = StepAccuracy.Rounding / 4 * Abs(node);
        for (int i = 0; i < node.Operands.Length; i++)
            if (!noise[node.Operands[i]].Is(0))
                sum += Abs(Primitives.Partial(node, i)) * noise[node.Operands[i]];
        return sum;
    }
}
