namespace ContinuationKit;

/// <summary>The <see cref="LockedForm"/> of the equations, with the positions that the switches have in one run.</summary>
internal sealed class LockedEquations(LockedForm form, double[] p)
{
    private readonly int flag = p.Length;
    private double[] spare = [];

    public LockedForm Form => form;
    public VectorFunction Right => form.Right;
    public VectorFunction Inputs => form.Inputs;
    public VectorFunction Lags => form.Lags;

    public double[] P { get; } = [.. p, 1, .. new double[2 * form.Arguments.Count]];

    /// <summary>Whether the switches follow their arguments, as they do until they are first set.</summary>
    public bool IsFree
    {
        get => P[flag] > 0;
        set => P[flag] = value ? 1 : 0;
    }

    /// <summary>Holds a switch as if u had this sign, which may be 0, or a floor at this value.</summary>
    public void Hold(int number, double position) => (P[flag + 1 + 2 * number], P[flag + 2 + 2 * number]) = (position, 0);

    /// <summary>
    /// Lets a switch pass linearly from one side to the other while |u| ≤ width / 2: in the limit, a sliding motion.
    /// </summary>
    public void Blend(int number, double width) => P[flag + 2 + 2 * number] = 1 / width;

    /// <summary>
    /// Evaluates at a step's points. A side that has no value beyond its switch, such as a root, gives way to the other.
    /// </summary>
    public void Evaluate(Tape tape, TimeStep step, Span<double> result)
    {
        if (tape.Count == 0)
            return;
        tape.Evaluate(Radau.Points, step.X, step.Z, P, step.T, result);
        if (form.Arguments.Count == 0 || IsFree || Blas.IsFinite(result))
            return;
        if (spare.Length < result.Length)
            spare = new double[result.Length];
        IsFree = true;
        tape.Evaluate(Radau.Points, step.X, step.Z, P, step.T, spare);
        IsFree = false;
        for (int i = 0; i < result.Length; i++)
            if (!double.IsFinite(result[i]))
                result[i] = spare[i];
    }
}
