namespace ContinuationKit;

/// <summary>
/// The remembered functions before t = 0: those of an earlier solution, or else of the model's history. There a memory term
/// inside another is what the history makes it.
/// </summary>
internal sealed class History
{
    private const int MostPieces = 100_000;

    // So many terms may share a table. Each then has the pieces that any of them needs.
    private const int WidestTable = 64;

    // The pieces of all tables, counted for each term: with their blocks, about 2 GB.
    private const int MostPiecesInAll = 6_000_000;

    private readonly Equations equations;
    private readonly double[] p;
    private readonly Measure[] measures;
    private readonly DensityIntegral?[] convolutions;
    private readonly Formula[] inputs, lags;
    private readonly double[] z;
    private readonly InheritedPast? inherited;

    // The tables of each kernel, and that of each term whose history is not constant. They are made when first needed.
    private readonly List<Table>?[] tablesOfKernel;
    private readonly Table?[] tables;
    private long piecesInAll;

    public History(Equations equations, double[] p, Measure[] measures, DensityIntegral?[] convolutions, InheritedPast? inherited)
    {
        this.inherited = inherited;
        (this.equations, this.p, this.measures, this.convolutions) = (equations, p, measures, convolutions);
        inputs = Before(equations.Inputs);
        lags = Before(equations.MovingLags);
        (tables, z) = (new Table?[equations.Memory.Length], new double[equations.Memory.Length]);
        tablesOfKernel = new List<Table>?[measures.Length];
    }

    /// <summary>Whether a history was too rough to be resolved as far back as its kernel reaches.</summary>
    public bool IsUnresolved { get => field || inherited?.IsUnresolved == true; private set; }

    public bool IsInherited => inherited is not null;

    /// <inheritdoc cref="InheritedPast.Impulses"/>
    public IReadOnlyList<PastImpulse> Impulses => inherited?.Impulses ?? [];

    /// <summary>The input of term k at a time t ≤ 0.</summary>
    public double Recall(int k, double t) => inherited?.Input(k, t) ?? Evaluate(inputs[equations.Memory[k].Input], t);

    /// <summary>What the history contributes to each term of a density, at the time time + offset.</summary>
    public void Integrate(int kernel, double time, double offset, Span<Tally> sums)
    {
        int[] same = equations.TermsOfKernels[kernel];
        for (int i = 0; i < same.Length; i++)
            if (inherited?.IsConstant(same[i]) ?? IsConstant(inputs[equations.Memory[same[i]].Input]))
                sums[i] = Tally.Of(Recall(same[i], 0) * convolutions[kernel]!.MassBeyond(time + offset));
            else
                tables[same[i]] ??= TableFor(same[i], i);
        Span<Tally> parts = stackalloc Tally[WidestTable];
        for (int number = 0; number < tablesOfKernel[kernel]?.Count; number++)
        {
            var table = tablesOfKernel[kernel]![number];
            parts.Clear();
            Integrate(table, 0, table.Places.Count, time, offset, parts);
            for (int channel = 0; channel < table.Places.Count; channel++)
                sums[table.Places[channel]] = parts[channel];
        }

        // A step may end on a jump of the density, and sees its own side of that.
        for (int n = 0; n < Impulses.Count; n++)
            if (Impulses[n] is var (term, at, mass) && equations.Memory[term].Kernel == kernel)
                sums[Array.BinarySearch(same, term)] += Tally.Of(mass * measures[kernel].Density(
                    (time + offset - at) * (offset == 0 ? 1 + StepAccuracy.SameTime : 1 - StepAccuracy.SameTime)));
    }

    /// <summary>The times in [−depth, 0), rising, at which the history has a kink or a jump.</summary>
    public List<double> Corners(double depth) =>
        [.. (inherited?.Corners(depth) ?? CornersOfFormulas(depth)).Where(t => t <= -1e-14 * depth).Distinct().Order()];

    private List<double> CornersOfFormulas(double depth)
    {
        const int samples = 2048;
        var corners = new List<double>();
        foreach (var function in Graph.SwitchingFunctions(inputs.Select(input => input.Expr), Uses.Time))
        {
            if (function.Holds(Uses.Memory))
                continue;
            var tape = new Tape([function]);
            bool IsPositive(double t) => tape.Evaluate([], [], p, t)[0] > 0;
            for (int i = samples; i > 0; i--)
            {
                double from = -depth * i / samples, to = -depth * (i - 1) / samples;
                bool before = IsPositive(from);
                if (before != IsPositive(to))
                    corners.Add(Bisection.First(t => IsPositive(t) != before, from, to));
            }
        }
        return corners;
    }

    private Formula[] Before(VectorFunction function) => Array.ConvertAll(
        Graph.Rewrite(function.Components, node => node.Op != Op.State ? node : equations.Unknowns[node.Index] switch
        {
            { Copies: >= 0 and var k } => Expr.Symbol(Op.Memory, "z", k),
            { State: var state } => state.History ?? state.InitialValue,
        }),
        expr => new Formula(expr));

    private bool IsConstant(Formula formula) =>
        formula.IsConstant ??= !formula.Expr.Holds(Uses.Time) && IsConstant(formula.Terms);

    private bool IsConstant(int[] terms) => Array.TrueForAll(terms, k => IsConstant(inputs[equations.Memory[k].Input]));

    private double Evaluate(Formula formula, double t)
    {
        if (formula.Constant is { } known)
            return known;

        // An inner term uses z too, so all are found before any is put there.
        double[] terms = formula.Terms.Length == 0 ? [] : new double[formula.Terms.Length];
        for (int i = 0; i < terms.Length; i++)
            terms[i] = Term(formula.Terms[i], t);
        for (int i = 0; i < terms.Length; i++)
            z[formula.Terms[i]] = terms[i];
        Span<double> value = stackalloc double[1];
        formula.Tape.Evaluate([], z, p, t, value);
        if (IsConstant(formula))
            formula.Constant = value[0];
        return value[0];
    }

    private double Term(int k, double t)
    {
        var (input, kernel, lag, _) = equations.Memory[k];
        if (kernel < 0)
            return Recall(k, Math.Min(t - Evaluate(lags[lag], t), 0));
        if (IsConstant(inputs[input]))
            return measures[kernel].Transform(0).Real * Recall(k, t);
        if (measures[kernel].Atom is var (tau, weight))
            return weight * Recall(k, t - tau);
        int place = Array.BinarySearch(equations.TermsOfKernels[kernel], k);
        var table = tables[k] ??= TableFor(k, place);
        Span<Tally> sum = [default];
        Integrate(table, table.Places.IndexOf(place), 1, t, 0, sum);
        return sum[0].Value;
    }

    // A term that holds others has a table to itself, since theirs are read while it is made.
    private Table TableFor(int k, int place)
    {
        var (input, kernel, _, _) = equations.Memory[k];
        double depth = Depth(k, convolutions[kernel]!);
        bool isShared = IsInherited || inputs[input].Terms.Length == 0;
        var all = tablesOfKernel[kernel] ??= [];
        if (!(isShared && all is [.., { IsShared: true, Signal: null, Places.Count: < WidestTable } last] && last.Depth == depth))
            all.Add(new(kernel, depth, isShared));
        all[^1].Places.Add(place);
        return all[^1];
    }

    private void Integrate(Table table, int firstChannel, int count, double time, double offset, Span<Tally> sums)
    {
        if (time >= table.Depth)
            return;
        double needed = table.Depth - Math.Min(time, 0);
        if (table.Signal is null || table.Signal.Times[0] > -needed)
            table.Signal = Tabulate(table, time < 0 ? 1.5 * needed : needed);
        Span<int> channels = stackalloc int[count];
        for (int i = 0; i < count; i++)
            channels[i] = firstChannel + i;
        convolutions[table.Kernel]!.Integrate(table.Signal, channels, time, offset, table.Depth, sums);
    }

    // A history that grows into the past, as that of an age density does, is felt from beyond the kernel's own reach.
    private double Depth(int k, DensityIntegral convolution)
    {
        double Felt(double from, double to) => (to - from) * Signal.Rule.Nodes.Max(xi =>
        {
            double s = from + (to - from) * (1 + xi) / 2, density = convolution.Measure.Density(s);
            return density == 0 ? 0 : Math.Abs(density * Recall(k, -s));
        });

        double depth = convolution.Reach, total = Felt(0, depth / 16) + Felt(depth / 16, depth), last = 0;
        for (; depth < 1e3 * convolution.Reach; depth *= 1.25)
        {
            double beyond = Felt(depth, 1.25 * depth);
            if (beyond == 0 || !double.IsFinite(beyond))
                break;
            total += last = beyond;
            if (last <= 1e-12 * total)
                return depth;
        }
        if (last > 1e-3 * total && convolution.Measure.Abscissa > double.NegativeInfinity)
            throw new InputException(equations.Memory[k].Place,
                "the history grows into the past as fast as the kernel decays, so this integral has no value.");
        IsUnresolved |= last > 1e-8 * total && convolution.Measure.Abscissa > double.NegativeInfinity;
        return depth;
    }

    private Signal Tabulate(Table table, double depth)
    {
        var convolution = convolutions[table.Kernel]!;
        int[] own = [.. table.Places.Select(place => equations.TermsOfKernels[table.Kernel][place])];
        var signal = new Signal(-depth, [.. Enumerable.Range(0, own.Length)]);
        double[] values = new double[own.Length * Radau.Points], recent = new double[own.Length];
        double body = convolution.Measure.Reach(0, 1e-3);
        for (int channel = 0; channel < own.Length; channel++)
            for (int i = 0; i < 16; i++)
                recent[channel] = Math.Max(recent[channel], Math.Abs(Recall(own[channel], -body * (i + 0.5) / 16)));
        for (double from = -depth; from < 0; from = signal.Times[^1])
            Fit(from, from < -body ? 0.75 * from : Math.Min(from + body / 32, 0));
        piecesInAll += (signal.Count - (table.Signal?.Count ?? 0)) * own.Length;
        return piecesInAll <= MostPiecesInAll ? signal : throw new InputException(
            "the histories under the kernels pass the limit of 2 GB. Give so many states a constant history, or use delays.");

        bool IsResolved(int channel, double from, double to)
        {
            var samples = values.AsSpan(channel * Radau.Points, Radau.Points);
            for (int j = 0; j < samples.Length; j++)
                samples[j] = Recall(own[channel], Math.Min(from + (to - from) * Radau.Theta[j], -double.Epsilon));
            double error = TimeStep.Misfit(samples);
            if (!(error > 1e-11 * Radau.Size(samples) && to - from > 1e-14 * (body - to)))
                return true;

            // Far back, and next to a jump, an error counts only by the mass that it meets.
            double share = (to - from) * (-to > body ? Math.Abs(convolution.Measure.Density(-to)) / convolution.Mass : 1 / body);
            return !(error * share > 1e-15 * recent[channel]);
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

    /// <summary>The histories of some terms of one kernel, as far back as they are felt.</summary>
    private sealed record Table(int Kernel, double Depth, bool IsShared)
    {
        /// <summary>For each channel, the place of its term among those of the kernel.</summary>
        public List<int> Places { get; } = [];

        public Signal? Signal { get; set; }
    }

    /// <summary>A function of t and of memory terms.</summary>
    private sealed class Formula(Expr expr)
    {
        public Expr Expr => expr;

        public Tape Tape => field ??= new([expr]);

        public int[] Terms { get; } = expr.Holds(Uses.Memory)
            ? [.. Graph.PostOrder([expr]).Where(node => node.Op == Op.Memory).Select(node => node.Index)]
            : [];

        public bool? IsConstant { get; set; }

        public double? Constant { get; set; } = expr.IsConstant ? expr.Value : null;
    }
}
