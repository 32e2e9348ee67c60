namespace ContinuationKit;

/// <summary>Everything before the step in hand that the memory terms can see: the history, and the steps taken.</summary>
internal sealed class Past
{
    private readonly MemoryTerm[] terms;
    private readonly Signal?[] signals;
    private readonly ChainState[]?[] filters;
    private readonly double[] peaks;

    public Past(Equations equations, double[] p)
    {
        terms = equations.Memory;
        Measures = equations.Bind(p);
        Convolutions = Array.ConvertAll(Measures, measure => measure.Atom is null ? new DensityIntegral(measure) : null);
        History = new(equations, p, Measures, Convolutions);
        signals = new Signal?[equations.Inputs.Count];
        filters = new ChainState[terms.Length][];
        peaks = new double[signals.Length];
        for (int k = 0; k < terms.Length; k++)
        {
            var chains = terms[k].Kernel < 0 ? null : Measures[terms[k].Kernel].Filter;
            if (chains is not null && chains.All(chain => chain.Weights.Length <= ChainState.Longest))
                filters[k] = [.. chains.Select(chain => new ChainState(chain))];
            else
                signals[terms[k].Input] ??= new(0);
        }
    }

    public Measure[] Measures { get; }

    /// <summary>For each kernel; null for a lag.</summary>
    public DensityIntegral?[] Convolutions { get; }

    public History History { get; }

    /// <summary>The longest lag at which a kernel is not smooth.</summary>
    public double LastBreak => Measures.SelectMany(measure => measure.Breaks).Append(0).Max();

    /// <summary>Takes in a step, with the inputs at its points.</summary>
    public void Append(double start, double end, ReadOnlySpan<double> inputs)
    {
        for (int i = 0; i < signals.Length; i++)
        {
            signals[i]?.Append(end, inputs[(i * Radau.Points)..]);
            peaks[i] = Math.Max(peaks[i], Radau.Size(inputs[(i * Radau.Points)..]));
        }
        for (int k = 0; k < terms.Length; k++)
            foreach (var chain in filters[k] ?? [])
                chain.Advance(end - start, inputs[(terms[k].Input * Radau.Points)..]);
    }

    /// <summary>All that can still be felt at a time becomes own × itself + shared × the past of another run.</summary>
    public void Blend(double own, double shared, Past other, double time)
    {
        bool hasMovingLag = Array.Exists(terms, term => term.Kernel < 0);
        double reach = hasMovingLag ? time : Convolutions.Select(each => each?.Reach ?? 0).Append(LastBreak).Max();
        for (int i = 0; i < signals.Length; i++)
            signals[i]?.Blend(own, shared, other.signals[i]!, time - reach);
        for (int k = 0; k < terms.Length; k++)
            for (int chain = 0; chain < filters[k]?.Length; chain++)
                filters[k]![chain].Blend(own, shared, other.filters[k]![chain]);
    }

    /// <summary>What all before a time contributes to a term with a density, an offset later; and the noise in that.</summary>
    public (double Value, double Noise) Integrate(int k, double time, double offset)
    {
        var convolution = Convolutions[terms[k].Kernel]!;
        var sum = History.Integrate(k, time, offset);
        if (filters[k] is not { } chains)
            sum += convolution.Integrate(signals[terms[k].Input]!, time, offset, convolution.Reach);
        else
            foreach (var chain in chains)
                sum += chain.After(offset);

        // What passes beyond the reach of an endless tail drops out piece by piece.
        peaks[terms[k].Input] = Math.Max(peaks[terms[k].Input], time > 0 ? 0 : sum.Size / (convolution.Mass + double.Epsilon));
        double dropped = convolution.Measure.Abscissa > double.NegativeInfinity ? convolution.Mass * peaks[terms[k].Input] : 0;
        return (sum.Value, 1e-12 * sum.Size + 10 * DensityIntegral.Cut * dropped);
    }

    /// <summary>Whether an input and its slope pass the end of a step with no jump that matters.</summary>
    public bool IsSmoothAt(int input, double time, StepAccuracy accuracy)
    {
        var signal = signals[input]!;
        int next = DenseOutput.StepAt(signal.Times, time);
        if (next == 0 || signal.Times[next] != time)
            return false;
        ReadOnlySpan<double> left = signal[next - 1], right = signal[next];
        double before = time - signal.Times[next - 1], after = signal.Times[next + 1] - time;
        double bend = Radau.SlopeAt(right, 0) / after - Radau.SlopeAt(left, Radau.Stages) / before;
        return Math.Abs(right[0] - left[^1]) + Math.Abs(bend) * Math.Min(before, after) <= accuracy.Allowance(right);
    }

    /// <summary>
    /// An input at a past time, with its slope and noise. At a jump, a small nudge to the time says which side is meant.
    /// </summary>
    public (double Value, double Slope, double Noise) Recall(int input, double time, double nudge, StepAccuracy accuracy)
    {
        var signal = signals[input]!;
        if (time + nudge < 0 || signal.Count == 0)
        {
            double t = Math.Min(time + nudge, -double.Epsilon), value = History.Input(input, t);
            double back = Math.Max(1e-7 * -t, 1e-10);
            double slope = (value - History.Input(input, t - back)) / back;
            double ahead = t + back < 0 ? (History.Input(input, t + back) - value) / back : slope;

            // The gentler of the two differences is the one that spans no jump.
            slope = Math.Abs(ahead) < Math.Abs(slope) || !double.IsFinite(slope) ? ahead : slope;
            return (value, double.IsFinite(slope) ? slope : 0, StepAccuracy.Rounding * Math.Abs(value));
        }
        int piece = DenseOutput.StepAt(signal.Times, time + nudge);
        double start = signal.Times[piece], width = signal.Times[piece + 1] - start;
        double theta = Math.Clamp((time - start) / width, 0, 1);
        var values = signal[piece];
        return (Radau.Interpolate(values, theta), Radau.Slope(values, theta) / width, accuracy.Allowance(values) / 2);
    }
}
