namespace ContinuationKit;

/// <summary>
/// A running error bound of a tape: what rounding, and given errors in x and z, do to its values. It tells a quantity
/// that is small, and needs relative accuracy, from one that is a difference of large terms, and cannot have it.
/// </summary>
internal sealed class NoiseBound(Tape tape, int states, int terms)
{
    private const double OwnRounding = StepAccuracy.Rounding / 4;

    private readonly double[] x = new double[states], z = new double[terms];
    private readonly double[] r = new double[tape.Code.Length], noise = new double[tape.Code.Length];

    /// <summary>The bound of each expression, from the last evaluation.</summary>
    public double[] Values { get; } = new double[tape.Count];

    /// <summary>Evaluates in the middle of a step.</summary>
    public void Evaluate(TimeStep step, ReadOnlySpan<double> stateNoise)
    {
        if (Values.Length == 0)
            return;
        for (int i = 0; i < x.Length; i++)
            x[i] = step.X[i * Radau.Points + Radau.Probe];
        for (int k = 0; k < z.Length; k++)
            z[k] = step.Z[k * Radau.Points + Radau.Probe];
        var code = tape.Code;
        tape.Run(code.Length, r, x, z, step.Locked.P, step.T[Radau.Probe]);
        for (int i = tape.Uniform; i < code.Length; i++)
        {
            var (op, a, b, c, _) = code[i];
            double own = OwnRounding * Math.Abs(r[i]), bound = op switch
            {
                Op.State => stateNoise[c],
                Op.Memory => step.Memory.Noise[c],
                <= Op.Lag => own,
                Op.Add or Op.Subtract => own + noise[a] + noise[b],
                Op.Negate => own + noise[a],
                Op.Multiply => own + Math.Abs(r[b]) * noise[a] + Math.Abs(r[a]) * noise[b],
                Op.Divide => own + (noise[a] + Math.Abs(r[i]) * noise[b]) / Math.Abs(r[b]),
                Op.Switch => noise[r[a] > 0 ? b : c],
                Op.Call => own + ThroughCall(c),
                _ => own + Through(i, 0, a) + (op is Op.Power or Op.Atan2 or Op.Share ? Through(i, 1, b) : 0),
            };

            // Where a part overflows, or has an infinite slope, the other parts still have their noise.
            noise[i] = double.IsFinite(bound) ? bound : 0;
        }
        for (int k = 0; k < Values.Length; k++)
            Values[k] = noise[tape.Outputs[k]];
    }

    private double Through(int i, int side, int operand) =>
        noise[operand] == 0 ? 0 : noise[operand] * Math.Abs(tape.Slope(i, side, r));

    private double ThroughCall(int call)
    {
        var (function, operands) = tape.Calls[call];
        double[] arguments = Array.ConvertAll(operands, operand => r[operand]);
        double sum = 0;
        for (int i = 0; i < operands.Length; i++)
            sum += noise[operands[i]] == 0 ? 0 : Math.Abs(function.Partial(i).Evaluate(arguments)) * noise[operands[i]];
        return sum;
    }
}
