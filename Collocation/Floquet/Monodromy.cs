using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// The map over one period of a model with remote memory. Its state is the past of each input that remote terms read, then the
/// periods of each distant past, then the carry. Each part of the past is weighted by how much can still be read of it, so that
/// an exponential tail, however long, gives a map of modest norm.
/// </summary>
internal sealed class Monodromy
{
    // The past counts in full while its weight is within this factor of the largest.
    private const double FullWeight = 30;

    // The memory of a neutral equation lasts until its essential spectrum has lost so many e-folds.
    private const double EssentialFolds = 2;

    // Floors that keep a weight a divisor, and an importance one whose square is still a normal number.
    private const double LeastWeight = 1e-300, LeastImportance = 1e-150;

    private readonly MeshMarch march;
    private readonly int past, intervals;
    private readonly List<int> lines = [];
    private readonly List<Tail> tails = [];
    private readonly double[] importance;
    private readonly Octet[] u, earlier, integrals;

    // A term's distant past: the importance of each period, and room for its projection. The latest is first.
    private sealed record Tail(int Term, int Line, DistantPast Distant, double[] Importance, Octet[] Periods);

    public Monodromy(MeshMarch march, double decay)
    {
        Decay = decay;
        (this.march, past, intervals, importance) = (march, march.Past, march.Mesh.Intervals, new double[march.Past]);
        u = new Octet[march.Variation.Scales.Length];
        (earlier, integrals) = (new Octet[march.Terms.Length], new Octet[march.Terms.Length]);

        // Many terms of a large system share one stencil.
        var (seen, weighed, largest) = (new HashSet<int>(), default(Stencil), 0.0);
        for (int k = 0; k < march.Terms.Length; k++)
        {
            if (march.Terms[k] is not { Stencil: { } stencil, Line: var line })
                continue;
            if (seen.Add(line))
                lines.Add(line);
            if (stencil != weighed)
            {
                (weighed, largest) = (stencil, Math.Max(Octet.Largest(Octet.In(stencil.Weights)), LeastWeight));
                AddWeights(stencil, largest);
            }
            if (stencil.Distant is not { } distant)
                continue;
            double[] weights =
                Vectors.Tabulate(distant.Periods, m => distant.Weight(distant.Periods - m) / (largest * intervals));
            Accumulate(weights);
            Array.Reverse(weights);
            tails.Add(new(k, line, distant, weights, new Octet[weights.Length]));
            Size += weights.Length * Order;
        }
        Accumulate(importance);
        Size += lines.Count * past * Order + march.Carry;
    }

    public int Size { get; }

    /// <summary>See <see cref="EssentialSpectrum.Decay"/>. ∞ unless the equations are neutral.</summary>
    public double Decay { get; }

    /// <summary>About how many periods back the past has weight.</summary>
    public double Periods => tails.Aggregate(
        Math.Max(Vectors.Sum(importance) / intervals, EssentialFolds / Decay),
        (most, tail) => Math.Max(most, Vectors.Sum(tail.Importance)));

    /// <summary>The state of the trivial solution.</summary>
    public double[] Flow()
    {
        double[] velocity = march.Variation.At.InputVelocity(), state = new double[Size];
        march.Flow(velocity, state.AsSpan(Size - march.Carry));
        for (int line = 0; line < march.Lines.Length; line++)
        {
            int input = march.Inputs[line];
            var period = Octet.In(march.Mesh.Part(velocity, input));
            for (int l = -past; l < intervals; l++)
                march.Lines[line][past + l] = 1 / march.Variation.InputScales[input] * period[(l + past * intervals) % intervals];
        }
        foreach (var tail in tails)
            Array.Fill(tail.Periods, tail.Distant.Project(march.Lines[tail.Line].AsSpan(past)));
        Store(Octet.Of(state));
        return state;
    }

    /// <summary>The image may be the state itself.</summary>
    public void Apply(ReadOnlySpan<double> state, Span<double> image)
    {
        var carry = image.Slice(Size - march.Carry, march.Carry);
        state.Slice(Size - march.Carry, march.Carry).CopyTo(carry);
        Load(Octet.In(state));
        foreach (var tail in tails)
            integrals[tail.Term] = tail.Distant.Integral(tail.Periods);
        for (int l = 0; l < intervals; l++)
        {
            foreach (var tail in tails)
                earlier[tail.Term] = tail.Distant.On(l, integrals[tail.Term]);
            for (int i = 0; i < u.Length; i++)
                u[i] = default;
            march.Advance(l, -past, earlier, carry, u);
        }
        Store(Octet.Of(image));
    }

    // Each weight, from the oldest on, becomes the importance that it or an older one gives.
    private static void Accumulate(double[] weights)
    {
        double running = LeastImportance;
        for (int j = 0; j < weights.Length; j++)
            weights[j] = running = Math.Max(running, Math.Min(1, FullWeight * weights[j]));
    }

    private void Load(ReadOnlySpan<Octet> state)
    {
        int place = 0;
        foreach (int line in lines)
            for (int l = 0; l < past; l++)
                march.Lines[line][l] = 1 / importance[l] * state[place++];
        foreach (var (_, _, _, weights, periods) in tails)
            for (int m = 0; m < periods.Length; m++)
                periods[m] = 1 / weights[m] * state[place++];
    }

    // The past as it is at the end of the period.
    private void Store(Span<Octet> state)
    {
        int place = 0;
        foreach (int line in lines)
            for (int l = 0; l < past; l++)
                state[place++] = importance[l] * march.Lines[line][intervals + l];
        foreach (var (_, line, distant, weights, periods) in tails)
            for (int m = 0; m < periods.Length; m++)
                state[place++] = weights[m] * (m == 0 ? distant.Project(march.Lines[line].AsSpan(past)) : periods[m - 1]);
    }

    // For each interval of the past, the largest weight that any term gives to it, relative to that term's largest.
    private void AddWeights(Stencil stencil, double largest)
    {
        for (int point = 0; point < stencil.Starts.Length; point++)
        {
            var row = Octet.In(stencil.Row(point));
            for (int k = 0, l = past + stencil.Starts[point] / Order; k < row.Length && l < past; k++, l++)
                if (importance[l] * FullWeight < 1)
                    importance[l] = Math.Max(importance[l], Octet.Largest(row.Slice(k, 1)) / largest);
        }
    }
}
