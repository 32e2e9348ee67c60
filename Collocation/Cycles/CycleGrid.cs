namespace ContinuationKit;

/// <summary>The points of a cycle of a map, one for each step. A function keeps its value until the next.</summary>
internal sealed class CycleGrid(int period) : OrbitGrid
{
    /// <summary>The longest period.</summary>
    public const int Longest = 100_000;

    // A time that is worked out from a phase misses its whole number by less than this.
    private const double Rounded = 1e-6;

    public override double[] Points { get; } = Vectors.Tabulate(period, j => (double)j / period);

    public override double[] Weights { get; } = Vectors.Tabulate(period, _ => 1.0 / period);

    /// <summary>0, 1, and so on, exactly: a map may ask whether t is even.</summary>
    public double[] Times { get; } = Vectors.Tabulate(period, j => (double)j);

    /// <summary>The last whole time at or before this one.</summary>
    public static double Whole(double time) => Math.Floor(time + Rounded);

    public override Waveform Fit(ReadOnlySpan<double> x, bool continuous) => Steps(x, 0);

    /// <summary>The function with these values, which gains an advance in each period.</summary>
    public static Waveform Steps(ReadOnlySpan<double> x, double advance) => new Staircase([.. x], advance);

    public override OrbitGrid Repeated(int times) => new CycleGrid(times * Count);

    public override OrbitGrid Halved() => new CycleGrid(Count / 2);

    public override double[] Probes() => [.. Points];

    public override void Differentiate(ReadOnlySpan<double> x, bool continuous, Span<double> slope) => throw NotOfMaps();

    public override Stencil Lagged(ReadOnlySpan<double> lags) => throw NotOfMaps();

    public override IMemoryOperator Memory(Measure measure, double period, double sigma) => throw NotOfMaps();

    public override void MemorySlope(OrbitSample at, int term, double byPeriod, int j, double byParameter, Span<double> slope) =>
        throw NotOfMaps();

    // The delays of a map are states of it: see DelayLines.
    private static ComputationException NotOfMaps() => new("a cycle of a map has no derivative in time, and no memory terms.");

    private sealed class Staircase(double[] values, double advance) : Waveform
    {
        public override double At(double s)
        {
            double time = Whole(s * values.Length), laps = Math.Floor(time / values.Length);
            return values[Math.Clamp((int)(time - laps * values.Length), 0, values.Length - 1)] + laps * advance;
        }
    }
}
