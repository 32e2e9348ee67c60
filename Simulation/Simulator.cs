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

    private readonly List<string> warnings = [];

    public Trajectory Simulate(Model model)
    {
        double local = Math.Clamp(options.Tolerance / Refinement, Finest, 1e-6);
        var best = Run(model, local, null, (0, 0.6));
        if (best.IsComplete && best.Integrator.Scale.IsTooLoose)
            best = Run(model, local, best, null) is { IsComplete: true } again ? again : best;
        if (best.IsComplete)
            best = RefineSteps(RefineAges(best));
        else
            warnings.Add(best.Halt.Message);

        if (best.Integrator.SlidesFrom is { } time)
            warnings.Add($"from about t = {time.Show(4)} both sides of a switch drive the solution onto it. While they do, " +
                "it slides along the switch, with the blend of the two sides that keeps it there.");
        if (best.Integrator.Past.History.IsUnresolved)
            warnings.Add("the history could not be resolved as far back as its kernel reaches: the tolerance may not be met.");
        var output = best.Integrator.Output;
        return new(model, new([.. output.Times], [.. output.Values]), best.Halt.End, best.Halt.Message, warnings.AsReadOnly())
        {
            Tolerance = options.Tolerance,
        };
    }

    private Pass RefineAges(Pass best)
    {
        double gap = double.NaN;
        for (int round = 0; best.Model.Refined() is { } model; round++)
        {
            if (round == MostAgeRefinements || Run(model, best.Local, null, null) is not { IsComplete: true } finer)
            {
                warnings.Add(round == 0
                    ? "the discretisation of the ages could not be checked: the tolerance may not be met."
                    : $"the ages are not resolved to the tolerance: the last refinement moved the result by {gap.Show(1)} " +
                        "of its scale. An age density with a jump or a kink, as a transient has, converges slowly.");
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
        var other = Run(best.Model, best.Local * Refinement, best, (0.6, 1));
        for (bool isFirst = true; other.Halt.End != SimulationEnd.Cancelled; isFirst = false)
        {
            var (since, gap) = UnknownsGap(best, other, Gain * options.Tolerance);
            if (since >= until)
                return best;

            // A wide gap may be the coarser run's own mistake, which is worth one more run if that is cheap.
            bool mayHelp = best.Local > 1.5 * Finest
                && (gap * Finest / best.Local < Gain * options.Tolerance || isFirst && best.Integrator.Steps < 20_000);
            if (mayHelp && Run(best.Model, Math.Max(best.Local / Refinement, Finest), best, null) is { IsComplete: true } finer)
            {
                (other, best) = (best, finer);
                continue;
            }
            warnings.Add($"from about t = {since.Show(3)} the error may exceed the tolerance" + (
                gap > 0.1 ? ": the solution is so sensitive, as in chaos, that only its general course can be trusted."
                : gap > Gain * options.Tolerance ? $", and reach {(gap / Gain).Show(1)} of a state's scale."
                : ": the run that checks it ended there."));
            return best;
        }
        warnings.Add("the check of the simulation's accuracy was cancelled.");
        return best;
    }

    // The time from which two runs differ by more than the limit, and their largest difference, relative to each scale.
    private static (double Since, double Gap) UnknownsGap(Pass fine, Pass coarse, double limit)
    {
        double[] scales = Scales(fine, coarse);
        double since = coarse.Integrator.Time, gap = 0;
        foreach (double time in coarse.Probes)
        {
            double[] x = fine.Integrator.Output.At(time), y = coarse.Integrator.Output.At(time);
            for (int i = 0; i < scales.Length; i++)
                gap = Math.Max(gap, Math.Abs(x[i] - y[i]) / scales[i]);
            if (gap > limit)
                since = Math.Min(since, time);
        }
        return (since, gap);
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

    private Pass Run(Model model, double local, Pass? earlier, (double From, double To)? share)
    {
        var algebra = options.LinearAlgebra;
        var integrator = new Integrator(model, until, local, algebra, earlier?.Integrator.Scale);
        var equations = model.Equations;
        int bytesPerStep = 64 * (equations.Size + equations.Memory.Length) + 256 * equations.Inputs.Count + 48;
        int limit = options.MaxSteps ?? Math.Min(1_000_000, 400_000_000 / bytesPerStep);
        double reported = 0;
        while (integrator.Advance(integrator.Steps + 1, options.Cancellation))
        {
            double done = integrator.Time / until;
            if (share is var (from, to) && (done >= reported + 0.02 || done == 1))
                options.Progress?.Report(from + (to - from) * (reported = done));
            if (integrator.Steps >= limit && integrator.Time < until)
                return new(model, local, integrator, Halt.StepLimit(integrator.Time, limit));
        }
        return new(model, local, integrator, integrator.Halt!);
    }

    /// <summary>One run, at one local tolerance.</summary>
    private sealed record Pass(Model Model, double Local, Integrator Integrator, Halt Halt)
    {
        public bool IsComplete => Halt.End == SimulationEnd.Completed;

        /// <summary>
        /// The middles of the steps. Very short ones are left out: they lie beside a jump, or the entry into a slide, which
        /// two runs place slightly apart.
        /// </summary>
        public IEnumerable<double> Probes => Integrator.Output.Times.Zip(Integrator.Output.Times.Skip(1))
            .Where(step => step.Second - step.First >= (Integrator.SlidesFrom is null ? 1e-7 : 1e-4) * step.Second)
            .Select(step => (step.First + step.Second) / 2);
    }
}
