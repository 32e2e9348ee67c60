namespace ContinuationKit;

/// <summary>What a result comes to: its branches, its special points and its warnings, as tables or as JSON. Immutable.</summary>
public sealed class Summary
{
    internal Summary(string[] varied, ListedBranch[] branches, ListedPoint[] points, IReadOnlyList<Doubt> doubts) =>
        (Varied, Branches, Points, Doubts) = (varied, branches, points, doubts);

    /// <summary>All that is uncertain or unfinished. The tables leave these out, and the JSON holds them.</summary>
    public IReadOnlyList<Doubt> Doubts { get; private set; }

    /// <summary>The messages of the doubts.</summary>
    public IReadOnlyList<string> Warnings => Doubt.Messages(Doubts);

    /// <summary>What is worth knowing and is no doubt.</summary>
    public IReadOnlyList<string> Notes { get; internal set; } = [];

    internal IReadOnlyList<AttractorSample> Attractors { get; init; } = [];

    internal IReadOnlyList<StabilityRegion> Regions { get; init; } = [];

    internal IReadOnlyList<Eigenmode> Modes { get; init; } = [];

    /// <summary>Those of the run, where they are known.</summary>
    internal ContinuationOptions Options { get => field ??= new(); init; }

    /// <summary>The parameters that get a column.</summary>
    internal string[] Varied { get; }

    internal ListedBranch[] Branches { get; }

    internal ListedPoint[] Points { get; private set; }

    /// <summary>The points of a sweep's grid.</summary>
    internal IReadOnlyList<SweepRun> Runs { get; init; } = [];

    /// <summary>Where the equilibrium is stable, if the result is of stability switches.</summary>
    internal IReadOnlyList<ParameterRange>? StableRanges { get; init; }

    /// <summary>Whether the tables list the roots or multipliers of the one point.</summary>
    internal bool ListsSpectrum { get; init; }

    /// <summary>The summary that <c>ckit --json</c> prints.</summary>
    /// <param name="elapsed">How long the result took, for the field <c>seconds</c>.</param>
    public string ToJson(TimeSpan? elapsed = null) => JsonWriter.Text(json => new SummaryJson(json).Write(this, elapsed));

    /// <summary>
    /// The tables that <c>ckit</c> prints: the branches, the special points and the notes, without the warnings.
    /// </summary>
    public override string ToString() => SummaryTables.Write(this);

    /// <summary>The same summary with other points, and with more notes and doubts.</summary>
    internal Summary With(ListedPoint[] points, IEnumerable<string> notes, IEnumerable<Doubt> doubts)
    {
        var copy = (Summary)MemberwiseClone();
        (copy.Points, copy.Notes, copy.Doubts) = (points, [.. Notes, .. notes], [.. Doubts, .. doubts]);
        return copy;
    }
}
