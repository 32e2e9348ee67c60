using System.Buffers;
using System.Runtime.CompilerServices;

namespace ContinuationKit;

/// <summary>
/// Expressions compiled to a straight line of register instructions, with common subexpressions shared. It needs no
/// dynamic code, so it starts at once and runs at the same speed in a single-file script. A point at which plain arithmetic
/// may have failed is handed to a <see cref="CarefulTape"/>.
/// </summary>
internal sealed class Tape
{
    // Instruction i writes register i. Those that are the same at every point come first.
    private readonly Instruction[] code;
    private readonly int uniform;
    private readonly int[] outputs;
    private readonly Expr[] roots, order;
    private readonly Extremes extremes;
    private readonly List<(OpaqueFunction Function, int[] Arguments)> calls = [];

    /// <summary>A and B are the operands' registers. C is a switch's third, or the index of a symbol, node or call.</summary>
    public readonly record struct Instruction(Op Op, int A, int B, int C, double Value);

    /// <summary>The time, the age and a density's s all read the one argument t: no expression holds two of them.</summary>
    public Tape(IReadOnlyList<Expr> expressions) : this(new NodeOrder(expressions)) { }

    public Tape(NodeOrder graph)
    {
        roots = graph.Expressions();
        if (graph.Nodes.Exists(IsSmallPower))
            graph = new(roots = Graph.Rewrite(graph, ExpandPower));
        extremes = new(graph.Nodes);
        foreach (var node in graph.Nodes)
            uniform += node.Holds(~Uses.Parameter) ? 0 : 1;

        var register = new int[graph.Count];
        (code, order) = (new Instruction[graph.Count], new Expr[graph.Count]);
        for (int n = 0, nextUniform = 0, nextOther = uniform; n < graph.Count; n++)
        {
            var node = graph.Nodes[n];
            var at = graph.OperandsOf(n);
            if (node.Op == Op.Call)
                calls.Add(((OpaqueFunction)node.Payload!, Array.ConvertAll(at.ToArray(), operand => register[operand])));
            register[n] = node.Holds(~Uses.Parameter) ? nextOther++ : nextUniform++;
            order[register[n]] = node;
            code[register[n]] = node.Op switch
            {
                <= Op.Lag => new(node.Op, 0, 0, node.Index, node.Value),
                Op.Switch => new(node.Op, register[at[0]], register[at[1]], register[at[2]], 0),
                Op.Call => new(node.Op, 0, 0, calls.Count - 1, 0),
                > Op.Call => throw new InvalidOperationException($"'{node}' was not lowered."),
                _ => new(node.Op, register[at[0]], register[at[^1]], node.Index, 0),
            };
        }
        outputs = Array.ConvertAll(graph.Roots, root => register[root]);
    }

    public int Count => outputs.Length;

    public ReadOnlySpan<Instruction> Code => code;

    /// <summary>How many of the instructions are the same at every point.</summary>
    public int Uniform => uniform;

    /// <summary>The register of each expression.</summary>
    public ReadOnlySpan<int> Outputs => outputs;

    public IReadOnlyList<(OpaqueFunction Function, int[] Arguments)> Calls => calls;

    // Two threads may both make one of these, which is harmless.
    public CarefulTape Careful => field ??= new(roots);

    private LaneProgram Lanes => field ??= new(this);

    private Tape?[] Partials => field ??= FindPartials();

    /// <summary>The registers that an instruction reads. The buffer has room for three.</summary>
    public ReadOnlySpan<int> OperandsOf(int i, Span<int> buffer)
    {
        (buffer[0], buffer[1], buffer[2]) = (code[i].A, code[i].B, code[i].C);
        return code[i].Op == Op.Call ? calls[code[i].C].Arguments : buffer[..order[i].Operands.Length];
    }

    /// <summary>The derivative of a power or a function by its first or second operand, given the registers.</summary>
    public double Slope(int i, int operand, ReadOnlySpan<double> r)
    {
        Span<double> slope = stackalloc double[1];
        Partials[2 * i + operand]!.Evaluate([r[code[i].A], r[code[i].B], r[i]], [], [], 0, slope);
        return slope[0];
    }

    public double[] Evaluate(ReadOnlySpan<double> x, ReadOnlySpan<double> z, ReadOnlySpan<double> p, double t)
    {
        var result = new double[Count];
        Evaluate(x, z, p, t, result);
        return result;
    }

    [SkipLocalsInit]
    public void Evaluate(ReadOnlySpan<double> x, ReadOnlySpan<double> z, ReadOnlySpan<double> p, double t, Span<double> result)
    {
        double[]? rented = code.Length > 256 ? ArrayPool<double>.Shared.Rent(code.Length) : null;
        Span<double> r = rented is null ? stackalloc double[256] : rented;
        bool inDoubt = Run(code.Length, r, x, z, p, t);
        for (int i = 0; i < outputs.Length; i++)
            inDoubt |= !double.IsFinite(result[i] = r[outputs[i]]) && code[outputs[i]].Op > Op.Lag;
        if (inDoubt)
            Careful.Mend(new(x, z, p, t), result);
        if (rented is not null)
            ArrayPool<double>.Shared.Return(rented);
    }

    /// <summary>
    /// Evaluates at many points in vector registers. Component i at point j stands at [i * points + j], in x, z and the result.
    /// </summary>
    public void Evaluate(
        int points, ReadOnlySpan<double> x, ReadOnlySpan<double> z, ReadOnlySpan<double> p, ReadOnlySpan<double> t,
        Span<double> result) => Lanes.Evaluate(points, x, z, p, t, result);

    /// <summary>Fills the first registers, in plain arithmetic. Says whether some value was extreme.</summary>
    public bool Run(int count, Span<double> r, ReadOnlySpan<double> x, ReadOnlySpan<double> z, ReadOnlySpan<double> p, double t)
    {
        bool extreme = false;
        for (int i = 0; i < count; i++)
        {
            ref readonly var step = ref code[i];
            r[i] = step.Op switch
            {
                Op.Constant => step.Value,
                Op.State => x[step.C],
                Op.Parameter => p[step.C],
                Op.Memory => z[step.C],
                Op.Time or Op.Age or Op.Lag => t,
                Op.Add => r[step.A] + r[step.B],
                Op.Subtract => r[step.A] - r[step.B],
                Op.Multiply => r[step.A] * r[step.B],
                Op.Divide => r[step.A] / r[step.B],
                Op.Switch => Choose(r[step.A], r[step.B], r[step.C]),
                Op.Call => Call(step.C, r),
                _ => Apply(i, r[step.A], r[step.B], ref extreme),
            };
        }
        return extreme;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Apply(int i, double a, double b, ref bool extreme)
    {
        double value = Primitives.Apply(code[i].Op, code[i].C, a, b);
        if (!Wide.IsModerate(value))
            extreme |= extremes.Matter(order[i], a, value);
        return value;
    }

    // One small tape serves all nodes of a kind. Its states are the operands, and the node's own value.
    private Tape?[] FindPartials()
    {
        var (partials, known) = (new Tape?[2 * code.Length], new Dictionary<int, Tape>());
        Expr[] symbols = [Expr.Symbol(Op.State, "a"), Expr.Symbol(Op.State, "b", 1), Expr.Symbol(Op.State, "value", 2)];
        for (int i = uniform; i < code.Length; i++)
            for (int side = 0; code[i].Op is >= Op.Power and < Op.Switch && side < order[i].Operands.Length; side++)
            {
                int kind = code[i].C << 9 | (int)code[i].Op << 1 | side;
                if (!known.TryGetValue(kind, out partials[2 * i + side]))
                {
                    var node = Expr.Node(code[i].Op, symbols[..order[i].Operands.Length], code[i].C);
                    partials[2 * i + side] = known[kind] = new([Primitives.Partial(node, side).Substitute(node, symbols[2])]);
                }
            }
        return partials;
    }

    private static double Choose(double u, double positive, double otherwise) =>
        u > 0 ? positive : u <= 0 ? otherwise : double.NaN;

    private double Call(int call, ReadOnlySpan<double> r)
    {
        var (function, registers) = calls[call];
        var arguments = new double[registers.Length];
        for (int i = 0; i < arguments.Length; i++)
            arguments[i] = r[registers[i]];
        return function.Evaluate(arguments);
    }

    // A small whole power is quicker by squaring, and stays in vector registers.
    private static bool IsSmallPower(Expr node) =>
        node is { Op: Op.Power, Operands: [_, { IsConstant: true, Value: var n }] } && double.IsInteger(n) && Math.Abs(n) <= 32;

    private static Expr ExpandPower(Expr node)
    {
        static Expr Raise(Expr u, int n) => n == 0 ? 1 : n % 2 == 1 ? u * Raise(u, n - 1) : Raise(u * u, n / 2);

        if (!IsSmallPower(node))
            return node;
        var (u, n) = (node.Operands[0], (int)node.Operands[1].Value);
        return n < 0 ? 1 / Raise(u, -n) : Raise(u, n);
    }
}
