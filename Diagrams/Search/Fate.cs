namespace ContinuationKit;

/// <summary>What became of a simulation.</summary>
/// <param name="Model">With the parameter values.</param>
/// <param name="Start">The constant history, or null for the model's own.</param>
/// <param name="Kind">What it settled on.</param>
internal sealed record Fate(Model Model, double[]? Start, AttractorKind Kind)
{
    // Neighbours that part by more e-folds than the first do so exponentially. Shear alone gives less than the second.
    private const double Chaotic = 10, Neutral = 6;

    /// <summary>The equilibrium or orbit that it settled on; or if it is undecided, the equilibrium that it circles.</summary>
    public Solution? Solution { get; init; }

    /// <summary>The last period, if it repeats.</summary>
    public Attractor.Periodic? Cycle { get; init; }

    /// <summary>Why it could not go on.</summary>
    public string? Obstacle { get; init; }

    /// <summary>How far it went.</summary>
    public double Time { get; init; }

    public int Steps { get; init; }

    /// <summary>What it cost, in steps of the smallest model.</summary>
    public double Work { get; init; }

    public Divergence? Divergence { get; init; }

    /// <summary>Whether it went on and on, and has not been measured.</summary>
    public bool IsIrregular => Kind == AttractorKind.Undecided && Obstacle is null && Divergence is null;

    /// <summary>
    /// Whether it shows what the model goes on doing, and not an escape, a failure or a stay on something unstable.
    /// </summary>
    public bool IsLasting => Obstacle is null && Kind switch
    {
        AttractorKind.Unbounded => false,
        AttractorKind.Equilibrium or AttractorKind.Periodic => Solution?.IsStable != false,
        _ => true,
    };

    /// <summary>How many steps it was allowed.</summary>
    public int MostSteps { get; init; }

    private bool IsStill => Cycle?.Period == 1 && Model.Definition.Periodicity is null;

    /// <summary>With the largest Lyapunov exponent, and the kind that it shows.</summary>
    public Fate Measured(Effort effort, DiagramOptions options)
    {
        // The measurement has a finer tolerance, and so about this many times the steps.
        const int Finer = 2;

        int steps = (int)(Finer * effort.Stretch * MostSteps);
        var started = Start is null ? Model : Model.StartingAt(Start);
        var span = (Time / 3, effort.Stretch * Time);
        var divergence = Divergence.Measure(
            started, span, steps, effort.Enough, options.LinearAlgebra, options.Cancellation, Kind != AttractorKind.Undecided);
        if (divergence is null)
            return this;
        var measured = this with { Divergence = divergence };
        if (Kind != AttractorKind.Undecided)
            return measured;
        if (divergence.Growth > Chaotic)
            return measured with { Kind = AttractorKind.Chaotic, Solution = null };
        var tail = divergence.Tail;
        if ((Model.IsMap ? MapSettling.Repetition(divergence.Output, Model) : Settling.Repetition(tail, Model)) is { } cycle)
            return (measured with { Kind = AttractorKind.Periodic, Cycle = cycle, Solution = null }).Tidied();
        bool isTorus = Math.Abs(divergence.Growth) < Neutral && tail.KeepsSpreading(Model.IsClocked ? Model.ForcingPeriod : null);
        return isTorus ? measured with { Kind = AttractorKind.Quasiperiodic, Solution = null } : measured;
    }

    /// <summary>A cycle of a map may turn out to have the period 1.</summary>
    public Fate Tidied() => Kind == AttractorKind.Periodic && Model.IsMap && (Solution?.IsSteady ?? IsStill)
        ? this with { Kind = AttractorKind.Equilibrium }
        : this;
}
