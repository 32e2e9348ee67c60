namespace ContinuationKit;

/// <summary>
/// What the memory terms of a simulation recall of the solution from which it starts. Each input is what it was then, under the
/// parameter values of that time. For one thread.
/// </summary>
internal sealed class InheritedPast
{
    // Under a heavy tail an orbit has too many periods to tabulate. Where the kernel hardly changes in one of them it sees only
    // the mean, so the orbit fades into that: from so many periods back, and from so many times as far as the kernel's body
    // reaches, to twice that far. It is done if it saves the last factor.
    private const double LeastPeriods = 64, BodyLengths = 2, TailShare = 1e-3, Saving = 8;

    // Switches are looked for at so many times of the stretch that the lags reach.
    private const int SwitchSamples = 2048;

    private readonly EarlierSolution source;
    private readonly Equations earlier;
    private readonly double now;
    private readonly double[] p, x;
    private readonly Reader?[] readers;
    private readonly Tape?[] hazards;
    private readonly double[] fadesFrom;
    private readonly double[]? masses;

    public InheritedPast(SimulationStart start, DensityIntegral?[] convolutions)
    {
        (source, now, p) = (start.Source, start.Time, start.Model.P);
        earlier = source.Solved.Equations;
        (x, readers) = (new double[earlier.Size], new Reader?[earlier.Inputs.Count]);
        hazards = Array.ConvertAll(earlier.Kernels, kernel =>
            kernel is CohortKernel { Hazard: { } hazard } && hazard.Differs(source.Model.P, p) ? new Tape([hazard]) : null);
        (fadesFrom, masses) = (Array.ConvertAll(convolutions, FadesFrom), start.Impulses()?.Masses);
    }

    private History? Before => field ??= source.ReadHistory();

    public bool IsUnresolved => Before?.IsUnresolved == true;

    /// <summary>The impulses that the inputs have had, this start's own among them.</summary>
    public IReadOnlyList<PastImpulse> Impulses => field ??=
    [
        .. (Before?.Impulses ?? []).Select(old => new PastImpulse(old.Term, old.Time - now,
            old.Mass * (HazardOf(old.Term) is { } hazard ? SurvivalRatio(hazard, now - old.Time) : 1))),
        .. (masses ?? []).Select((mass, k) => new PastImpulse(k, 0, mass)).Where(impulse => impulse.Mass != 0),
    ];

    public bool IsConstant(int k) => source.Period == 0 && HazardOf(k) is null && !InputOf(k).Holds(Uses.Time);

    /// <summary>The input of term k at a time t ≤ 0.</summary>
    public double Input(int k, double t)
    {
        // A time just before 0 must not be rounded onto it, where the source may jump.
        double time = t < 0 ? Math.Min(now + t, Math.BitDecrement(now)) : now;
        double value = time < 0 && Before is { } history ? history.Recall(k, time) : Faded(k, time, -t);
        return value == 0 || HazardOf(k) is not { } hazard ? value : value * SurvivalRatio(hazard, -t);
    }

    /// <summary>The times in [−depth, 0), in any order, at which an input may have a kink or a jump.</summary>
    public IEnumerable<double> Corners(double depth)
    {
        if (depth == 0 || source.Period == 0)
            return [];
        double from = Before is null ? now - depth : Math.Max(now - depth, 0);
        IEnumerable<double> older = Before is { } history && now <= depth ? [.. history.Corners(depth - now), 0] : [];
        return older.Concat(source.Corners(from, now)).Concat(Switches(from)).Select(time => time - now);
    }

    // A population remembers its births, and its kernel holds the survival. If that changes now, those who are alive stay so:
    // their births count as many as would leave them under the new survival.
    private double SurvivalRatio(Tape hazard, double age)
    {
        double before = hazard.Evaluate([], [], source.Model.P, age)[0], after = hazard.Evaluate([], [], p, age)[0];
        return double.IsFinite(before) && double.IsFinite(after) ? Math.Exp(Math.Min(after - before, Hazard.LargestLog)) : 0;
    }

    private double FadesFrom(DensityIntegral? convolution)
    {
        if (convolution is null || source.Period is not (> 0 and var period))
            return double.PositiveInfinity;
        double body = Math.Max(convolution.Measure.Reach(0, TailShare), convolution.Measure.Breaks is [.., var last] ? last : 0);
        double from = Math.Max(LeastPeriods * period, BodyLengths * body);
        return convolution.Reach > Saving * from ? from : double.PositiveInfinity;
    }

    private double Faded(int k, double time, double lag)
    {
        var (input, kernel, _, _) = earlier.Memory[k];
        var reader = readers[input] ??= new(InputOf(k));
        double way = kernel < 0 ? 0 : lag / fadesFrom[kernel] - 1;
        if (way <= 0)
            return Read(reader, time);
        reader.Mean ??= source.MeanRule.Sum(node => node.Weight * Read(reader, node.Time));

        // A step from 1 to 0 with all derivatives 0 at both ends.
        double share = way >= 1 ? 0 : 1 / (1 + Math.Exp(2 / (1 - way) - 2 / way));
        return share == 0 ? reader.Mean.Value : share * Read(reader, time) + (1 - share) * reader.Mean.Value;
    }

    private double Read(Reader reader, double time)
    {
        foreach (int i in reader.Unknowns)
            x[i] = source.Unknown(i, time);
        Span<double> value = stackalloc double[1];
        reader.Tape.Evaluate(x, [], source.Model.P, time, value);
        return value[0];
    }

    private IEnumerable<double> Switches(double from)
    {
        if (earlier.SwitchingFunctions.Length == 0 || from == now)
            yield break;
        double[] Sides(double time)
        {
            var (unknowns, terms) = source.At(time);
            return earlier.Switches.Evaluate(unknowns, terms, source.Model.P, time);
        }

        var (left, before) = (from, Sides(from));
        for (int sample = 1; sample <= SwitchSamples; sample++)
        {
            double right = from + (now - from) * sample / SwitchSamples;
            double[] after = Sides(right);
            foreach (int s in Enumerable.Range(0, after.Length).Where(s => before[s] > 0 != after[s] > 0))
                yield return Bisection.First(time => Sides(time)[s] > 0 == after[s] > 0, left, right);
            (left, before) = (right, after);
        }
    }

    private Expr InputOf(int k) => earlier.Inputs.Components[earlier.Memory[k].Input];

    private Tape? HazardOf(int k) => earlier.Memory[k].Kernel is >= 0 and var kernel ? hazards[kernel] : null;

    /// <summary>One input, with the few unknowns that it reads.</summary>
    private sealed class Reader(Expr input)
    {
        public Tape Tape { get; } = new([input]);

        public int[] Unknowns { get; } =
            [.. Graph.PostOrder([input]).Where(node => node.Op == Op.State).Select(node => node.Index)];

        public double? Mean { get; set; }
    }
}

/// <summary>A mass that the input of a memory term had at one instant.</summary>
internal sealed record PastImpulse(int Term, double Time, double Mass);
