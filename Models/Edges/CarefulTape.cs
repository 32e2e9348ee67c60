using System.Buffers;

namespace ContinuationKit;

/// <summary>The symbols' values at one of some points. Component i of x, z and a result stands at [i * Points + Index].</summary>
internal readonly ref struct TapePoint(
    ReadOnlySpan<double> x, ReadOnlySpan<double> z, ReadOnlySpan<double> p, double t, int points = 1, int index = 0)
{
    private readonly ReadOnlySpan<double> x = x, z = z, p = p;

    public int Place(int component) => component * points + index;

    public double Of(Expr leaf) => leaf.Op switch
    {
        Op.Constant => leaf.Value,
        Op.State => x[Place(leaf.Index)],
        Op.Memory => z[Place(leaf.Index)],
        Op.Parameter => p[leaf.Index],
        _ => t,
    };
}

/// <summary>
/// The second opinion on a point at which a <see cref="Tape"/> met an extreme value or gave one that is not finite. The same
/// formulas are evaluated in <see cref="Wide"/> numbers, and what an exact 0 still leaves open is taken as a <see cref="Limit"/>.
/// </summary>
internal sealed class CarefulTape(Expr[] expressions)
{
    private readonly Schedule schedule = new(expressions);

    /// <summary>Overwrites those of the plain results for which there is a better value.</summary>
    public void Mend(TapePoint point, Span<double> result)
    {
        var r = ArrayPool<Wide>.Shared.Rent(schedule.Nodes.Length);
        Run(point, r);
        for (int i = 0; i < schedule.Outputs.Length; i++)
        {
            int output = schedule.Outputs[i];
            ref double value = ref result[point.Place(i)];
            if (!r[output].IsNaN)
                value = r[output].Value;
            if (!double.IsFinite(value) && MayHaveLimit(output, r) && LimitOf(output, r) is var limit && !double.IsNaN(limit))
                value = limit;
        }
        ArrayPool<Wide>.Shared.Return(r);
    }

    private double LimitOf(int output, Wide[] r) => Limit.Series(schedule, output, 1, node => [r[node].Value])[0];

    private void Run(TapePoint point, Wide[] r)
    {
        var (nodes, operands) = (schedule.Nodes, schedule.Operands);
        for (int i = 0; i < nodes.Length; i++)
        {
            var (node, at) = (nodes[i], operands[i]);
            if (at.Length == 0)
            {
                r[i] = point.Of(node);
                continue;
            }
            Wide a = r[at[0]], b = r[at[^1]];
            r[i] = node.Op switch
            {
                Op.Switch => a.IsNaN ? a : r[Live(at, r)],
                Op.Call => Call((OpaqueFunction)node.Payload!, at, r),
                _ => Wide.Apply(node.Op, node.Index, a, b),
            };
        }
    }

    // Whether a value that is not finite goes back to a pole or a 0/0, and not to an overflow, or to an argument outside a
    // function's domain.
    private bool MayHaveLimit(int i, Wide[] r)
    {
        while (!r[i].IsFinite && schedule.Operands[i] is [var first, ..] at)
        {
            var op = schedule.Nodes[i].Op;
            int source = op == Op.Switch && !r[first].IsNaN ? Live(at, r) : !r[first].IsFinite ? first : at[^1];
            if (r[source].IsFinite && op is Op.Add or Op.Subtract or Op.Multiply or Op.Exp or Op.Sinh or Op.Cosh)
                return false;
            if (r[source].IsFinite)
                return op == Op.Divide ? !IsHeld(at[1], r) : op == Op.Share || !r[i].IsNaN && !IsHeld(first, r);
            i = source;
        }
        return false;
    }

    // Whether a switch holds a register at 0, as in √pos(x) for x < 0. No approach moves it, so there is no limit to seek.
    private bool IsHeld(int i, Wide[] r)
    {
        while (true)
            switch (schedule.Nodes[i].Op, schedule.Operands[i])
            {
                case (Op.Switch, [var u, ..] at) when !r[u].IsZero || !schedule.Nodes[u].Holds(~Uses.Parameter):
                    i = Live(at, r);
                    break;
                case (Op.Sqrt or Op.Power or Op.Negate, [var a, ..]):
                    i = a;
                    break;
                case (Op.Multiply, [var a, var b]):
                    i = r[a].IsZero ? a : b;
                    break;
                default:
                    return schedule.Nodes[i].Is(0);
            }
    }

    private static int Live(int[] ofSwitch, Wide[] r) => ofSwitch[r[ofSwitch[0]].IsPositive ? 1 : 2];

    // A function of C# code takes doubles only.
    private static double Call(OpaqueFunction function, int[] at, Wide[] r) =>
        Array.TrueForAll(at, i => r[i].IsDouble) ? function.Evaluate(Array.ConvertAll(at, i => r[i].Value)) : double.NaN;
}
