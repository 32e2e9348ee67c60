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
        bool singular = Run(point, r);
        for (int i = 0; i < schedule.Outputs.Length; i++)
        {
            int output = schedule.Outputs[i];
            ref double value = ref result[point.Place(i)];
            if (!r[output].IsNaN)
                value = r[output].Value;
            if (singular && !double.IsFinite(value) && LimitOf(output, r) is var limit && !double.IsNaN(limit))
                value = limit;
        }
        ArrayPool<Wide>.Shared.Return(r);
    }

    private double LimitOf(int output, Wide[] r) => Limit.Series(schedule, output, 1, node => [r[node].Value])[0];

    // Says whether finite operands gave a value that is not finite, other than by lying outside a function's domain.
    private bool Run(TapePoint point, Wide[] r)
    {
        var (nodes, operands, singular) = (schedule.Nodes, schedule.Operands, false);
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
                Op.Switch => a.IsNaN ? a : a.IsPositive ? r[at[1]] : b,
                Op.Call => Call((OpaqueFunction)node.Payload!, at, r),
                _ => Wide.Apply(node.Op, node.Index, a, b),
            };
            singular |= !r[i].IsFinite && a.IsFinite && b.IsFinite && (!r[i].IsNaN || node.Op is Op.Divide or Op.Share);
        }
        return singular;
    }

    // A function of C# code takes doubles only.
    private static double Call(OpaqueFunction function, int[] at, Wide[] r) =>
        Array.TrueForAll(at, i => r[i].IsDouble) ? function.Evaluate(Array.ConvertAll(at, i => r[i].Value)) : double.NaN;
}
