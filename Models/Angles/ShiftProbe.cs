namespace ContinuationKit;

/// <summary>
/// Tries what a shift of the angles and of all their past does to the equations, at a few scattered states and times. The rates
/// and the lags must stay as they are. What is remembered may change, but only by a constant: a delayed angle is not wrapped.
/// </summary>
internal sealed class ShiftProbe
{
    // The angles go round in this many steps, so that a formula in pieces is met in each.
    private const int Samples = 7;

    // The other states are moved by up to this part. A change below the second part of a function's size is rounding.
    private const double Nudge = 0.3, Noise = 1e-9;

    private readonly Equations equations;
    private readonly double[] p;
    private readonly Measure[] measures;
    private readonly Sample[] samples;
    private readonly double[][] values;
    private readonly double[] sizes;

    public ShiftProbe(Equations equations, double[] p)
    {
        (this.equations, this.p, measures) = (equations, p, equations.Bind(p));
        double[] initial = equations.InitialState(p, measures);
        double[] Scattered(int k, int member) => Vectors.Tabulate(initial.Length, i =>
            equations.Unknowns[i].State is { IsAngle: true, Modulus: var turn }
                ? turn * ((double)k / Samples + Vectors.Patternless(i, member) / 2)
                : initial[i] + Nudge * (initial[i] == 0 ? 1 : initial[i]) * Math.Abs(Vectors.Patternless(i, member)));
        samples = Vectors.Tabulate(Samples, k => new Sample(Scattered(k, 2 * k), Scattered(k, 2 * k + 1), Nudge * (k + Nudge)));
        values = Array.ConvertAll(samples, sample => Evaluate(sample.Now, sample.Past, sample.Time));
        sizes = Vectors.Tabulate(values[0].Length, row =>
            values.Max(each => double.IsFinite(each[row]) ? Math.Abs(each[row]) : 0));
    }

    public bool Keeps(Revolution revolution) => Vectors.MaxNorm(Effect(revolution)) == 0;

    /// <summary>The change of each function at each sample, as a part of its size: 0 if that is rounding.</summary>
    public double[] Effect(Revolution revolution)
    {
        var (shift, rows) = (Shift(revolution), sizes.Length);
        double[] effect = new double[Samples * rows], first = [];
        for (int k = 0; k < Samples; k++)
        {
            var (now, past, time) = samples[k];
            double[] moved = Evaluate(Vectors.Combine(1, now, 1, shift), Vectors.Combine(1, past, 1, shift), time);
            double[] change = Vectors.Combine(1, moved, -1, values[k]);
            first = k == 0 ? change : first;
            for (int row = 0; row < rows; row++)
            {
                bool isInput = row >= rows - equations.DynamicTerms;
                double own = change[row] - (isInput ? first[row] : 0), size = sizes[row] > 0 ? sizes[row] : 1;
                effect[k * rows + row] = double.IsFinite(moved[row]) != double.IsFinite(values[k][row]) ? 1
                    : double.IsFinite(own) && Math.Abs(own) > Noise * size ? own / size
                    : 0;
            }
        }
        return effect;
    }

    /// <summary>The first formula that a revolution changes, in words.</summary>
    public (SourcePlace? Place, string Name) Culprit(Revolution revolution)
    {
        double[] effect = Effect(revolution);
        int row = Enumerable.Range(0, effect.Length).Where(e => effect[e] != 0).Select(e => e % sizes.Length)
            .DefaultIfEmpty().Min();
        if (row < equations.Size)
            return (equations.Unknowns[row].State.Place, $"the equation of '{equations.Unknowns[row].State.Name}'");
        var (kind, k) = Math.DivRem(row - equations.Size, equations.DynamicTerms);
        return (equations.Memory[k].Place, kind == 0 ? "a delay" : "what is remembered");
    }

    /// <summary>The revolution of the states, with that of the unknowns that stand for a memory of them.</summary>
    public Revolution WithCopies(Revolution revolution)
    {
        double[] shift = Shift(revolution);
        int[] moved = [.. revolution.Unknowns.Union(Enumerable.Range(0, shift.Length).Where(i => shift[i] != 0))];
        return new(moved, Array.ConvertAll(moved, i => shift[i]));
    }

    // A copy moves as its term does at the model's own parameter values, so any that would change this are pinned. It depends
    // only on earlier copies, as a hidden state of a map does.
    private double[] Shift(Revolution revolution)
    {
        double[] shift = new double[equations.Size], x = samples[0].Past, own = equations.Definition.ParameterValues;
        revolution.AddTo(shift, 1);
        for (int i = 0; i < shift.Length; i++)
            if (equations.Unknowns[i] is { RepeatsPast: true } unknown)
            {
                double Term(double[] at) => equations.Next?.Values.Evaluate(at, [], own, 0)[i]
                    ?? equations.SteadyMemory(at, own, equations.Bind(own))[unknown.Copies];
                double change = Term(Vectors.Combine(1, x, 1, shift)) - Term(x);
                shift[i] = Math.Abs(change) > Noise * revolution.Step ? change : 0;
            }
        return shift;
    }

    // The right sides, then for each memory term of the dynamics its moving lag, then for each its input.
    private double[] Evaluate(double[] now, double[] past, double time)
    {
        double[] z = equations.SteadyMemory(past, p, measures, time), g = equations.Inputs.Values.Evaluate(past, [], p, time);
        double[] lags = equations.MovingLags.Values.Evaluate(now, z, p, time);
        var terms = equations.Memory[..equations.DynamicTerms];
        return
        [
            .. equations.Right.Values.Evaluate(now, z, p, time),
            .. terms.Select(term => term.MovingLag < 0 ? 0 : lags[term.MovingLag]),
            .. terms.Select(term => g[term.Input]),
        ];
    }

    private sealed record Sample(double[] Now, double[] Past, double Time);
}
