namespace ContinuationKit;

/// <summary>
/// Reaches a tolerance on the whole time span. Errors add up and are amplified, which no single step can see, so the result
/// is set against a run with other steps, and against one with other ages, and is refined until they agree.
/// </summary>
internal sealed class Simulator(double until, SimulationOptions options)
{
    // Successive runs differ by this factor in their local tolerance, and the finer is taken to be Gain times better.
    private const double Refinement = 100, Gain = 30, Finest = 1e-13;
    public const int MostAgeRefinements = 3;

    // Two runs that differ by this share of a state's scale have parted ways.
    private const double Parted = 0.1;

    // A run of so many steps takes about a second, and is worth making on a suspicion.
    private const int CheapSteps = 20_000;

    private readonly List<Doubt> doubts = [];

    private double LargestGap => Gain * options.Tolerance;

    public Trajectory Simulate(Model model)
    {
        var best = Run(model, new(Math.Clamp(options.Tolerance / Refinement, Finest, 1e-6)), (0, 0.6));
        if (best.IsComplete && best.Integrator.Scale.IsTooLoose)
            best = Run(model, best.Next) is { IsComplete: true } again ? again : best;
        best = Foresee(best);
        if (best.IsComplete)
            best = RefineSteps(RefineAges(best));
        else
            CheckEarlyEnd(best);

        if (best.Integrator.Growth.BlindFrom is { } blind)
            doubts.Add(TimeDoubts.UncountedRoots(blind));
        if (best.Integrator.SlidesFrom is { } time)
            doubts.Add(TimeDoubts.Slide(time));
        if (best.Integrator.Past.History.IsUnresolved)
            doubts.Add(TimeDoubts.UnresolvedHistory());
        var output = best.Integrator.Output;
        return new(model, new([.. output.Times], [.. output.Values]), best.Halt.End, best.Halt.Message, doubts)
        {
            Tolerance = options.Tolerance,
        };
    }

    // A root may have been found late, and long steps may have wiped out its mode while it still decayed. So the run is made
    // again, with steps that resolve it beforehand, as far as that is cheap.
    private Pass Foresee(Pass first)
    {
        var onsets = first.Integrator.Growth.Onsets;
        if (first.Halt.End == SimulationEnd.Cancelled || !onsets.Any(onset => onset.FollowsLongerSteps))
            return first;
        double steps = onsets.Select((onset, k) => (onset.Time - (k > 0 ? onsets[k - 1].Time : 0)) / onset.Step).Sum();
        bool isCheap = steps <= Math.Min(Math.Max(CheapSteps, first.Integrator.Steps), StepLimit(first.Model) / 2);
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
            (gap, best) = (VariablesGap(finer, best), finer);
            if (gap <= options.Tolerance)
                break;
        }
        return best;
    }

    private Pass RefineSteps(Pass best)
    {
        var other = Check(best, (0.6, 1));
        for (bool isFirst = true; other.Halt.End != SimulationEnd.Cancelled; isFirst = false)
        {
            var (since, gap) = UnknownsGap(best, other);
            if (since >= until)
                return best;

            // A wide gap may be the coarser run's own mistake, which is worth one more run if that is cheap.
            double local = best.Plan.Tolerance;
            bool mayHelp = local > 1.5 * Finest
                && (gap * Finest / local < LargestGap || isFirst && best.Integrator.Steps < CheapSteps);

            // Where rounding may be the cause, the finer run is shaken off any unstable state, and needs a check of its own.
            bool mayBeRounding = gap > Parted || best.MeetsGrowth;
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
            doubts.Add(gap <= LargestGap ? TimeDoubts.CheckEnded(since)
                : best.UnstableBefore(since) is { } onset ? TimeDoubts.Departure(since, onset, endsEarly: false)
                : gap > Parted ? TimeDoubts.Sensitive(since)
                : TimeDoubts.ErrorsAddUp(since, gap / Gain));
            return best;
        }
        doubts.Add(TimeDoubts.CancelledCheck());
        return best;
    }

    // Near a singular end any two runs differ widely, so it is the time of the end that must agree.
    private void CheckEarlyEnd(Pass best)
    {
        doubts.Add(TimeDoubts.EarlyEnd(best.Halt, best.End));
        bool isSingular = best.Halt.End is not (SimulationEnd.Cancelled or SimulationEnd.StepLimit);
        if (best.Integrator.Steps == 0 || !(isSingular || best.Halt.End == SimulationEnd.StepLimit && best.MeetsGrowth))
            return;
        var other = Check(best);
        if (other.Halt.End == SimulationEnd.Cancelled)
        {
            doubts.Add(TimeDoubts.CancelledCheck());
            return;
        }
        double since = PartingTime(best, other);
        if (isSingular ? Math.Abs(other.End - best.End) > LargestGap * best.End : since < best.End)
            doubts.Add(best.UnstableBefore(since) is { } onset
                ? TimeDoubts.Departure(since, onset, isSingular)
                : TimeDoubts.UnsureEnd(since));
    }

    // The same solution with coarser steps and coarser rounding.
    private Pass Check(Pass best, (double From, double To)? share = null) => Run(best.Model, best.Next with
    {
        Tolerance = best.Plan.Tolerance * Refinement,
        Jitter = Jitter.Heavy,
        WatchesGrowth = best.MeetsGrowth,
    }, share);

    // The time from which two runs differ too much, and their largest difference, relative to each scale.
    private (double Since, double Gap) UnknownsGap(Pass fine, Pass coarse)
    {
        double[] scales = Scales(fine, coarse);
        double since = coarse.End, gap = 0;
        foreach (double time in coarse.Probes)
        {
            gap = Math.Max(gap, GapAt(time, fine, coarse, scales));
            if (gap > LargestGap)
                since = Math.Min(since, time);
        }
        return (since, gap);
    }

    // The same time for runs that end early. The scales are the sizes so far, since those of a blow-up would hide everything.
    private double PartingTime(Pass fine, Pass coarse)
    {
        double end = Math.Min(fine.End, coarse.End);
        double[] scales = Array.ConvertAll(Scales(fine, coarse), scale => double.IsFinite(scale) ? StepAccuracy.Tiny : scale);
        foreach (double time in coarse.Probes.TakeWhile(time => time < end))
        {
            double[] x = fine.Integrator.Output.At(time);
            for (int i = 0; i < scales.Length; i++)
                scales[i] = Math.Max(scales[i], Math.Abs(x[i]));
            if (GapAt(time, fine, coarse, scales) > LargestGap)
                return time;
        }
        return end;
    }

    private static double GapAt(double time, Pass fine, Pass coarse, double[] scales)
    {
        double[] x = fine.Integrator.Output.At(time), y = coarse.Integrator.Output.At(time);
        double gap = 0;
        for (int i = 0; i < scales.Length; i++)
            gap = Math.Max(gap, Math.Abs(x[i] - y[i]) / scales[i]);
        return gap;
    }

    // Infinite for an unknown that has no scale of its own.
    private static double[] Scales(Pass fine, Pass coarse)
    {
        var (scale, unknowns) = (fine.Integrator.Scale, fine.Model.Equations.Unknowns);
        bool IsCohort(int i) => unknowns[i] is { State.IsHidden: true, Copies: < 0 };
        double cohorts = scale.Peaks.Where((_, i) => IsCohort(i)).Append(0).Max();

        // A state that only ever slides is 0 but for the width of its switch, which shrinks with the tolerance.
        bool OnlySlides(int i) =>
            fine.Integrator.SlidesFrom is not null && scale.Peaks[i] < 0.1 * coarse.Integrator.Scale.Peaks[i];
        return [.. scale.Peaks.Select((peak, i) =>
            scale.IsVoid(i) || OnlySlides(i) ? double.PositiveInfinity : IsCohort(i) ? cohorts : peak)];
    }

    // Models with other ages share only their variables.
    private static double VariablesGap(Pass fine, Pass coarse)
    {
        double[] gaps = new double[fine.Model.Variables.Count], scales = new double[gaps.Length];
        foreach (double time in coarse.Probes)
        {
            double[] x = fine.Integrator.Output.Variables(fine.Model, time);
            double[] y = coarse.Integrator.Output.Variables(coarse.Model, time);
            for (int i = 0; i < gaps.Length; i++)
                if (double.IsFinite(x[i] - y[i]))
                    (gaps[i], scales[i]) = (Math.Max(gaps[i], Math.Abs(x[i] - y[i])), Math.Max(scales[i], Math.Abs(x[i])));
        }
        return gaps.Zip(scales, (gap, scale) => gap / (scale + StepAccuracy.Tiny)).Max();
    }

    private int StepLimit(Model model)
    {
        var equations = model.Equations;
        int bytesPerStep = 64 * (equations.Size + equations.Memory.Length) + 256 * equations.Inputs.Count + 48;
        return options.MaxSteps ?? Math.Min(1_000_000, 400_000_000 / bytesPerStep);
    }

    private Pass Run(Model model, RunPlan plan, (double From, double To)? share = null)
    {
        var integrator = new Integrator(model, until, plan, options.LinearAlgebra);
        int limit = StepLimit(model);
        double reported = 0;
        while (integrator.Advance(integrator.Steps + 1, options.Cancellation))
        {
            double done = integrator.Time / until;
            if (share is var (from, to) && (done >= reported + 0.02 || done == 1))
                options.Progress?.Report(from + (to - from) * (reported = done));
            if (integrator.Steps >= limit && integrator.Time < until)
                return new(model, plan, integrator, Halt.StepLimit(integrator.Time, limit));
        }
        return new(model, plan, integrator, integrator.Halt!);
    }

    /// <summary>One run, at one local tolerance.</summary>
    private sealed record Pass(Model Model, RunPlan Plan, Integrator Integrator, Halt Halt)
    {
        public bool IsComplete => Halt.End == SimulationEnd.Completed;

        public double End => Integrator.Time;

        /// <summary>The plan for another run of the same model.</summary>
        public RunPlan Next => Plan with { Scale = Integrator.Scale };

        public bool MeetsGrowth => Plan.Foreseen.Count > 0 || Integrator.Growth.Onsets.Count > 0;

        /// <summary>The first time at which a growing root held the steps back, if that was before this one.</summary>
        public double? UnstableBefore(double time) => Plan.Foreseen.Concat(Integrator.Growth.Onsets)
            .Where(onset => onset.Time <= time).Min(onset => (double?)onset.Time);

        /// <summary>
        /// The middles of the steps. Very short ones are left out: they lie beside a jump, or the entry into a slide, which
        /// two runs place slightly apart.
        /// </summary>
        public IEnumerable<double> Probes => Integrator.Output.Times.Zip(Integrator.Output.Times.Skip(1))
            .Where(step => step.Second - step.First >= (Integrator.SlidesFrom is null ? 1e-7 : 1e-4) * step.Second)
            .Select(step => (step.First + step.Second) / 2);
    }
}
