using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace ContinuationKit;

/// <summary>
/// Expressions compiled to a straight line of register instructions, with common subexpressions shared. It needs no
/// dynamic code, so it starts at once and runs at the same speed in a single-file script. A point at which plain arithmetic
/// may have failed is handed to a <see cref="CarefulTape"/>.
/// </summary>
internal sealed unsafe class Tape
{
    // Points per register when many are evaluated at once: a multiple of every vector width, and the bits of a uint.
    private const int Lanes = 32;

    // Instruction i writes register i. Those that are the same at every point come first.
    private readonly Instruction[] code;
    private readonly int uniform;
    private readonly int[] outputs;
    private readonly Expr[] roots, order;
    private readonly Extremes extremes;
    private readonly List<(OpaqueFunction Function, int[] Arguments)> calls = [];

    private readonly record struct Instruction(Op Op, int A, int B, int C, double Value);

    /// <summary>The time, the age and a density's s all read the one argument t: no expression holds two of them.</summary>
    public Tape(IReadOnlyList<Expr> expressions)
    {
        var graph = new NodeOrder(roots = [.. expressions]);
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

    // Two threads may both make it, which is harmless.
    private CarefulTape Careful => field ??= new(roots);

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
        Span<double> result)
    {
        double[] r = ArrayPool<double>.Shared.Rent(code.Length * Lanes);
        uint everywhere = Run(uniform, r, [], [], p, 0) ? uint.MaxValue : 0;
        for (int i = uniform - 1; i >= 0; i--)
            r.AsSpan(i * Lanes, Lanes).Fill(r[i]);
        for (int first = 0; first < points; first += Lanes)
        {
            int width = Math.Min(Lanes, points - first);
            for (int i = uniform; i < code.Length; i++)
            {
                ref readonly var step = ref code[i];
                if (step.Op > Op.Lag)
                    continue;
                var source = step.Op == Op.State ? x[(step.C * points)..] : step.Op == Op.Memory ? z[(step.C * points)..] : t;
                source.Slice(first, width).CopyTo(r.AsSpan(i * Lanes));

                // Spare lanes repeat a real point: left over, they could hold subnormals, which are slow.
                r.AsSpan(i * Lanes + width, Lanes - width).Fill(source[first]);
            }
            uint inDoubt;
            fixed (double* registers = r)
                inDoubt = everywhere | RunLanes(registers, width) | NotFinite(registers);
            for (int i = 0; i < outputs.Length; i++)
                r.AsSpan(outputs[i] * Lanes, width).CopyTo(result[(i * points + first)..]);
            for (int k = 0, j = first; inDoubt != 0 && k < width; k++, j++)
                if ((inDoubt >> k & 1) != 0)
                    Careful.Mend(new(x, z, p, j < t.Length ? t[j] : 0, points, j), result);
        }
        ArrayPool<double>.Shared.Return(r);
    }

    // Says whether some value was extreme.
    private bool Run(int count, Span<double> r, ReadOnlySpan<double> x, ReadOnlySpan<double> z, ReadOnlySpan<double> p, double t)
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
                Op.Call => Call(step.C, r, 1),
                _ => Apply(i, r[step.A], r[step.B], ref extreme),
            };
        }
        return extreme;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Apply(int i, double a, double b, ref bool extreme)
    {
        double value = Primitives.Apply(code[i].Op, code[i].C, a, b);
        if (!Wide.IsModerate(value))
            extreme |= extremes.Matter(order[i], a, value);
        return value;
    }

    // Gives a bit for each lane in which some value was extreme.
    private uint RunLanes(double* r, int width)
    {
        uint extreme = 0;
        int count = Lanes / Vector<double>.Count;
        for (int i = uniform; i < code.Length; i++)
        {
            ref readonly var step = ref code[i];
            Vector<double>* a = (Vector<double>*)(r + step.A * Lanes), b = (Vector<double>*)(r + step.B * Lanes);
            var to = (Vector<double>*)(r + i * Lanes);
            switch (step.Op)
            {
                case <= Op.Lag:
                    break;
                case Op.Add:
                    for (int k = 0; k < count; k++)
                        to[k] = a[k] + b[k];
                    break;
                case Op.Subtract:
                    for (int k = 0; k < count; k++)
                        to[k] = a[k] - b[k];
                    break;
                case Op.Multiply:
                    for (int k = 0; k < count; k++)
                        to[k] = a[k] * b[k];
                    break;
                case Op.Divide:
                    for (int k = 0; k < count; k++)
                        to[k] = a[k] / b[k];
                    break;
                case Op.Share:
                    for (int k = 0; k < count; k++)
                        to[k] = a[k] / (a[k] + b[k]);
                    break;
                case Op.Switch:
                    var otherwise = (Vector<double>*)(r + step.C * Lanes);
                    for (int k = 0; k < count; k++)
                        to[k] = Choose(a[k], b[k], otherwise[k]);
                    break;
                case Op.Negate:
                    for (int k = 0; k < count; k++)
                        to[k] = -a[k];
                    break;
                default:
                    extreme |= RunEachLane(i, new Span<double>(r, code.Length * Lanes), width);
                    break;
            }
        }
        return extreme;
    }

    // A bit for each lane in which some output is not finite: 0 × such a value is NaN, and so is any sum with that.
    private uint NotFinite(double* r)
    {
        uint lanes = 0;
        for (int first = 0; first < Lanes; first += Vector<double>.Count)
        {
            var sum = Vector<double>.Zero;
            foreach (int output in outputs)
                sum += Vector<double>.Zero * *(Vector<double>*)(r + output * Lanes + first);
            for (int k = 0; sum != Vector<double>.Zero && k < Vector<double>.Count; k++)
                lanes |= double.IsNaN(sum[k]) ? 1u << (first + k) : 0;
        }
        return lanes;
    }

    private uint RunEachLane(int i, Span<double> r, int width)
    {
        var step = code[i];
        uint lanes = 0;
        for (int k = 0; k < width; k++)
        {
            bool extreme = false;
            r[i * Lanes + k] = step.Op == Op.Call
                ? Call(step.C, r[k..], Lanes)
                : Apply(i, r[step.A * Lanes + k], r[step.B * Lanes + k], ref extreme);
            lanes |= extreme ? 1u << k : 0;
        }
        r.Slice(i * Lanes + width, Lanes - width).Fill(1);
        return lanes;
    }

    private static double Choose(double u, double positive, double otherwise) =>
        u > 0 ? positive : u <= 0 ? otherwise : double.NaN;

    private static Vector<double> Choose(Vector<double> u, Vector<double> positive, Vector<double> otherwise) =>
        Vector.ConditionalSelect(
            Vector.GreaterThan(u, Vector<double>.Zero), positive, Vector.ConditionalSelect(Vector.IsNaN(u), u, otherwise));

    private double Call(int call, ReadOnlySpan<double> r, int stride)
    {
        var (function, registers) = calls[call];
        var arguments = new double[registers.Length];
        for (int i = 0; i < arguments.Length; i++)
            arguments[i] = r[registers[i] * stride];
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
