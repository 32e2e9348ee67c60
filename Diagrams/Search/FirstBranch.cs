namespace ContinuationKit;

/// <summary>The branch from which a diagram grows.</summary>
internal static class FirstBranch
{
    // Where in the range a start is sought, if there is none at the model's own value. No share is round, as singular values are.
    private static readonly double[] Shares = [0.47, 0.013, 0.987, 0.23, 0.77, 0.11, 0.89];

    /// <summary>
    /// For a model whose varied parameter is inside the range. The note tells of a start that is not the usual one.
    /// </summary>
    public static (Branch Branch, string? Note) Of(Model model, ParameterRange range, DiagramOptions options, Journal journal)
    {
        Branch Through(Solution start) => journal.Follow(new ThroughJob(start), [range], options);

        if (options.Connected || options.Start == StartFrom.Orbit)
            return (Through(Usual(model, options)), null);
        Solution? usual = null;
        try
        {
            if ((usual = Usual(model, options)).Unstable < DiagramBuilder.Unseen)
                return (Through(usual), null);
        }
        catch (ComputationException fault) when (!options.Cancellation.IsCancellationRequested)
        {
            string at = $"{range.Name} = {model.Parameters[range.Name].Show()}";
            var other = Elsewhere(model, range, options, Through) ?? throw new ComputationException(
                $"{fault.Message} A simulation from the initial values gave no start either, at {at} or at {Shares.Length} " +
                "other values across the range, where Newton's method was tried too.");
            return (other.Branch, $"no branch could be started from the initial values at {at}, so the first one starts from " +
                $"{(other.Start.IsSteady ? "an equilibrium" : "an orbit")} at {other.Start.Where([range])}.");
        }
        return Elsewhere(model, range, options, Through) is { } seen
            ? (seen.Branch, $"the equilibrium nearest to the initial values ({usual}) has {usual.Unstable} unstable roots. " +
                "The diagram starts from what the model does instead.")
            : (Through(usual), null);
    }

    private static Solution Usual(Model model, DiagramOptions options)
    {
        if (options.Start == StartFrom.Orbit || model.IsForced)
            return options.Start == StartFrom.Orbit ? model.FindOrbit(options) : model.FindResponse(options);
        model.Equations.RequirePeriodIfTimed();
        return FirstPoint.Find(model, options, () => Attractor.Settle(model, options.LinearAlgebra, options.Cancellation) switch
        {
            Attractor.Steady steady => [steady.State],
            Attractor.Unsettled unsettled => [unsettled.Mean, unsettled.Last],
            Attractor.Periodic orbit => [orbit.Mean()],
            _ => [],
        }).AsSolution(options);
    }

    private static (Branch Branch, Solution Start)? Elsewhere(
        Model model, ParameterRange range, DiagramOptions options, Func<Solution, Branch> through)
    {
        var settings = options with { Orbits = options.Orbits || model.IsForced };
        bool IsFit(Solution start) =>
            start.HasAtMost(DiagramBuilder.Unseen - 1, options.LinearAlgebra) && (settings.Orbits || start.IsSteady);
        (Branch, Solution)? From(Func<Solution?> find) => Ventures.Try<(Branch, Solution)?>(() =>
            !options.Cancellation.IsCancellationRequested && find() is { } start && IsFit(start)
            && through(start) is { Points.Count: > 1 } branch ? (branch, start) : null);
        (Branch, Solution)? Simulated(Model at) =>
            From(() => new TrialRun(new(at, null), Effort.Quick, settings).Finish().Solution);
        var others = Shares.Select(share => model.With(range.Name, double.Lerp(range.Low, range.High, share)));
        return Simulated(model) ?? others
            .Select(at => (model.IsForced ? null : From(() => FirstPoint.Find(at, options).AsSolution(options))) ?? Simulated(at))
            .FirstOrDefault(found => found is not null);
    }
}
