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
        point.Type, point.On.AsReported(point.Solution).Word(), point.Label, point.Parameters)
    {
        Solution = point is DoubleHopfPoint both ? both.ByFrequency : point.Solution,
        Error = point.Error.Count > 0 ? point.Error : null,
        State = point.Solution.IsSteady ? point.Solution.Mean : ((Orbit)point.Solution).Saddle?.State,
        Criticality = point.KnownCriticality,
        Ratio = (point as ResonancePoint)?.Ratio,
        Special = point,
    };
}

/// <summary>A phase response as a summary lists it: the values of each state at equal steps.</summary>
internal sealed record ListedResponse(PhaseResponse Response, double[][] Samples);
