namespace ContinuationKit;

/// <summary>What became of a simulation.</summary>
/// <param name="Model">With the parameter values.</param>
/// <param name="Start">The constant history, or null for the model's own.</param>
/// <param name="Kind">What it settled on.</param>
internal sealed record Fate(Model Model, double[]? Start, AttractorKind Kind)
{
    // A solution has reached an equilibrium within the first distance, in its scales. Within the second it is about to, if the
    // equilibrium is stable and the distance has fallen to the given part.
    private const double Reached = 1e-5, Nearing = 0.03, Fallen = 0.7;

    // A return that may be chance is not worth solving for if it takes more steps than this.
    private const int LongestGuess = 400;

    // Solving for an orbit costs about as much as simulating so many periods of it.
    private const int StepsPerSolve = 10;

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

    private int MostSteps { get; init; }

    private bool IsStill => Cycle?.Period == 1 && Model.Definition.Periodicity is null;

    /// <summary>
    /// Simulates, and solves for what that seems to settle on. A start at which the model has no value is a fate too.
    /// </summary>
    public static Fate Of(TrialJob trial, Effort effort, DiagramOptions options)
    {
        var fate = new Fate(trial.Model, trial.Start, AttractorKind.Undecided);
        try
        {
            return (fate.AtRest(options) ?? fate.Simulated(trial, effort, options)).Tidied();
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            return fate with { Obstacle = fault.Message };
        }
    }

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

    // A cycle of a map may turn out to have the period 1.
    private Fate Tidied() => Kind == AttractorKind.Periodic && Model.IsMap && (Solution?.IsSteady ?? IsStill)
        ? this with { Kind = AttractorKind.Equilibrium }
        : this;

    // Initial values that lie exactly on an equilibrium stay there, and need no steps.
    private Fate? AtRest(DiagramOptions options)
    {
        var equations = Model.Equations;
        if (Start is not null || Model.IsForced || equations.UsesTime
            || Array.Exists(equations.Unknowns, unknown => unknown.State.History is not null))
            return null;
        double[] x = Model.InitialState();
        bool isExact = !SteadyEquations.Residual(Model, x).AsSpan().ContainsAnyExcept(0.0);
        return isExact && FirstPoint.Near(Model, x, options) is { } rest
            ? this with { Kind = AttractorKind.Equilibrium, Solution = rest.AsSolution(options) }
            : null;
    }

    private Fate Simulated(TrialJob trial, Effort effort, DiagramOptions options)
    {
        var simulated = trial.IsBackwards ? Reversed(Model) : Model;
        var settling = ISettling.Of(Start is null ? simulated : simulated.StartingAt(Start), effort.Plan, options.LinearAlgebra);
        var fate = this with { MostSteps = Math.Max(effort.LeastSteps, (int)(settling.Cheapness * effort.Steps)) };
        double straying = 0;
        for (int steps = effort.FirstSteps; ; steps = Math.Min(steps + steps / 2, fate.MostSteps))
        {
            int before = settling.Steps;
            var attractor = settling.Continue(steps, options.Cancellation);
            double work = fate.Work + (settling.Steps - before) / settling.Cheapness;
            fate = fate with { Time = settling.Time, Steps = settling.Steps, Work = work };
            bool isLast = steps == fate.MostSteps || settling.Tail.Swings() >= effort.Swings
                || attractor is Attractor.Unsettled { End: not null };
            switch (attractor)
            {
                case Attractor.Steady steady:
                    var solved = FirstPoint.Near(Model, steady.State, options)?.AsSolution(options);
                    return fate with { Kind = AttractorKind.Equilibrium, Solution = solved };
                case Attractor.Periodic cycle:
                    if (!options.Orbits || Cascade.DoublingsOf(cycle.Period, trial.Cascades) > options.Doublings)
                        return fate with { Kind = AttractorKind.Periodic, Cycle = cycle, Solution = null };
                    var orbit = OrbitOf(trial.IsBackwards ? cycle.Reversed() : cycle, options);
                    fate = fate with { Work = fate.Work + StepsPerSolve * cycle.Mesh.Length / settling.Cheapness };

                    // A chaotic solution passes near endless unstable orbits, and none of those is wanted.
                    if (cycle.IsSure || orbit is not null && (orbit.IsStable || trial.IsBackwards))
                        return fate with { Kind = AttractorKind.Periodic, Cycle = cycle, Solution = orbit };
                    break;
                case Attractor.Unsettled run when run.End == SimulationEnd.BlowUp
                    || (isLast || trial.IsBackwards) && settling.Tail.HasOutgrown(effort.Boundless):
                    return fate with { Kind = AttractorKind.Unbounded, Solution = null };
                case Attractor.Unsettled { End: not (null or SimulationEnd.Completed) } run:
                    return fate with { Obstacle = run.Reason };
                case Attractor.Unsettled when isLast && options.Orbits && !Model.IsClocked && !trial.IsBackwards
                    && Model.Definition.Periodicity is not null && settling.Tail.LastTurn() is { } turn
                    && OrbitOf(turn, options) is { IsStable: true } rotation:
                    return fate with { Kind = AttractorKind.Periodic, Cycle = turn, Solution = rotation };
                case Attractor.Unsettled run:
                    if (Model.IsForced || FirstPoint.Near(Model, run.Mean, options) is not { } rest)
                        break;
                    (double earlier, straying) = (straying, settling.Tail.Straying(rest.X, rest.Scales));
                    var centre = rest.AsSolution(options);
                    if (straying < Reached || straying < Math.Min(Nearing, Fallen * earlier) && centre.IsStable)
                        return fate with { Kind = AttractorKind.Equilibrium, Solution = centre };
                    fate = isLast ? fate with { Solution = centre } : fate;
                    break;
            }
            if (isLast)
                return fate;
        }
    }

    private Orbit? OrbitOf(Attractor.Periodic cycle, DiagramOptions options)
    {
        try
        {
            return cycle.IsSure || cycle.Mesh.Length <= LongestGuess ? OrbitAnalysis.Of(Model, cycle, options) : null;
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            return null;
        }
    }

    private static Model Reversed(Model model)
    {
        var states = Array.ConvertAll(model.Definition.States, state => state with { Right = -state.Right! });
        return new(model.Definition with { States = states }, model.P);
    }
}
