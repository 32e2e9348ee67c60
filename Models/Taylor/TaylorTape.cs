namespace ContinuationKit;

/// <summary>Expressions compiled for evaluation on real power series. A switch takes the side that is live at ε = 0.</summary>
internal sealed class TaylorTape(IReadOnlyList<Expr> expressions)
{
    private readonly Schedule schedule = new(Conditioning.Of(expressions));

    /// <summary>A coefficient of a sum that is below this share of its terms is taken as 0.</summary>
    public double Cancellation { get; init; }

    /// <summary>
    /// The series of each expression, given that of each symbol. All have this many coefficients, and none is written to.
    /// </summary>
    public double[][] Evaluate(int count, Func<Expr, double[]> symbol)
    {
        var nodes = schedule.Nodes;
        var r = new double[nodes.Length][];
        bool extreme = false;

        // Which registers hang on a branch point. Few formulas ever meet one.
        bool[]? singular = null;
        for (int i = 0; i < nodes.Length; i++)
        {
            var node = nodes[i];
            int[] at = schedule.Operands[i];
            r[i] = node.Op switch
            {
                Op.Constant => Taylor.Constant(node.Value, count),
                <= Op.Lag => symbol(node),
                Op.Switch => r[at[0]][0] > 0 ? r[at[1]] : r[at[0]][0] <= 0 ? r[at[2]] : r[at[0]],
                Op.Call => Call((OpaqueFunction)node.Payload!, Pick(r, at), count),
                _ => Apply(node.Op, node.Index, r[at[0]], r[at[^1]]),
            };
            for (int k = 0; k < count && node.Op is Op.Add or Op.Subtract; k++)
                if (Math.Abs(r[i][k]) < Cancellation * Math.Abs(r[at[0]][k]))
                    r[i][k] = 0;
            if (at.Length == 0)
                continue;
            extreme |= schedule.Extremes.Matter(node, r[at[0]][0], r[i][0]);
            if (Primitives.IsAtBranchPoint(node, r[at[0]][0], r[at[^1]][0], Taylor.IsConstant(r[at[0]])))
                (singular ??= new bool[nodes.Length])[i] = true;
            else if (singular is not null)
                foreach (int operand in at)
                    singular[i] |= singular[operand] && (node.Op != Op.Switch || r[operand] == r[i]);
        }
        double[][] result = Pick(r, schedule.Outputs);
        for (int i = 0; i < result.Length; i++)
        {
            int output = schedule.Outputs[i];
            bool isSingular = singular?[output] == true;
            if (nodes[output].Op > Op.Lag && (extreme || isSingular || !IsFinite(result[i])))
                result[i] = Mended(output, r, plainOrders: isSingular ? 1 : count);
        }
        return result;
    }

    private static bool IsFinite(double[] series)
    {
        foreach (double coefficient in series)
            if (!double.IsFinite(coefficient))
                return false;
        return true;
    }

    // The limit's coefficients. Where it has none, this many of the plain ones may stand in.
    private double[] Mended(int output, double[][] r, int plainOrders)
    {
        double[] series = Limit.Series(schedule, output, r[output].Length, node => r[node]);
        for (int k = 0; k < plainOrders; k++)
            if (double.IsNaN(series[k]))
                series[k] = r[output][k];
        return series;
    }

    private static double[][] Pick(double[][] registers, int[] indices) => Array.ConvertAll(indices, i => registers[i]);

    private static double[] Apply(Op op, int index, double[] a, double[] b) => op switch
    {
        Op.Add => Taylor.Add(a, b),
        Op.Subtract => Taylor.Subtract(a, b),
        Op.Multiply => Taylor.Multiply(a, b),
        Op.Divide => Taylor.Divide(a, b),
        Op.Power => Power(a, b),
        Op.Sqrt => Power(a, 0.5),
        Op.Log when double.IsNormal(a[0]) => Taylor.Integral(Math.Log(a[0]), Taylor.Divide(Taylor.Derivative(a), a)),
        Op.Share => Share(a, b),
        Op.Atan2 => Angle(a, b),
        _ => Taylor.Compose(TaylorCoefficients.Of(op, index, a[0], a.Length), a),
    };

    // The smaller share has all its digits, and the larger is 1 less that.
    private static double[] Share(double[] a, double[] b) => Math.Abs(a[0]) > Math.Abs(b[0])
        ? Taylor.Subtract(Taylor.Constant(1.0, a.Length), Share(b, a))
        : Taylor.Divide(a, Taylor.Add(a, b));

    private static double[] Power(double[] a, double c) => TaylorCoefficients.NeedsScaling(a[0], c)
        ? Taylor.Scale(Math.Pow(a[0], c), Taylor.Compose(TaylorCoefficients.Power(1, c, a.Length), Taylor.Scale(1 / a[0], a)))
        : Taylor.Compose(TaylorCoefficients.Power(a[0], c, a.Length), a);

    private static double[] Power(double[] a, double[] b)
    {
        if (Taylor.IsConstant(b) || a[0] == 0 && b[0] > 0)
            return Power(a, b[0]);
        double[] exponent = Taylor.Multiply(b, Apply(Op.Log, 0, a, a));
        exponent[0] = 0;
        return Taylor.Scale(Math.Pow(a[0], b[0]), Apply(Op.Exp, 0, exponent, exponent));
    }

    // θ′ = (x y′ − y x′)/(x² + y²).
    private static double[] Angle(double[] y, double[] x)
    {
        double[] cross = Taylor.Subtract(Taylor.Multiply(Taylor.Derivative(y), x), Taylor.Multiply(Taylor.Derivative(x), y));
        return Taylor.Integral(
            Math.Atan2(y[0], x[0]), Taylor.Divide(cross, Taylor.Add(Taylor.Multiply(x, x), Taylor.Multiply(y, y))));
    }

    // F′ = Σ F_i u_i′, where each partial derivative is needed to one order less.
    private static double[] Call(OpaqueFunction function, double[][] u, int count)
    {
        if (function.Expansion is { } expand)
            return new TaylorTape([expand(Array.ConvertAll(u, series => series[0]), count - 1)])
                .Evaluate(count, argument => u[argument.Index])[0];
        var slope = new double[count - 1];
        for (int i = 0; i < u.Length && count > 1; i++)
            if (u[i].AsSpan(1, count - 1).ContainsAnyExcept(0.0))
                slope = Taylor.Add(slope, Taylor.Multiply(Call(function.Partial(i), u, count - 1), Taylor.Derivative(u[i])));
        return Taylor.Integral(function.Evaluate(Array.ConvertAll(u, series => series[0])), slope);
    }
}
