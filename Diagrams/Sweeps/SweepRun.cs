namespace ContinuationKit;

/// <summary>How far one point of a sweep has come.</summary>
public enum SweepStatus
{
    /// <summary>The sweep stopped before it finished this point.</summary>
    Pending,

    /// <summary>It has a diagram.</summary>
    Done,

    /// <summary>No diagram could be computed.</summary>
    Failed,
}

/// <summary>What a sweep found at one point of its grid. Immutable.</summary>
public sealed class SweepRun
{
    internal SweepRun(NamedValues parameters, SweepStatus status) => (Parameters, Status) = (parameters, status);

    /// <summary>The values of the grid's parameters.</summary>
    public NamedValues Parameters { get; }

    /// <summary>Whether there is a diagram.</summary>
    public SweepStatus Status { get; }

    /// <summary>Why it failed, or null.</summary>
    public string? Error { get; internal init; }

    /// <summary>The special points of the diagram.</summary>
    public IReadOnlyList<SpecialPoint> SpecialPoints { get; internal init; } = [];

    /// <summary>The doubts of the diagram.</summary>
    public IReadOnlyList<Doubt> Doubts { get; internal init; } = [];

    /// <summary>The messages of the doubts.</summary>
    public IReadOnlyList<string> Warnings => Doubt.Messages(Doubts);

    internal Func<Diagram>? Source { get; init; }

    /// <summary>The whole diagram: from the sweep's folder if it has one, so that a large sweep need not fit in memory.</summary>
    /// <exception cref="InputException">
    /// There is none, or the sweep was loaded from its file, which holds the special points alone.
    /// </exception>
    public Diagram GetDiagram() => Source?.Invoke() ?? throw new InputException(Status == SweepStatus.Done
        ? "a saved sweep holds the special points alone. Load the diagram from 'runs' in the sweep's folder."
        : $"for {Parameters} there is no diagram: {Error ?? "it is not computed yet."}");

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Parameters}: {Error ?? (Status == SweepStatus.Done ? $"{SpecialPoints.Count} special points" : "pending")}";

    internal static SweepRun Of(NamedValues parameters, Diagram diagram, Func<Diagram> source) =>
        new(parameters, SweepStatus.Done) { SpecialPoints = diagram.SpecialPoints, Doubts = diagram.Doubts, Source = source };
}
