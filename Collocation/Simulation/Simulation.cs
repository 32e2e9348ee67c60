namespace ContinuationKit;

/// <summary>Solves models in time.</summary>
public static class Simulation
{
    // Successive runs differ by this factor in their local tolerance, and the finer is taken to be Gain times better.
    private const double Refinement = 100, Gain = 30, Finest = 1e-13;

    /// <summary>
    /// The solution from the model's history and initial values, up to a time. If it cannot get there, the result holds what
    /// was computed, and its <see cref="Trajectory.End"/> says why.
    /// </summary>
    /// <exception cref="InputException">
    /// The model cannot start, as when a renewal equation does not determine its unknown.
    /// </exception>
    public static Trajectory Simulate(this Model model, double until, SimulationOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new();
        if (!(until >= 0 && double.IsFinite(until)))
            throw new InputException($"a simulation runs from t = 0 to a finite later time, not to {until.Show()}.");
        if (!(options.Tolerance is >= 1e-12 and <= 0.1))
            throw new InputException(
                $"the tolerance of a simulation must lie between 1e-12 and 0.1, not at {options.Tolerance.Show()}.");
        if (options.MaxSteps < 1)
            throw new InputException("MaxSteps must be at least 1.");

        double local = Math.Clamp(options.Tolerance / Refinement, Finest, 1e-6);
        var best = Run(model, until, local, options, null, (0, 0.6));
        if (best.Halt.End == SimulationEnd.Completed && best.Integrator.Scale.IsTooLoose)
            best = Run(model, until, local, options, best, null);
        var warnings = new List<string>();
        if (best.Halt.End != SimulationEnd.Completed)
            warnings.Add(best.Halt.Message);
        else
            best = Verify(best, model, local, options, warnings);
        if (best.Integrator.SlidesFrom is { } time)
            warnings.Add($"from about t = {time.Show(4)} both sides of a switch drive the solution onto it. While they do, " +
                "it slides along the switch, with the blend of the two sides that keeps it there.");
        if (best.Integrator.Past.History.IsUnresolved)
            warnings.Add("the history could not be resolved as far back as its kernel reaches, so the tolerance may not be met.");
        var output = best.Integrator.Output;
        return new(model, new([.. output.Times], [.. output.Values]), best.Halt.End, best.Halt.Message, warnings.AsReadOnly())
        {
            Tolerance = options.Tolerance,
        };
    }

    // Errors add up and are amplified, which no step can see. A second run at another tolerance shows by how much.
    private static Pass Verify(Pass best, Model model, double local, SimulationOptions options, List<string> warnings)
    {
        double until = best.Integrator.Time;
        var other = Run(model, until, local * Refinement, options, best, (0.6, 1));
        for (bool isFirst = true; other.Halt.End != SimulationEnd.Cancelled; isFirst = false)
        {
            var (since, gap) = Compare(best.Integrator, other.Integrator, Gain * options.Tolerance);
            if (since >= until)
                return best;

            // A wide gap may be the coarser run's own mistake, which is worth one more run if that is cheap.
            bool mayHelp = local > 1.5 * Finest
                && (gap * Finest / local < Gain * options.Tolerance || isFirst && best.Integrator.Steps < 20_000);
            local = Math.Max(local / Refinement, Finest);
            if (mayHelp && Run(model, until, local, options, best, null) is { Halt.End: SimulationEnd.Completed } finer)
            {
                (other, best) = (best, finer);
                continue;
            }
            warnings.Add($"from about t = {since.Show(3)} the error may exceed the tolerance" + (gap > 0.1
                ? ": the solution is so sensitive, as in chaos, that only its general course can be trusted."
                : $", and reach {(gap / Gain).Show(1)} of a state's scale."));
            return best;
        }
        warnings.Add("the check of the simulation's accuracy was cancelled.");
        return best;
    }

    // The time from which two runs differ by more than the limit, and their largest difference, relative to each scale.
    private static (double Since, double Gap) Compare(Integrator fine, Integrator coarse, double limit)
    {
        DenseOutput a = fine.Output, b = coarse.Output;
        double since = coarse.Time, gap = 0;
        double[] scales = fine.Scale.Peaks;

        // A state that only ever slides is 0 but for the width of its switch, which shrinks with the tolerance.
        int[] compared = [.. Enumerable.Range(0, scales.Length)
            .Where(i => !fine.Scale.IsVoid(i) && !(fine.SlidesFrom is not null && scales[i] < 0.1 * coarse.Scale.Peaks[i]))];
        for (int s = 0; s < coarse.Steps; s++)
        {
            // The two runs place a jump, or the entry into a slide, slightly apart, and very short steps lie beside one.
            double time = (b.Times[s] + b.Times[s + 1]) / 2;
            if (b.Times[s + 1] - b.Times[s] < (fine.SlidesFrom is null ? 1e-7 : 1e-4) * time)
                continue;
            double[] x = a.At(time), y = b.At(time);
            foreach (int i in compared)
                gap = Math.Max(gap, Math.Abs(x[i] - y[i]) / scales[i]);
            if (gap > limit)
                since = Math.Min(since, time);
        }
        return (since, gap);
    }

    private static Pass Run(
        Model model, double until, double local, SimulationOptions options, Pass? earlier, (double From, double To)? share)
    {
        var integrator =
            new Integrator(model, until, local, options.LinearAlgebra ?? LinearAlgebra.Default, earlier?.Integrator.Scale);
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
                return new(integrator, Halt.StepLimit(integrator.Time, limit));
        }
        return new(integrator, integrator.Halt!);
    }

    private sealed record Pass(Integrator Integrator, Halt Halt);
}
