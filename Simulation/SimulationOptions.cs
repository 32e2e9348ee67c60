namespace ContinuationKit;

/// <summary>Settings of a simulation. The defaults suit stiff and badly scaled models too.</summary>
public sealed record SimulationOptions
{
    /// <summary>
    /// The error allowed at any time, relative to the largest size that each state reaches: from 1e-12 to 0.1, and 1e-7 by
    /// default. The result carries a warning if a second run does not confirm it.
    /// </summary>
    public double Tolerance { get; init; } = 1e-7;

    /// <summary>
    /// The most steps to take. By default, as many as fit in about 400 MB, and at most a million; for a large model 5,000, as far
    /// as they fit in 2 GB.
    /// </summary>
    public int? MaxSteps { get; init; }

    /// <summary>Ends the simulation early. What was computed is returned.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Is told the fraction of the work that is done, from 0 to 1, up to about a hundred times in all.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>
    /// Is given the solution so far every few seconds, on another thread, so that it can be saved. Its accuracy is not yet
    /// checked. A map makes no such calls.
    /// </summary>
    public Action<Trajectory>? Checkpoint { get; init; }

    /// <summary>The least time between two checkpoints.</summary>
    internal TimeSpan CheckpointInterval { get; init; } = Checkpoints.Soonest;

    /// <summary>The back end for dense linear algebra; <see cref="LinearAlgebra.Default"/> if none is given.</summary>
    public LinearAlgebra LinearAlgebra { get => field ?? LinearAlgebra.Default; init; }
}
