namespace ContinuationKit;

/// <summary>
/// Expands the small periodic orbits of a model in powers of their amplitude. Unless the options leave orbits out, the orbits are
/// also computed, for comparison.
/// </summary>
public static class ExpansionStudy
{
    /// <summary>
    /// The series of the parameter and the period at each Hopf point in the range; for a forced model, that of the response in
    /// powers of the parameter, from 0.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="range">The parameter to vary, and its limits.</param>
    /// <param name="order">The highest power of the amplitude, from 1 to 100.</param>
    /// <param name="options">If left out, the defaults.</param>
    /// <exception cref="InputException">The model is a map, or the range, the order or an option does not fit.</exception>
    /// <exception cref="ComputationException">No first solution is found.</exception>
    public static Expansion Expand(this Model model, ParameterRange range, int order, DiagramOptions? options = null) =>
        Expand(model, [range], order, options ?? new());

    /// <summary>The series of two parameters at a fixed period, at each Hopf point in the range of the first.</summary>
    /// <exception cref="InputException">
    /// The model is forced or is a map, or a range, the order (1 to 100) or an option does not fit.
    /// </exception>
    /// <exception cref="ComputationException">No first solution is found.</exception>
    public static Expansion ExpandAtFixedPeriod(
        this Model model, ParameterRange first, ParameterRange second, int order, DiagramOptions? options = null) =>
        model.IsForced
            ? throw new InputException("the response of a forced model is expanded in one parameter. Vary only its amplitude.")
            : Expand(model, [first, second], order, options ?? new());

    private static Expansion Expand(Model model, ParameterRange[] ranges, int order, DiagramOptions options)
    {
        SeriesAnalysis.RequireFlow(model);
        SeriesAnalysis.Check(order, options);
        options.CheckFor(model, ranges = ParameterRange.Check(model, ranges));
        options = options with { Doublings = 0, Start = StartFrom.Equilibrium };
        List<OrbitSeries> series = [];
        List<Doubt> doubts = [];
        Diagram? diagram = null;

        // The ranges give the parameters their scales.
        HopfPoint Ranged(HopfPoint hopf) => (HopfPoint)hopf.Placed(hopf.Label, hopf.Index, ranges);
        void Attempt(NamedValues? place, Action step)
        {
            try
            {
                step();
            }
            catch (ComputationException fault)
            {
                doubts.Add(new(DoubtKind.NotFollowed, fault.Message, place));
            }
        }

        if (model.IsForced)
        {
            series.Add(model.ExpandResponse(ranges[0].Name, order, options));
            model = model.With(ranges[0].Name, 0);
            if (options.Orbits)
                Attempt(null, () => diagram = model.Diagram(ranges[0], options));
        }
        else
        {
            diagram = ranges[^1].Clamp(model).Diagram(ranges[0], options with { Orbits = options.Orbits && ranges.Length == 1 });
            model = diagram.Model;
            var hopfPoints = diagram.SpecialPoints.OfType<HopfPoint>().ToList();
            foreach (var hopf in hopfPoints.TakeWhile(_ => !options.Cancellation.IsCancellationRequested))
                Attempt(hopf.Solution.Place(ranges), () =>
                {
                    series.Add(ranges is [var first, var second]
                        ? Ranged(hopf).ExpandAtFixedPeriod(first.Name, second.Name, order, options)
                        : hopf.Expand(order, options));
                    if (options.Orbits && ranges.Length == 2)
                        diagram = diagram.With(hopf.ContinueAtFixedPeriod(ranges[0], ranges[1], options));
                });
            if (hopfPoints.Count == 0)
                doubts.Add(new(DoubtKind.NotFollowed,
                    $"no Hopf point was found in the range of '{ranges[0].Name}', so there is no series."));
        }
        doubts.AddRange([.. series.SelectMany(each => each.Doubts), .. diagram?.Doubts ?? []]);
        return new(model, ranges, [.. series], diagram, [.. doubts]);
    }
}
