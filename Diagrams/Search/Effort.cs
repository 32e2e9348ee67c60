namespace ContinuationKit;

/// <summary>How long a simulation goes on if it does not settle. Effort is counted in steps, and never in seconds.</summary>
/// <param name="Steps">The most steps, for the smallest model.</param>
/// <param name="Swings">The number of swings in its second half at which it stops before that.</param>
/// <param name="Boundless">The factor by which a solution must have grown, and go on growing, to be unbounded.</param>
/// <param name="Stretch">How many times as long the run for the Lyapunov exponent is.</param>
/// <param name="Enough">The e-folds of parting at which that run ends early.</param>
internal sealed record Effort(int Steps, int Swings, double Boundless, double Stretch, double Enough)
{
    public static readonly Effort Quick = new(5000, 24, 1e8, Stretch: 1.5, Enough: 12);

    public static readonly Effort Patient = new(20_000, 120, 1e8, Stretch: 3, Enough: double.PositiveInfinity);

    /// <summary>Backwards in time, most solutions escape, and ever more stiffly.</summary>
    public static readonly Effort Backwards = Quick with { Steps = 700, Boundless = 30 };
}
