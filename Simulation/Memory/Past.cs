using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ContinuationKit;

/// <summary>
/// Everything before the step in hand that the memory terms can see: the history, and the steps taken. The terms of one kernel
/// look at the same times with the same weights, so they are served together.
/// </summary>
internal sealed class Past
{
    private readonly MemoryTerm[] terms;
    private readonly ChainState[]?[] filters;
    private readonly double[] peaks;

    // The inputs that are looked up at a lag, and those that a density integrates. Each term has a channel in one of the two,
    // unless it has a filter.
    private readonly Signal lagged, spread;
    private readonly int[] channels;
    private readonly int[][] channelsOfKernel;
    private readonly Tally[] sums;

    public Past(Equations equations, double[] p, SimulationStart? start = null)
    {
        terms = equations.Memory;
        Measures = equations.Bind(p);
        Convolutions = Array.ConvertAll(Measures, measure => measure.Atom is null ? new DensityIntegral(measure) : null);
        History = new(equations, p, Measures, Convolutions, start is null ? null : new(start, Convolutions));
        TermsOf = equations.TermsOfKernels;
        (filters, peaks, sums) = (new ChainState[Measures.Length][], new double[equations.Inputs.Count], new Tally[terms.Length]);
        for (int kernel = 0; kernel < Measures.Length; kernel++)
        {
            if (Measures[kernel].Filter is { } chains && chains.All(chain => chain.Weights.Length <= ChainState.Longest)
                && Array.ConvertAll(TermsOf[kernel], k => terms[k].Input) is var inputs)
                filters[kernel] = [.. chains.Select(chain => new ChainState(chain, inputs))];
            LastBreak = Math.Max(LastBreak, Measures[kernel].Breaks is [.., var last] ? last : 0);
        }
        channels = new int[terms.Length];
        lagged = Remember(term => !HasDensity(term), Radau.Nodes);

        // The blocks are twice as many as the pieces.
        spread = Remember(term => HasDensity(term) && filters[term.Kernel] is null, Radau.Nodes + 2 * Signal.BlockOrder);
        channelsOfKernel = Array.ConvertAll(TermsOf, same => Array.ConvertAll(same, k => channels[k]));
    }

    public Measure[] Measures { get; }

    /// <summary>For each kernel; null for a lag.</summary>
    public DensityIntegral?[] Convolutions { get; }

    /// <inheritdoc cref="Equations.TermsOfKernels"/>
    public int[][] TermsOf { get; }

    public History History { get; }

    /// <summary>The longest lag at which a kernel is not smooth.</summary>
    public double LastBreak { get; }

    /// <summary>How many numbers each step adds.</summary>
    public long NumbersPerStep { get; private set; }

    /// <summary>Takes in a step, with the inputs at its points.</summary>
    public void Append(double start, double end, ReadOnlySpan<double> inputs)
    {
        lagged.Append(end, inputs);
        spread.Append(end, inputs);
        for (int i = 0; i < peaks.Length; i++)
            peaks[i] = Math.Max(peaks[i], Radau.Size(inputs[(i * Radau.Points)..]));
        foreach (var chains in filters)
            foreach (var chain in chains ?? [])
                chain.Advance(end - start, inputs);
    }

    /// <summary>All that can still be felt at a time becomes own × itself + shared × the past of another run.</summary>
    public void Blend(double own, double shared, Past other, double time)
    {
        bool hasMovingLag = Array.Exists(terms, term => term.Kernel < 0);
        double reach = hasMovingLag ? time : Convolutions.Select(each => each?.Reach ?? 0).Append(LastBreak).Max();
        lagged.Blend(own, shared, other.lagged, time - reach);
        spread.Blend(own, shared, other.spread, time - reach);
        for (int kernel = 0; kernel < filters.Length; kernel++)
            for (int chain = 0; chain < filters[kernel]?.Length; chain++)
                filters[kernel]![chain].Blend(own, shared, other.filters[kernel]![chain]);
    }

    /// <summary>
    /// What all before a time contributes to each term of a density, an offset later. It holds until the next call.
    /// </summary>
    public ReadOnlySpan<Tally> Integrate(int kernel, double time, double offset)
    {
        var (convolution, same) = (Convolutions[kernel]!, TermsOf[kernel]);
        History.Integrate(kernel, time, offset, sums);
        if (filters[kernel] is not { } chains)
            convolution.Integrate(spread, channelsOfKernel[kernel], time, offset, convolution.Reach, sums);
        else
            foreach (var chain in chains)
                chain.AddAfter(offset, sums);
        for (int i = 0; i < same.Length && time <= 0; i++)
        {
            ref double peak = ref peaks[terms[same[i]].Input];
            peak = Math.Max(peak, sums[i].Size / (convolution.Mass + double.Epsilon));
        }
        return sums.AsSpan(0, same.Length);
    }

    /// <summary>The noise in such a sum. What passes beyond the reach of an endless tail drops out piece by piece.</summary>
    public double Noise(int k, Tally sum) =>
        1e-12 * sum.Size + Convolutions[terms[k].Kernel]!.DroppedMass * peaks[terms[k].Input];

    /// <summary>Whether the input of a term, and its slope, pass the end of a step with no jump that matters.</summary>
    public bool IsSmoothAt(int k, double time, StepAccuracy accuracy)
    {
        var signal = HasDensity(terms[k]) ? spread : lagged;
        int next = DenseOutput.StepAt(signal.Times, time);
        if (next == 0 || signal.Times[next] != time)
            return false;
        NodeValues left = signal[next - 1, channels[k]], right = signal[next, channels[k]];
        double before = time - signal.Times[next - 1], after = signal.Times[next + 1] - time;
        return Radau.Mismatch(left, before, right, after) <= accuracy.Allowance(right);
    }

    /// <summary>
    /// Finds a past time. At a jump, a small nudge says which side is meant. The search starts at a piece nearby.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PastTime Locate(double time, double nudge, int nearby)
    {
        if (time + nudge < 0 || lagged.Count == 0)
            return new(-1, Math.Min(time + nudge, -double.Epsilon), default, default);

        // The time of a point moves with the steps, so a walk from where it was is short.
        var times = CollectionsMarshal.AsSpan(lagged.Times);
        int piece = Math.Max(nearby, 0);
        while (piece + 2 < times.Length && times[piece + 1] <= time + nudge)
            piece++;
        while (piece > 0 && times[piece] > time + nudge)
            piece--;
        double width = times[piece + 1] - times[piece];
        var basis = Radau.Basis(Math.Clamp((time - times[piece]) / width, 0, 1), out var slopes);
        return new(piece, time, basis, 1 / width * slopes);
    }

    /// <summary>The input of a term with a lag at a past time, with its slope and noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Value, double Slope, double Noise) Recall(int k, in PastTime when, StepAccuracy accuracy)
    {
        if (when.Piece < 0)
            return RecallHistory(k, when.Time);
        var values = lagged[when.Piece, channels[k]];
        return (values.At(when.Basis), when.Slopes.Dot(values.Changes), accuracy.Allowance(values) / 2);
    }

    private (double Value, double Slope, double Noise) RecallHistory(int k, double t)
    {
        double value = History.Recall(k, t), back = Math.Max(1e-7 * -t, 1e-10);
        double slope = (value - History.Recall(k, t - back)) / back;
        double ahead = t + back < 0 ? (History.Recall(k, t + back) - value) / back : slope;

        // The gentler of the two differences is the one that spans no jump.
        slope = Math.Abs(ahead) < Math.Abs(slope) || !double.IsFinite(slope) ? ahead : slope;
        return (value, double.IsFinite(slope) ? slope : 0, StepAccuracy.Rounding * Math.Abs(value));
    }

    private bool HasDensity(MemoryTerm term) => term.Kernel >= 0 && Convolutions[term.Kernel] is not null;

    // A signal with one channel for each input of some terms, which keeps so many numbers for each step.
    private Signal Remember(Func<MemoryTerm, bool> belongs, int numbers)
    {
        var (inputs, counts) = (new List<int>(), new int[peaks.Length]);
        for (int k = 0; k < terms.Length; k++)
        {
            if (!belongs(terms[k]))
                continue;
            if (counts[terms[k].Input] == 0)
            {
                inputs.Add(terms[k].Input);
                counts[terms[k].Input] = inputs.Count;
            }
            channels[k] = counts[terms[k].Input] - 1;
        }
        NumbersPerStep += numbers * inputs.Count;
        return new(0, [.. inputs]);
    }
}

/// <summary>A time in a piece of the past, with the nodes' weights in a value and a slope. The history is piece −1.</summary>
internal readonly record struct PastTime(int Piece, double Time, NodeValues Basis, NodeValues Slopes);
