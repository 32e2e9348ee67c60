namespace ContinuationKit;

/// <summary>What a model does in the long run.</summary>
public static class AttractorStudy
{
    /// <summary>
    /// Simulates from the initial values until that settles, and gives its kind, its maxima and its largest Lyapunov exponent.
    /// A solution that stays on something unstable is moved a little off it.
    /// </summary>
    /// <exception cref="InputException">
    /// An option does not fit, or the model depends on the time and declares no period.
    /// </exception>
    public static AttractorSample FindAttractor(this Model model, DiagramOptions? options = null)
    {
        (options ??= new()).Check();
        model.Equations.RequirePeriodIfTimed();
        return Sample(model, null, options);
    }

    /// <summary>At values of a parameter that are evenly spaced from one limit to the other.</summary>
    internal static List<AttractorSample> Across(Model model, ParameterRange range, DiagramOptions options, JobQueue queue)
    {
        var (samples, last) = (new List<AttractorSample>(), options.Attractors - 1);
        for (int k = 0; k <= last; k++)
        {
            double value = k == last ? range.High : range.Low + (range.High - range.Low) * k / last;
            queue.Add(new AttractorJob(model.With(range.Name, value)), outcome =>
            {
                queue.Doubts.AddRange(outcome.Doubts);
                if (outcome.Attractor is { } sample && !options.Cancellation.IsCancellationRequested)
                    samples.Add(sample);
            });
        }
        queue.Finish();
        return samples;
    }

    internal static AttractorSample Sample(Model model, ParameterRange? range, DiagramOptions options)
    {
        options = options with { Orbits = true };
        Fate From(double[]? start) => new TrialRun(new(model, start), Effort.Patient, options).Finish();
        var fate = From(null);
        if (fate is { Kind: not AttractorKind.Undecided, Solution: { Unstable: > 0 } unstable })
            fate = From(new Habitat(model, range, unstable.Scales).Beside(unstable, 1));
        if (fate.IsIrregular || fate is { Kind: AttractorKind.Periodic, Solution: null } && model.IsClocked)
            fate = fate.Measured(Effort.Patient, options);

        var (lyapunov, error) = (fate.Divergence?.Exponent, fate.Divergence?.Error);
        return fate switch
        {
            { Kind: AttractorKind.Equilibrium, Solution: Equilibrium rest } =>
                new(model, fate.Kind, Exponent(rest.Examined(options).Spectrum), null, LocalMaxima.Of(rest)),
            { Kind: AttractorKind.Periodic or AttractorKind.Equilibrium, Solution: Orbit orbit } =>
                new(model, fate.Kind, Exponent(orbit), null, LocalMaxima.Of(orbit)),
            { Kind: AttractorKind.Periodic, Cycle: { } cycle } => new(
                model, fate.Kind, model.IsClocked ? lyapunov : 0, model.IsClocked ? error : null, LocalMaxima.Of(cycle, model)),
            { Divergence: { } run } => new(model, fate.Kind, lyapunov, error, LocalMaxima.Of(run, model)),
            _ => new(model, fate.Kind, null, null, LocalMaxima.None(model)),
        };
    }

    private static double? Exponent(Spectrum roots) => roots.Values is [var leading, ..] ? leading.Real : null;

    // An autonomous orbit also has the exponent 0 of its own direction.
    private static double? Exponent(Orbit orbit)
    {
        double? leading = orbit.Multipliers is [var mu, ..] && mu != 0 ? Math.Log(mu.Magnitude) / orbit.Period : null;
        return orbit.Model.IsClocked ? leading : Math.Max(leading ?? 0, 0);
    }
}

/// <summary>Finds the attractor at one value of the parameter.</summary>
internal sealed record AttractorJob(Model Model) : SearchJob
{
    protected override Outcome Search(ParameterRange range, DiagramOptions options) =>
        new() { Attractor = AttractorStudy.Sample(Model, range, options) };

    // The user has asked for this simulation, so it is no mere try.
    protected override Doubt[] Failure(Exception fault, ParameterRange[] ranges)
    {
        NamedValues place = new([ranges[0].Name], [Model.Parameters[ranges[0].Name]]);
        return fault.IsFailure()
            ? [new(DoubtKind.NotLocated, $"the attractor at {place} is missing: {fault.Message}", place)]
            : [new(DoubtKind.Failed, $"the attractor at {place} is missing: {Failures.Describe(fault)}", place)];
    }
}
