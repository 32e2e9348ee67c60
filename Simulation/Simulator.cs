namespace ContinuationKit;

/// <summary>
/// Reaches a tolerance on the whole time span. Errors add up and are amplified, which no single step can see, so the result
/// is set against a run with other steps, and against one with other ages, and is refined until they agree.
/// </summary>
internal sealed class Simulator(SimulationStart? start, double until, SimulationOptions options)
{
    // Successive runs differ by this factor in their local tolerance, and the finer is taken to be Gain times better.
    private const double Refinement = 100, Gain = 30, Finest = 1e-13;
    public const int MostAgeRefinements = 3;

    // Two runs that differ by this share of a state's scale have parted ways.
    private const double Parted = 0.1;

    // A run of so many steps takes about a second, and is worth making on a suspicion.
    private const int CheapSteps = 20_000;

    private readonly List<Doubt> doubts = [.. start?.Doubts ?? []];

    // The steps of the first run, for checkpoints, and how many of them have been saved. They are locked while they grow.
    private readonly List<double> firstTimes = [0];
    private readonly List<double[]> firstValues = [];
    private int passes, savedSteps;

    private double LargestGap => Gain * options.Tolerance;

    /// <summary>From a start, or else from the model's own history and initial values.</summary>
    public static Trajectory Simulate(Model model, SimulationStart? start, double until, SimulationOptions? options)
    {
        options ??= new();
        if (!(until >= 0 && double.IsFinite(until)))
            throw new InputException($"a simulation runs from t = 0 to a finite later time, not to {until.Show()}.");
        if (!(options.Tolerance is >= 1e-12 and <= 0.1))
            throw new InputException(
                $"the tolerance of a simulation must lie between 1e-12 and 0.1, not at {options.Tolerance.Show()}.");
        if (options.MaxSteps < 1)
            throw new InputException("MaxSteps must be at least 1.");
        return model.IsMap
            ? MapSimulator.Simulate(model, start, until, options)
            : new Simulator(start, until, options).Simulate(model);
    }

    private Trajectory Simulate(Model model)
    {
        using var checkpoints = options.Checkpoint is { } save
            ? new Checkpoints(() => Save(model, save), options.CheckpointInterval)
            : null;
        var best = Run(model.AsWritten, new(Math.Clamp(options.Tolerance / Refinement, Finest, 1e-6)), (0, 0.6));
        if (best.IsComplete && best.Integrator.Scale.IsTooLoose)
            best = Run(model.AsWritten, best.Next) is { IsComplete: true } again ? again : best;
        best = Foresee(best);
        if (best.IsComplete)
            best = RefineSteps(RefineAges(best));
        else
            CheckEarlyEnd(best);

        CheckStages(best.Model.Later(start?.Clock ?? 0), best.Integrator.Output);
        if (best.Integrator.Growth.BlindFrom is { } blind)
            doubts.Add(TimeDoubts.UncountedRoots(blind));
        if (best.Integrator.SlidesFrom is { } time)
            doubts.Add(TimeDoubts.Slide(time));
        if (best.Integrator.Past.History.IsUnresolved)
            doubts.Add(TimeDoubts.UnresolvedHistory());
        return Result(model, best.Integrator.Output.Copy(), best.Halt, doubts);
    }

    private Trajectory Result(Model model, DenseOutput output, Halt halt, IReadOnlyList<Doubt> all) =>
        new(model, output, halt.End, halt.Message, all)
        {
            Tolerance = options.Tolerance,
            Start = start,
            Clock = start?.Clock ?? 0,
        };

    private void Save(Model model, Action<Trajectory> save)
    {
        DenseOutput output;
        lock (firstValues)
            output = new DenseOutput(firstTimes, firstValues).Copy();
        if (output.Values.Count == savedSteps)
            return;
        var halt = Halt.Saved(output.Times[^1]);
        var doubt = TimeDoubts.EarlyEnd(halt, output.Times[^1]);
        save(Result(model, output, halt, [doubt]));
        savedSteps = output.Values.Count;
    }

    // A root may have been found late, and long steps may have wiped out its mode while it still decayed. So the run is made
    // again, with steps that resolve it beforehand, as far as that is cheap.
    private Pass Foresee(Pass first)
    {
        var onsets = first.Integrator.Growth.Onsets;
        if (first.Halt.End == SimulationEnd.Cancelled || !onsets.Any(onset => onset.FollowsLongerSteps))
            return first;
        double steps = onsets.Select((onset, k) => (onset.Time - (k > 0 ? onsets[k - 1].Time : 0)) / onset.Step).Sum();
        bool isCheap = steps <= Math.Min(Math.Max(CheapSteps, first.Integrator.Steps), StepLimit(first.Integrator) / 2);
        return Run(first.Model, first.Plan with { Foreseen = onsets, ResolvesAhead = isCheap });
    }

    private Pass RefineAges(Pass best)
    {
        double gap = double.NaN;
        for (int round = 0; best.Model.Refined() is { } model; round++)
        {
            var finer = round < MostAgeRefinements ? Run(model, best.Plan with { Scale = null }) : null;
            if (finer is not { IsComplete: true })
            {
                doubts.Add(round == 0 ? TimeDoubts.UncheckedAges(finer!.Halt, finer.End) : TimeDoubts.UnresolvedAges(gap));
                break;
            }
            (gap, best) = (RunGap.OfVariables(finer, best), finer);
            if (gap <= options.Tolerance)
                break;
        }
        return best;
    }

    private void CheckStages(Model model, DenseOutput output)
    {
        foreach (double time in model.Equations.Lives is [] ? [] : output.Times)
            if (output.Split(model, time) is var (x, z) && StageCheck.Fault(model, x, z, time) is { } fault)
            {
                doubts.Add(TimeDoubts.BrokenStages(time, fault));
                return;
            }
    }

    private Pass RefineSteps(Pass best)
    {
        var other = Check(best, (0.6, 1));
        for (bool isFirst = true; other.Halt.End != SimulationEnd.Cancelled; isFirst = false)
        {
            var gap = RunGap.OfUnknowns(best, other, LargestGap);
            if (gap.Since >= until)
                return best;

            // A wide gap may be the coarser run's own mistake, which is worth one more run if that is cheap.
            double local = best.Plan.Tolerance;
            var departure = Departure(best, gap);
            bool mayBeMistake = isFirst && departure is null && best.Integrator.Steps < CheapSteps;
            bool mayHelp = local > 1.5 * Finest && (gap.Largest * Finest / local < LargestGap || mayBeMistake);

            // Where rounding may be the cause, the finer run is shaken off any unstable state, and needs a check of its own.
            bool mayBeRounding = gap.Largest > Parted || best.MeetsGrowth;
            var plan = best.Next with
            {
                Tolerance = Math.Max(local / Refinement, Finest),
                Jitter = mayBeRounding ? Jitter.Light : 0,
            };
            if (mayHelp && Run(best.Model, plan) is { IsComplete: true } finer)
            {
                (other, best) = (mayBeRounding ? Check(finer) : best, finer);
                continue;
            }
            doubts.Add(departure ?? (gap.Largest <= LargestGap ? TimeDoubts.CheckEnded(gap.Since)
                : gap.Largest > Parted ? TimeDoubts.Sensitive(gap.QuietUntil)
                : TimeDoubts.ErrorsAddUp(gap.Since, gap.Largest / Gain)));
            return best;
        }
        doubts.Add(TimeDoubts.CancelledCheck());
        return best;
    }

    // The doubt, if two runs differ after a growing root has held the steps back.
    private Doubt? Departure(Pass best, RunGap gap) => gap.Largest > LargestGap && best.UnstableBefore(gap.Since) is { } onset
        ? TimeDoubts.Departure(Math.Max(gap.QuietUntil, onset), onset, endsEarly: best.EndsOfItself)
        : null;

    // Near a singular end any two runs differ widely, so it is the time of the end that must agree.
    private void CheckEarlyEnd(Pass best)
    {
        doubts.Add(TimeDoubts.EarlyEnd(best.Halt, best.End));
        bool mayHaveDeparted = best.Halt.End == SimulationEnd.StepLimit && best.MeetsGrowth;
        if (best.Integrator.Steps == 0 || !(best.EndsOfItself || mayHaveDeparted))
            return;
        var other = Check(best);
        if (other.Halt.End == SimulationEnd.Cancelled)
        {
            doubts.Add(TimeDoubts.CancelledCheck());
            return;
        }
        var gap = RunGap.OfUnknowns(best, other, LargestGap);
        double shift = Math.Abs(other.End - best.End) / best.End;

        // Two departures that rounding decides may end at nearly one time by chance, so after one the ends must agree closely.
        if (Departure(best, gap) is { } departure && (!best.EndsOfItself || shift > other.Plan.Tolerance))
            doubts.Add(departure);
        else if (best.EndsOfItself && shift > LargestGap)
            doubts.Add(TimeDoubts.UnsureEnd(gap.QuietUntil));
        else if (!best.EndsOfItself && gap.Largest > LargestGap)
            doubts.Add(TimeDoubts.Sensitive(gap.QuietUntil));
    }

    // The same solution with coarser steps and coarser rounding. A mode that long steps have wiped out may have been as large as
    // their tolerance, so it is given that size.
    private Pass Check(Pass best, (double From, double To)? share = null) => Run(best.Model, best.Next with
    {
        Tolerance = best.Plan.Tolerance * Refinement,
        Jitter = Jitter.Heavy,
        JitterAtOnset = best.Plan is { Foreseen.Count: > 0, ResolvesAhead: false } ? best.Plan.Tolerance : 0,
        WatchesGrowth = best.MeetsGrowth,
    }, share);

    private int StepLimit(Integrator integrator) => options.MaxSteps ?? integrator.StorableSteps;

    private Pass Run(Model model, RunPlan plan, (double From, double To)? share = null)
    {
        var integrator = new Integrator(start?.Prepare(model) ?? model, until, plan, options.LinearAlgebra, start);
        int limit = StepLimit(integrator);
        var (reported, isSaved) = (0.0, passes++ == 0 && options.Checkpoint is not null);
        while (integrator.Advance(integrator.Steps + 1, options.Cancellation))
        {
            if (isSaved)
                lock (firstValues)
                {
                    firstTimes.Add(integrator.Time);
                    firstValues.Add(integrator.Output.Values[^1]);
                }
            double done = integrator.Time / until;
            if (share is var (from, to) && (done >= reported + 0.02 || done == 1))
                options.Progress?.Report(from + (to - from) * (reported = done));
            if (integrator.Steps >= limit && integrator.Time < until)
                return new(model, plan, integrator, Halt.StepLimit(integrator.Time, limit, limit * integrator.BytesPerStep));
        }
        return new(model, plan, integrator, integrator.Halt!);
    }
}
