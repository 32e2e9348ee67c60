namespace ContinuationKit;

/// <summary>Computes the bifurcation diagram of a model in one parameter, with no starting point to supply.</summary>
public static class DiagramStudy
{
    /// <summary>The bifurcation diagram as one parameter goes from one value to another.</summary>
    /// <param name="model">The model, with the values of the other parameters.</param>
    /// <param name="parameter">The name of the parameter to vary.</param>
    /// <param name="from">One limit.</param>
    /// <param name="to">The other limit.</param>
    /// <param name="options">If left out, the defaults.</param>
    /// <exception cref="InputException">The parameter is unknown, the limits are equal, or an option does not fit.</exception>
    /// <exception cref="ComputationException">No first equilibrium or orbit is found.</exception>
    public static Diagram Diagram(this Model model, string parameter, double from, double to, DiagramOptions? options = null) =>
        model.Diagram(new(parameter, from, to), options);

    /// <summary>
    /// Finds a first solution from the initial values and follows it both ways; then every branch that bifurcates from what has
    /// been found, each once; then those that come back from outside the range, and those on which a search finds an attractor.
    /// </summary>
    /// <param name="model">The model. The run starts at its value of the varied parameter, or at the nearer limit.</param>
    /// <param name="range">The parameter to vary, and its limits.</param>
    /// <param name="options">If left out, the defaults.</param>
    /// <returns>
    /// The diagram. A branch that fails on the way is kept, and <see cref="ContinuationKit.Diagram.Doubts"/> says so.
    /// </returns>
    /// <exception cref="InputException">The parameter is unknown, the limits are equal, or an option does not fit.</exception>
    /// <exception cref="ComputationException">No first equilibrium or orbit is found.</exception>
    public static Diagram Diagram(this Model model, ParameterRange range, DiagramOptions? options = null) =>
        Run(model, [range], options ?? new(), earlier: null);

    /// <summary>
    /// The diagram or chart as an unbroken run would give it. Branches that it holds whole are not computed again, unless the
    /// ranges, the tolerance, the step, the method or the values asked for have changed. A cap that it has reached is raised.
    /// </summary>
    /// <param name="diagram">An unfinished one, or one to extend.</param>
    /// <param name="options">By default, its own.</param>
    /// <param name="ranges">Other limits for some of its parameters.</param>
    /// <exception cref="InputException">
    /// A range is for a parameter that the run does not vary, or an option does not fit.
    /// </exception>
    public static Diagram Finish(
        this Diagram diagram, DiagramOptions? options = null, params IReadOnlyList<ParameterRange> ranges)
    {
        var given = ParameterRange.Check(diagram.Model, [.. ranges]);
        if (Array.Find(given, range => !diagram.Ranges.Any(own => own.Name == range.Name)) is { } other)
            throw new InputException($"the run does not vary '{other.Name}'. Give a range for " +
                $"{string.Join(" or ", diagram.Ranges.Select(range => range.Name))}.");
        if (diagram.Ranges.Count > 2)
            throw new InputException("the branches of this diagram vary more than two parameters, so it is no run to finish.");
        options = Roomier(diagram, options ?? diagram.Options with { Cancellation = default });
        ParameterRange[] all = [.. diagram.Ranges.Select(own => Array.Find(given, range => range.Name == own.Name) ?? own)];
        return Run(diagram.Model, all, options, diagram);
    }

    /// <summary>A diagram for one range, and a chart for two.</summary>
    internal static Diagram Run(Model model, ParameterRange[] ranges, DiagramOptions options, Diagram? earlier)
    {
        options.CheckFor(model, ranges = ParameterRange.Check(model, ranges));
        model = ranges.Aggregate(model, (inside, range) => range.Clamp(inside));
        Diagram Study(Model on)
        {
            var journal = new Journal(on, ranges, options, earlier is null || on != model ? null : new(earlier, ranges, options));
            return journal.Record(() =>
                ranges is [var range] ? Build(on, range, options, journal) : ChartStudy.Build(on, ranges, options, journal));
        }

        // Branches that a user has added could not be carried over to finer age elements.
        return !model.Equations.HasAgeElements || earlier?.Branches.Any(branch => branch.Data.Job is null) == true
            ? Study(model)
            : AgeRefinement.Repeat(model, Study, diagram => diagram.Doubts, options.Cancellation);
    }

    /// <summary>For a model that is inside the range.</summary>
    internal static Diagram Build(
        Model model, ParameterRange range, DiagramOptions options, Journal journal, bool isOfChart = false)
    {
        var (first, note) = FirstBranch.Of(model, range, options, journal);
        var habitat = new Habitat(model, range, first.Typical().Scales);
        var builder = new DiagramBuilder(range, options, journal, options.Search ? null : habitat);
        builder.Notes.AddRange(note is null ? [] : [note]);
        builder.Grow(first);
        if (!options.Connected)
            new Survey(model, range, options, builder, habitat).Run(isOfChart);
        var attractors = AttractorStudy.Across(model, range, options, builder.Queue);
        if (options.Cancellation.IsCancellationRequested && (!options.Connected || attractors.Count < options.Attractors))
            builder.Doubts.Add(JobQueue.Cancelled(isChart: false));
        return new(builder.Branches, model, options, builder.Doubts)
        {
            Notes = [.. builder.Notes.Distinct()],
            Attractors = attractors,
        };
    }

    // A cap that stopped the run, and has not been set anew, goes back to its default; or if it was no lower, is doubled.
    private static DiagramOptions Roomier(Diagram diagram, DiagramOptions options)
    {
        var usual = new DiagramOptions { MaxStep = options.MaxStep };
        bool Met(BranchEnd reason) => diagram.Branches.Any(branch => branch.HasEnd(reason));
        int Cap(Func<DiagramOptions, int> of, bool wasMet) => !wasMet || of(options) != of(diagram.Options) ? of(options)
            : of(options) < of(usual) ? of(usual)
            : (int)Math.Min(2L * of(options), int.MaxValue);

        return options with
        {
            MaxPoints = Cap(each => each.MaxPoints, Met(BranchEnd.PointLimit)),
            MaxMeshPoints = Cap(each => each.MaxMeshPoints, Met(BranchEnd.MeshLimit)),
            MaxBranches = Cap(each => each.MaxBranches, diagram.IsFull),
        };
    }
}
