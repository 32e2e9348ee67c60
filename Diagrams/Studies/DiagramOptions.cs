namespace ContinuationKit;

/// <summary>What an automatic diagram starts from.</summary>
public enum StartFrom
{
    /// <summary>The equilibrium found from the initial values; for a forced model, its periodic response.</summary>
    Equilibrium,

    /// <summary>The periodic orbit that a simulation from the initial values settles on.</summary>
    Orbit,
}

/// <summary>Settings for an automatic diagram or chart, beside those of each branch.</summary>
public sealed record DiagramOptions : ContinuationOptions
{
    // More than this would not show in any figure.
    private const int MostAttractors = 10_000;

    /// <summary>Whether periodic orbits are followed. True by default.</summary>
    public bool Orbits { get; init; } = true;

    /// <summary>How many period doublings in a row are followed onto the doubled orbits: 2 by default.</summary>
    public int Doublings { get; init; } = 2;

    /// <summary>What the first branch starts from: an equilibrium by default.</summary>
    public StartFrom Start { get; init; }

    /// <summary>In a chart, whether to follow from each Hopf point the orbits that keep its period. False by default.</summary>
    public bool FixedPeriod { get; init; }

    /// <summary>
    /// Whether to give only what bifurcates from the first branch inside the range, with one further branch at each bifurcation,
    /// and to make no search. False by default.
    /// </summary>
    public bool Connected { get; init; }

    /// <summary>
    /// Whether to search thoroughly: for closed branches, attractors that coexist, and branches that are nowhere stable. By
    /// default the search is a quick one.
    /// </summary>
    public bool Search { get; init; }

    /// <summary>
    /// The limits of the states from which the search starts. A state that is not named is tried up to three times its typical
    /// size beyond its initial value and the known solutions.
    /// </summary>
    public IReadOnlyList<StateRange> Box { get; init; } = [];

    /// <summary>
    /// At how many evenly spaced values of the parameter, both limits among them, to find <see cref="Diagram.Attractors"/>: 2 to
    /// 10,000, or 0 (the default) for none.
    /// </summary>
    public int Attractors { get; init; }

    /// <summary>
    /// Told of each branch or curve as it is accepted into the result, in their order and on the calling thread. The labels of
    /// its points are still its own, and not the diagram's. A study that refines its age elements tells of all its branches
    /// again.
    /// </summary>
    public IProgress<Branch>? Accepted { get; init; }

    /// <summary>
    /// Given the unfinished diagram every few seconds while it grows, on another thread, to save it. The calls are at most 10 s
    /// apart, and have ended when the study returns.
    /// </summary>
    public Action<Diagram>? Checkpoint { get; init; }

    /// <summary>The least time between two checkpoints.</summary>
    internal TimeSpan CheckpointInterval { get; init; } = Checkpoints.Soonest;

    /// <summary>The most branches: 60 by default. A chart may have as many curves besides.</summary>
    public int MaxBranches { get; init; } = 60;

    /// <summary>How many branches are followed at once: by default, one for each core. No result depends on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    internal override T Watched<T>(Func<ContinuationOptions, T> follow)
    {
        if (Checkpoint is not { } save)
            return follow(this);
        var draft = new Draft(isToBeSaved: true);
        void Save()
        {
            if (draft.Snapshot() is { } data)
                save(new Diagram(BranchJob.BranchOf(data)).With([], [Journal.Unfinished()], wasStopped: true));
        }

        using var checkpoints = new Checkpoints(Save, CheckpointInterval);
        var branch = follow(this with { Draft = draft });
        return (T)branch.With(branch.Data with { Options = this });
    }

    internal void CheckFor(Model model, params ParameterRange[] ranges)
    {
        Check();
        OrbitProblem.Require(ranges.Aggregate(model, (clamped, range) => range.Clamp(clamped)), ranges);
        if (Doublings < 0 || MaxBranches < 1 || Threads < 1)
            throw new InputException(
                "the number of doublings must not be negative, and those of branches and threads must be at least 1.");
        if (Connected && (Search || Box.Count > 0))
            throw new InputException("a connected diagram makes no search, so it takes neither a thorough one nor a box.");
        if (Attractors is < 0 or 1 or > MostAttractors)
            throw new InputException(
                $"attractors are found at 2 to {MostAttractors} values of the parameter, not at {Attractors}.");
        SearchBox.Check(model, Box);
        foreach (var (name, values) in At)
        {
            string parameter = model.Parameters.Names[model.ParameterIndex(name)];
            var range = Array.Find(ranges, range => range.Name == parameter)
                ?? throw new InputException($"solutions are asked for at values of '{parameter}', which is not varied.");
            if (Array.FindIndex([.. values], value => !(value >= range.Low && value <= range.High)) is >= 0 and var first)
                throw new InputException(
                    $"solutions are asked for at {parameter} = {values[first].Show()}, " +
                    $"outside its range {range.Low.Show()} to {range.High.Show()}.");
        }
    }
}
