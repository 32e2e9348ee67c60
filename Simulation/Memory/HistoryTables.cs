namespace ContinuationKit;

/// <summary>
/// The histories that densities integrate and that are not constant, as piecewise polynomials, as far back as they are felt. A
/// table is filled when it is first read.
/// </summary>
internal sealed class HistoryTables(History history, Equations equations, DensityIntegral?[] convolutions)
{
    private const int MostPieces = 100_000;

    // So many terms may share a table. Each then has the pieces that any of them needs.
    private const int WidestTable = 64;

    // The pieces of all tables, counted for each term: with their blocks, about 2 GB.
    private const int MostPiecesInAll = 6_000_000;

    private readonly List<Table>?[] tablesOfKernel = new List<Table>?[convolutions.Length];
    private readonly Table?[] tableOfTerm = new Table?[equations.Memory.Length];
    private long piecesInAll;

    /// <summary>Whether a history was too rough to be resolved as far back as its kernel reaches.</summary>
    public bool IsUnresolved { get; private set; }

    /// <summary>Gives term k a place in a table, unless it has one.</summary>
    public void Keep(int k, bool mayShare)
    {
        if (tableOfTerm[k] is not null)
            return;
        int kernel = equations.Memory[k].Kernel;
        double depth = Depth(k, convolutions[kernel]!);
        var all = tablesOfKernel[kernel] ??= [];
        bool hasRoom = all is [.., { IsShared: true, Signal: null, Places.Count: < WidestTable } last] && last.Depth == depth;
        if (!(mayShare && hasRoom))
            all.Add(new(kernel, depth, mayShare));
        all[^1].Places.Add(PlaceOf(k));
        tableOfTerm[k] = all[^1];
    }

    /// <summary>Sets the sum of each term of a kernel that is kept here, at the time time + offset.</summary>
    public void Integrate(int kernel, double time, double offset, Span<Tally> sums)
    {
        Span<Tally> parts = stackalloc Tally[WidestTable];
        for (int number = 0; number < tablesOfKernel[kernel]?.Count; number++)
        {
            var table = tablesOfKernel[kernel]![number];
            parts.Clear();
            Integrate(table, 0, table.Places.Count, time, offset, parts);
            for (int channel = 0; channel < table.Places.Count; channel++)
                sums[table.Places[channel]] = parts[channel];
        }
    }

    /// <summary>The value at a time t ≤ 0 of a term that is kept here.</summary>
    public double Integral(int k, double t)
    {
        var table = tableOfTerm[k]!;
        Span<Tally> sum = [default];
        Integrate(table, table.Places.IndexOf(PlaceOf(k)), 1, t, 0, sum);
        return sum[0].Value;
    }

    private int PlaceOf(int k) => Array.BinarySearch(equations.TermsOfKernels[equations.Memory[k].Kernel], k);

    private void Integrate(Table table, int firstChannel, int count, double time, double offset, Span<Tally> sums)
    {
        // A term inside another is asked for at ever earlier times, so its table is made longer than it need be yet.
        const double Spare = 1.5;

        if (time >= table.Depth)
            return;
        double needed = table.Depth - Math.Min(time, 0);
        if (table.Signal is null || table.Signal.Times[0] > -needed)
            table.Signal = Tabulate(table, time < 0 ? Spare * needed : needed);
        Span<int> channels = stackalloc int[count];
        for (int i = 0; i < count; i++)
            channels[i] = firstChannel + i;
        convolutions[table.Kernel]!.Integrate(table.Signal, channels, time, offset, table.Depth, sums);
    }

    // A history that grows into the past, as that of an age density does, is felt from beyond the kernel's own reach.
    private double Depth(int k, DensityIntegral convolution)
    {
        // The depth grows by the first factor at a time, up to the second in all.
        const double Deeper = 1.25, Deepest = 1e3;

        // The share of the last stretch in the integral: at which it has faded, is in doubt, and is taken to diverge.
        const double Faded = 1e-12, Doubtful = 1e-8, Divergent = 1e-3;

        double Felt(double from, double to) => (to - from) * Signal.Rule.Nodes.Max(xi =>
        {
            double s = from + (to - from) * (1 + xi) / 2, density = convolution.Measure.Density(s);
            return density == 0 ? 0 : Math.Abs(density * history.Recall(k, -s));
        });

        double depth = convolution.Reach, total = Felt(0, depth / 16) + Felt(depth / 16, depth), last = 0;
        for (; depth < Deepest * convolution.Reach; depth *= Deeper)
        {
            double beyond = Felt(depth, Deeper * depth);
            if (beyond == 0 || !double.IsFinite(beyond))
                break;
            total += last = beyond;
            if (last <= Faded * total)
                return depth;
        }
        bool isEndless = convolution.Measure.Abscissa > double.NegativeInfinity;
        if (isEndless && last > Divergent * total)
            throw new InputException(equations.Memory[k].Place,
                "the history grows into the past as fast as the kernel decays, so this integral has no value.");
        IsUnresolved |= isEndless && last > Doubtful * total;
        return depth;
    }

    private Signal Tabulate(Table table, double depth)
    {
        // The body of the kernel holds all but this share of its mass. It is sampled at so many lags, and first cut in so many
        // pieces. Further back each piece ends at the last part of its lag.
        const double Tail = 1e-3, Samples = 16, BodyPieces = 32, Nearer = 0.75;

        // A piece will do if its error is this part of its values, if it is as short as the second part of its lag, or if it
        // changes the integral by the third part of the values in the body.
        const double Accurate = 1e-11, Shortest = 1e-14, Unfelt = 1e-15;

        var convolution = convolutions[table.Kernel]!;
        int[] own = [.. table.Places.Select(place => equations.TermsOfKernels[table.Kernel][place])];
        var signal = new Signal(-depth, [.. Enumerable.Range(0, own.Length)]);
        double[] values = new double[own.Length * Radau.Points], recent = new double[own.Length];
        double body = convolution.Measure.Reach(0, Tail);
        for (int channel = 0; channel < own.Length; channel++)
            for (int i = 0; i < Samples; i++)
                recent[channel] = Math.Max(recent[channel], Math.Abs(history.Recall(own[channel], -body * (i + 0.5) / Samples)));
        for (double from = -depth; from < 0; from = signal.Times[^1])
            Fit(from, from < -body ? Nearer * from : Math.Min(from + body / BodyPieces, 0));
        piecesInAll += (signal.Count - (table.Signal?.Count ?? 0)) * own.Length;
        return piecesInAll <= MostPiecesInAll ? signal : throw new InputException(
            "the histories under the kernels pass the limit of 2 GB. Give so many states a constant history, or use delays.");

        bool IsResolved(int channel, double from, double to)
        {
            var samples = values.AsSpan(channel * Radau.Points, Radau.Points);
            for (int j = 0; j < samples.Length; j++)
                samples[j] = history.Recall(own[channel], Math.Min(from + (to - from) * Radau.Theta[j], -double.Epsilon));
            double error = TimeStep.Misfit(samples);
            if (!(error > Accurate * Radau.Size(samples) && to - from > Shortest * (body - to)))
                return true;

            // Far back, and next to a jump, an error counts only by the mass that it meets.
            double share = (to - from) * (-to > body ? Math.Abs(convolution.Measure.Density(-to)) / convolution.Mass : 1 / body);
            return !(error * share > Unfelt * recent[channel]);
        }

        void Fit(double from, double to)
        {
            bool resolved = true, isFull = signal.Count > MostPieces;
            for (int channel = 0; channel < own.Length && (resolved || isFull); channel++)
                resolved &= IsResolved(channel, from, to);
            if (resolved || isFull)
            {
                IsUnresolved |= !resolved;
                signal.Append(to, values);
                return;
            }
            Fit(from, (from + to) / 2);
            Fit((from + to) / 2, to);
        }
    }

    /// <summary>The histories of some terms of one kernel.</summary>
    private sealed record Table(int Kernel, double Depth, bool IsShared)
    {
        /// <summary>For each channel, the place of its term among those of the kernel.</summary>
        public List<int> Places { get; } = [];

        public Signal? Signal { get; set; }
    }
}
