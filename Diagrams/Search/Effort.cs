namespace ContinuationKit;

/// <summary>How long a simulation goes on if it does not settle. Effort is counted in steps, and never in seconds.</summary>
/// <param name="Steps">The most steps, for the smallest model.</param>
/// <param name="Swings">The number of swings in its second half at which it stops before that.</param>
/// <param name="Boundless">The factor by which a solution must have grown, and go on growing, to be unbounded.</param>
/// <param name="Stretch">How many times as long the run for the Lyapunov exponent is.</param>
/// <param name="Enough">The e-folds of parting at which that run ends early.</param>
internal sealed record Effort(int Steps, int Swings, double Boundless, double Stretch, double Enough)
{
    /// <summary>The fewest steps that are worth taking.</summary>
    public const int Briefest = 16;

    public static readonly Effort Quick = new(5000, 24, 1e8, Stretch: 1.5, Enough: 12);

    public static readonly Effort Patient = new(20_000, 120, 1e8, Stretch: 3, Enough: double.PositiveInfinity);

    /// <summary>Backwards in time, most solutions escape, and ever more stiffly.</summary>
    public static readonly Effort Backwards = Quick with { Steps = 700, Boundless = 30 };

    /// <summary>The most steps are never fewer than these, however large the model.</summary>
    public int LeastSteps { get; init; } = 300;

    /// <summary>The simulation is looked at after these steps, and each time that they have grown by half.</summary>
    public int FirstSteps { get; init; } = 150;

    /// <summary>
    /// Its tolerance is near enough for Newton's method. The stability of what it finds is checked anyway, so roots that are hard
    /// to count, as they are in a blow-up, are left alone.
    /// </summary>
    public RunPlan Plan { get; init; } = new(1e-6) { MostDeterminants = 2000 };

    /// <summary>For a large model: so many long steps, which are enough to come near an equilibrium.</summary>
    public static Effort Brief(int steps) =>
        Quick with { Steps = 0, LeastSteps = steps, FirstSteps = Briefest, Plan = new(1e-3) { MostDeterminants = 30 } };
}
