namespace ContinuationKit;

/// <summary>How one run is made, and what earlier runs have taught.</summary>
/// <param name="Tolerance">The local tolerance.</param>
internal sealed record RunPlan(double Tolerance)
{
    /// <summary>That of an earlier run, which tells how large the states that start at 0 become.</summary>
    public ErrorScale? Scale { get; init; }

    /// <summary>The relative size of the <see cref="ContinuationKit.Jitter"/> in every step.</summary>
    public double Jitter { get; init; }

    /// <summary>The same, in each step with which a growing root begins to hold the steps back.</summary>
    public double JitterAtOnset { get; init; }

    /// <summary>False for a solution that is known to meet no growing root.</summary>
    public bool WatchesGrowth { get; init; } = true;

    /// <summary>Whether thresholds stay integral conditions. Their derivatives are quicker, but add an exponent 0.</summary>
    public bool IntegratesThresholds { get; init; }

    /// <summary>The most values of det Δ along one contour. The default can pass about 4000 roots.</summary>
    public int MostDeterminants { get; init; } = 50_000;

    /// <summary>Where an earlier run met growing roots.</summary>
    public IReadOnlyList<GrowthOnset> Foreseen { get; init; } = [];

    /// <summary>Whether steps resolve each of those from the onset before it, so that its mode arrives unharmed.</summary>
    public bool ResolvesAhead { get; init; }
}
