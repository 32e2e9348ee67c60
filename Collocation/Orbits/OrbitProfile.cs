namespace ContinuationKit;

/// <summary>One variable of an orbit.</summary>
public sealed class OrbitProfile
{
    private readonly Orbit orbit;
    private readonly int index;

    internal OrbitProfile(Orbit orbit, int index) => (this.orbit, this.index) = (orbit, index);

    /// <summary>The least value over a period, also between the collocation points.</summary>
    public double Min => orbit.Summary.Min[index];

    /// <summary>The largest value over a period, also between the collocation points.</summary>
    public double Max => orbit.Summary.Max[index];

    /// <summary>The time in the first period at which <see cref="Max"/> is reached.</summary>
    public double TimeOfMax => orbit.Reported.TimeOfMax(index);

    /// <summary>The mean over a period.</summary>
    public double Mean => orbit.Summary.Mean[index];

    /// <summary>The value at any time.</summary>
    public double At(double time) => orbit.Reported.Variable(index).At(time / orbit.Period);
}
