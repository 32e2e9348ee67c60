namespace ContinuationKit;

/// <summary>A result of any kind, as the command sees it.</summary>
/// <param name="Value">What the library returned.</param>
/// <param name="Summarise">Gives what is printed.</param>
/// <param name="Save">Writes it as .json or .csv.</param>
internal sealed record Result(object Value, Func<Summary> Summarise, Action<string> Save)
{
    /// <summary>Why the computation counts as failed, though it has something to show. Null if it does not.</summary>
    public string? Failure { get; init; }

    /// <summary>Whether a signal stopped this very computation.</summary>
    public bool IsInterrupted { get; private init; }

    /// <summary>Whether it was cancelled, met a fault or reached a cap, or is a simulation that ended early.</summary>
    public bool IsUnfinished => IsInterrupted || Value switch
    {
        Trajectory trajectory => trajectory.End != SimulationEnd.Completed,
        Sweep sweep => sweep.Runs.Any(run => run.Status == SweepStatus.Pending),
        _ => DiagramOf(Value) is { IsFinished: false },
    };

    /// <summary>The branches and labelled points of what the library returned. Null if it has none.</summary>
    public static Diagram? DiagramOf(object value) => value switch
    {
        Diagram diagram => diagram,
        Expansion expansion => expansion.Diagram,
        StabilitySwitches switches => new(switches.Branch),
        _ => null,
    };

    public static Result Of(object value) => value switch
    {
        Diagram diagram => new(value, diagram.Summary, diagram.Save) { Failure = FailureOf(diagram.Doubts) },
        Equilibrium equilibrium => new(value, equilibrium.Summary, equilibrium.Save),
        Orbit orbit => new(value, orbit.Summary, orbit.Save),
        StabilitySwitches switches => new(value, switches.Summary, switches.Save) { Failure = FailureOf(switches.Doubts) },
        Expansion expansion => new(value, expansion.Summary, expansion.Save)
        {
            Failure = expansion is { Series: [], Diagram: { } diagram } && diagram.SpecialPoints.Any(point => point is HopfPoint)
                ? expansion.Warnings is [var cause, ..] ? cause : "there is no series."
                : FailureOf(expansion.Doubts),
        },
        Trajectory trajectory => new(value, () => trajectory.Summary(), trajectory.Save)
        {
            Failure = trajectory.End == SimulationEnd.Completed ? null : trajectory.Message,
        },
        Sweep sweep => new(value, sweep.Summary, sweep.Save) { Failure = FailureOf(sweep) },
        _ => throw new ArgumentException($"A {value.GetType().Name} is no result.", nameof(value)),
    };

    public Result Interrupted() => this with { IsInterrupted = true, Failure = "interrupted: the result is incomplete." };

    // A cap is the user's own choice, and no failure.
    private static string? FailureOf(IReadOnlyList<Doubt> doubts) => doubts.Any(doubt => doubt.Kind == DoubtKind.Failed)
        ? "a fault has left the run unfinished. What was done is kept."
        : null;

    private static string? FailureOf(Sweep sweep)
    {
        if (sweep.Runs.Any(run => run.Status == SweepStatus.Pending))
            return "the sweep is unfinished. The same command resumes it.";
        return sweep.Runs.All(run => run.Status == SweepStatus.Failed) ? $"no point has a diagram: {sweep.Runs[0].Error}" : null;
    }
}
