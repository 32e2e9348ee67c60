namespace ContinuationKit;

/// <summary>A diagram for each point of a grid of parameter values. Immutable.</summary>
public sealed class Sweep
{
    internal Sweep(SweepPlan plan, SweepRun[] runs, Doubt[] doubts)
    {
        (Plan, Runs, OwnDoubts) = (plan, runs, doubts);
        int pending = runs.Count(run => run.Status == SweepStatus.Pending);
        Doubt[] unfinished = [new(DoubtKind.Unfinished, $"{pending} of the {runs.Length} diagrams are not computed yet.")];
        Doubts =
        [
            .. OwnDoubts,
            .. pending == 0 ? [] : unfinished,
            .. runs.Where(run => run.Error is not null).Select(run =>
                new Doubt(DoubtKind.NotFollowed, $"for {run.Parameters} there is no diagram: {run.Error}", run.Parameters)),
            .. runs.SelectMany(run => run.Doubts.Select(doubt => OnGrid(run.Parameters, doubt))),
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
    public IReadOnlyList<Doubt> Doubts { get; }

    /// <summary>The messages of the doubts.</summary>
    public IReadOnlyList<string> Warnings => Doubt.Messages(Doubts);

    internal SweepPlan Plan { get; }

    /// <summary>The doubts that belong to no one run.</summary>
    internal Doubt[] OwnDoubts { get; }

    internal Sweep With(IEnumerable<Doubt> doubts) => new(Plan, [.. Runs], [.. OwnDoubts, .. doubts]);

    private static Doubt OnGrid(NamedValues grid, Doubt doubt) => new(
        doubt.Kind, $"for {grid}: {doubt.Message}",
        new([.. grid.Names, .. doubt.Parameters.Names], [.. grid.Concat(doubt.Parameters).Select(pair => pair.Value)]));
}
