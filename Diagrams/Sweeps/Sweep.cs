namespace ContinuationKit;

/// <summary>A diagram for each point of a grid of parameter values. Immutable.</summary>
public sealed class Sweep
{
    internal Sweep(SweepPlan plan, SweepRun[] runs, IEnumerable<string> warnings)
    {
        (Plan, Runs, OwnWarnings) = (plan, runs, [.. warnings]);
        int pending = runs.Count(run => run.Status == SweepStatus.Pending);
        Warnings =
        [
            .. OwnWarnings,
            .. pending == 0 ? [] : new[] { $"{pending} of the {runs.Length} diagrams are not computed yet." },
            .. runs.Where(run => run.Error is not null).Select(run => $"for {run.Parameters} there is no diagram: {run.Error}"),
            .. runs.SelectMany(run => run.Warnings.Select(warning => $"for {run.Parameters}: {warning}")),
        ];
    }

    /// <summary>The model, with the values of the parameters that are not on the grid.</summary>
    public Model Model => Plan.Model;

    /// <summary>The parameter that each diagram varies.</summary>
    public ParameterRange Range => Plan.Range;

    /// <summary>The axes of the grid.</summary>
    public IReadOnlyList<ParameterValues> Grid => Plan.Grid;

    /// <summary>The settings of each diagram.</summary>
    public DiagramOptions Options => Plan.Options;

    /// <summary>One for each point of the grid. The last axis changes fastest.</summary>
    public IReadOnlyList<SweepRun> Runs { get; }

    /// <summary>All that is uncertain, failed or unfinished.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal SweepPlan Plan { get; }

    /// <summary>The warnings that belong to no one run.</summary>
    internal string[] OwnWarnings { get; }
}
