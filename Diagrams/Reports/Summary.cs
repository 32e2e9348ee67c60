using System.Globalization;

namespace ContinuationKit;

/// <summary>A branch, or a trajectory, as a summary lists it.</summary>
internal sealed record ListedBranch(string On, int Points, string[] Ends, ListedSpan[] Spans)
{
    /// <summary>The labels of the special points along it.</summary>
    public string[] Labels { get; init; } = [];

    /// <summary>"stable", "unstable", "both" or "unknown".</summary>
    public string Stability { get; init; } = "";
}

/// <summary>The least and the largest value that a parameter takes on a branch.</summary>
internal sealed record ListedSpan(string Name, double Low, double High);

/// <summary>A point as a summary lists it: a solution, or else the state of a trajectory.</summary>
internal sealed record ListedPoint(PointType Type, string On, string Label, NamedValues Parameters)
{
    public Solution? Solution { get; init; }

    public NamedValues? State { get; init; }

    /// <summary>Of each varied parameter, where that is known.</summary>
    public NamedValues? Error { get; init; }

    public Criticality? Criticality { get; init; }

    /// <summary>Of a resonance, such as "1:3".</summary>
    public string? Ratio { get; init; }

    /// <summary>What it was made of, unless it is a state of a trajectory.</summary>
    public SpecialPoint? Special { get; init; }

    public TurnPoint? Turn => Special as TurnPoint;

    public OrbitSeries? Series { get; init; }

    public Sensitivities? Sensitivities { get; init; }

    public ListedResponse? Response { get; init; }

    /// <summary>In a sweep, the number of its diagram.</summary>
    public int? Run { get; init; }

    /// <summary>A parameter as a table prints it.</summary>
    public double Shown(string name) => Special?.Ranges.FirstOrDefault(range => range.Name == name) is { } varied
        ? NoiseFloor.Parameter(Special, varied)
        : Parameters[name];

    public static ListedPoint Of(SpecialPoint point) => new(
        point.Type, point.On.Of(point.Solution).Word(), point.Label, point.Parameters)
    {
        Solution = point is DoubleHopfPoint both ? both.ByFrequency : point.Solution,
        Error = point.Error.Count > 0 ? point.Error : null,
        State = point.Solution.IsSteady ? point.Solution.Mean : ((Orbit)point.Solution).Saddle?.State,
        Criticality = point.KnownCriticality,
        Ratio = (point as ResonancePoint)?.Ratio,
        Special = point,
    };
}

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
    public string ToJson(TimeSpan? elapsed = null)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        new SummaryJson(new(text)).Write(this, elapsed);
        return text.ToString();
    }

    /// <summary>Aligned tables of the branches and of the special points.</summary>
    public override string ToString() => SummaryTables.Write(this);

    /// <summary>The same summary with other points, and with more notes and doubts.</summary>
    internal Summary With(ListedPoint[] points, IEnumerable<string> notes, IEnumerable<Doubt> doubts)
    {
        var copy = (Summary)MemberwiseClone();
        (copy.Points, copy.Notes, copy.Doubts) = (points, [.. Notes, .. notes], [.. Doubts, .. doubts]);
        return copy;
    }
}
