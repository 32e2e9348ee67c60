namespace ContinuationKit;

/// <summary>A result of any kind, as the command sees it.</summary>
/// <param name="Value">What the library returned.</param>
/// <param name="Summarise">Gives what is printed.</param>
/// <param name="Save">Writes it as .json or .csv.</param>
internal sealed record Result(object Value, Func<Summary> Summarise, Action<string> Save)
{
    /// <summary>Why the computation counts as failed, though it has something to show. Null if it does not.</summary>
    public string? Failure { get; init; }

    public static Result OfSaved(object value) => value switch
    {
        Diagram diagram => Of(diagram),
        Equilibrium equilibrium => new(equilibrium, equilibrium.Summary, equilibrium.Save),
        Orbit orbit => new(orbit, orbit.Summary, orbit.Save),
        Sweep sweep => Of(sweep) with { Failure = null },
        _ => Of((Trajectory)value, []) with { Failure = null },
    };

    public static Result Of(Diagram diagram) => new(diagram, diagram.Summary, diagram.Save);

    public static Result Of(Sweep sweep) => new(sweep, sweep.Summary, sweep.Save)
    {
        Failure = sweep.Runs.Any(run => run.Status == SweepStatus.Pending) ? "the sweep is unfinished. The same command resumes it."
            : sweep.Runs.All(run => run.Status == SweepStatus.Failed) ? $"every point of the grid failed, the first so: {sweep.Runs[0].Error}"
            : null,
    };

    public static Result Of(Trajectory trajectory, IReadOnlyList<double> times) => new(trajectory, () => trajectory.Summary(times), trajectory.Save)
    {
        Failure = trajectory.End == SimulationEnd.Completed ? null : trajectory.Message,
    };
}
