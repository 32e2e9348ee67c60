namespace ContinuationKit;

/// <summary>Expressions compiled for evaluation on jets. A coefficient that does not exist, as on a kink, is NaN.</summary>
internal sealed class JetTape(IReadOnlyList<Expr> expressions)
{
    private readonly Schedule schedule = new(Conditioning.Of(expressions));

    /// <summary>Whether some derivatives come from differences of a user's function, and so have fewer digits.</summary>
    public bool TakesDifferences => Array.Exists(schedule.Nodes, node => node.Payload is OpaqueFunction { Expansion: null });

    private JetMender Mender => field ??= new(schedule);

    public Jet[] Evaluate(Jet[] x, Jet[] z, double[] p)
    {
        var (result, inDoubt) = Run(x, z, p, mender: null);
        return inDoubt ? Run(x, z, p, Mender).Result : result;
    }

    private (Jet[] Result, bool InDoubt) Run(Jet[] x, Jet[] z, double[] p, JetMender? mender)
    {
        var nodes = schedule.Nodes;
        var r = new Jet[nodes.Length];
        bool inDoubt = false;
        for (int i = 0; i < nodes.Length; i++)
        {
            var node = nodes[i];
            int[] at = schedule.Operands[i];
            r[i] = node.Op switch
            {
                Op.State => x[node.Index],
                Op.Memory => z[node.Index],
                Op.Parameter => x[0].Constant(p[node.Index]),
                Op.Constant or Op.Time => x[0].Constant(node.Value),
                Op.Switch => Switch(r[at[0]], r[at[1]], r[at[2]]),
                Op.Call => Call((OpaqueFunction)node.Payload!, Pick(r, at), x[0].Degree),
                _ => Apply(node.Op, node.Index, r[at[0]], r[at[^1]]),
            };
            if (at.Length == 0)
                continue;
            inDoubt |= JetMender.IsSpoilt(node, r[at[0]], r[at[^1]], r[i])
                || schedule.Extremes.Matter(node, r[at[0]].Value, r[i].Value);
            mender?.Mend(i, r, x, z, p);
        }
        return (Pick(r, schedule.Outputs), inDoubt);
    }

    private static Jet[] Pick(Jet[] registers, int[] indices) => Array.ConvertAll(indices, i => registers[i]);

    private static Jet Apply(Op op, int index, Jet a, Jet b) => op switch
    {
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Negate => -1 * a,
        Op.Multiply => a * b,
        Op.Divide => a * Power(b, -1),
        Op.Power when b.IsConstant || a.Value == 0 && b.Value > 0 => Power(a, b.Value),
        Op.Power => Function(Op.Exp, b * Log(a)),
        Op.Sqrt => Power(a, 0.5),

        // The smaller share has all its digits, and the larger is 1 less that.
        Op.Share when Math.Abs(a.Value) > Math.Abs(b.Value) => a.Constant(1) - Apply(op, index, b, a),
        Op.Share => a * Power(a + b, -1),
        Op.Log => Log(a),
        Op.Atan2 => a.Constant(Math.Atan2(a.Value, b.Value))
            + Function(Op.Atan, (b.Value * a - a.Value * b) * Power(b.Value * b + a.Value * a, -1)),
        _ => Function(op, a, index),
    };

    private static Jet Function(Op op, Jet a, int index = 0) => a.Compose(TaylorCoefficients.Of(op, index, a.Value, Count(a)));

    private static Jet Power(Jet a, double exponent) => TaylorCoefficients.NeedsScaling(a.Value, exponent)
        ? Math.Pow(a.Value, exponent) * Relative(a).Compose(TaylorCoefficients.Power(1, exponent, Count(a)))
        : a.Compose(TaylorCoefficients.Power(a.Value, exponent, Count(a)));

    private static Jet Log(Jet a) =>
        double.IsNormal(a.Value) ? a.Constant(Math.Log(a.Value)) + Function(Op.Log, Relative(a)) : Function(Op.Log, a);

    private static Jet Relative(Jet a) => a.Map((j, k, l) => a[j, k, l] / a.Value);

    private static int Count(Jet a) => a.IsConstant ? 1 : a.Degree + 1;

    private static Jet Switch(Jet u, Jet a, Jet b) =>
        u.Value > 0 ? a
        : double.IsNaN(u.Value) ? u
        : u.Value < 0 || u.IsConstant ? b
        : b.Map((j, k, l) => a[j, k, l] == b[j, k, l] || j + k + l == 0 ? b[j, k, l] : double.NaN);

    // E F = Σ F_i E u_i, where Euler's operator E multiplies each monomial by its degree. Each F_i is needed to one degree less.
    private static Jet Call(OpaqueFunction function, Jet[] u, int degree)
    {
        if (function.Expansion is { } expand)
            return new JetTape([expand(Array.ConvertAll(u, argument => argument.Value), degree)]).Evaluate(u, [], [])[0];
        var sum = u[0].Constant(0);
        for (int i = 0; i < u.Length && degree > 0; i++)
            if (u[i] is { IsConstant: false } argument)
                sum += Call(function.Partial(i), u, degree - 1)
                    * argument.Map((j, k, l) => (j + k + l) * argument[j, k, l]);
        double value = function.Evaluate(Array.ConvertAll(u, argument => argument.Value));
        return sum.Map((j, k, l) => j + k + l == 0 ? value : sum[j, k, l] / (j + k + l));
    }
}
