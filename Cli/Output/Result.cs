namespace ContinuationKit;

/// <summary>A result of any kind, as the command sees it.</summary>
/// <param name="Value">What the library returned.</param>
/// <param name="Summarise">Gives what is printed.</param>
/// <param name="Save">Writes it as .json or .csv.</param>
internal sealed record Result(object Value, Func<Summary> Summarise, Action<string> Save)
{
    /// <summary>Why the computation counts as failed, though it has something to show. Null if it does not.</summary>
    public string? Failure { get; init; }

    public static Result Of(object value) => value switch
    {
        Diagram diagram => new(value, diagram.Summary, diagram.Save),
        Equilibrium equilibrium => new(value, equilibrium.Summary, equilibrium.Save),
        Orbit orbit => new(value, orbit.Summary, orbit.Save),
        StabilitySwitches switches => new(value, switches.Summary, switches.Save),
        Expansion expansion => new(value, expansion.Summary, expansion.Save)
        {
            Failure = expansion is { Series: [], Diagram: { } diagram } && diagram.SpecialPoints.Any(point => point is HopfPoint)
                ? expansion.Warnings is [var cause, ..] ? cause : "there is no series."
                : null,
        },
        Trajectory trajectory => new(value, () => trajectory.Summary(), trajectory.Save)
        {
            Failure = trajectory.End == SimulationEnd.Completed ? null : trajectory.Message,
        },
        Sweep sweep => new(value, sweep.Summary, sweep.Save) { Failure = FailureOf(sweep) },
        _ => throw new ArgumentException($"A {value.GetType().Name} is no result.", nameof(value)),
    };

    private static string? FailureOf(Sweep sweep)
    {
        if (sweep.Runs.Any(run => run.Status == SweepStatus.Pending))
            return "the sweep is unfinished. The same command resumes it.";
        return sweep.Runs.All(run => run.Status == SweepStatus.Failed) ? $"no point has a diagram: {sweep.Runs[0].Error}" : null;
    }
}
