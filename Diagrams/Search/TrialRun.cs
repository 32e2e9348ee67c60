namespace ContinuationKit;

/// <summary>Simulates in ever longer stretches, and after each tries to solve for what it seems to settle on.</summary>
internal sealed class TrialRun(TrialJob trial, Effort effort, DiagramOptions options)
{
    // A solution has reached an equilibrium within the first distance, in its scales. Within the second it is about to, if the
    // equilibrium is stable and the distance has fallen to the given part.
    private const double Reached = 1e-5, Nearing = 0.03, Fallen = 0.7;

    // A return that may be chance is not worth solving for if it takes more steps than this.
    private const int LongestGuess = 400;

    // Solving for an orbit costs about as much as simulating so many periods of it.
    private const int StepsPerSolve = 10;

    private Model Model => trial.Model;

    private Fate Undecided => new(Model, trial.Start, AttractorKind.Undecided);

    // A rotation that never quite repeats may still be near enough to a stable one for Newton's method.
    private bool MayRotate =>
        options.Orbits && !Model.IsClocked && !trial.IsBackwards && Model.Definition.Periodicity is not null;

    /// <summary>A start at which the model has no value is a fate too.</summary>
    public Fate Finish()
    {
        try
        {
            return (AtRest() ?? Simulated()).Tidied();
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            return Undecided with { Obstacle = fault.Message };
        }
    }

    // Initial values that lie exactly on an equilibrium stay there, and need no steps.
    private Fate? AtRest()
    {
        var equations = Model.Equations;
        if (trial.Start is not null || Model.IsForced || equations.UsesTime
            || Array.Exists(equations.Unknowns, unknown => unknown.State.History is not null))
            return null;
        double[] x = Model.InitialState();
        bool isExact = !SteadyEquations.Residual(Model, x).AsSpan().ContainsAnyExcept(0.0);
        return isExact && FirstPoint.Near(Model, x, options) is { } rest
            ? Undecided with { Kind = AttractorKind.Equilibrium, Solution = rest.AsSolution(options) }
            : null;
    }

    private Fate Simulated()
    {
        var simulated = trial.IsBackwards ? Reversed(Model) : Model;
        var started = trial.Start is { } history ? simulated.StartingAt(history) : simulated;
        var settling = ISettling.Of(started, effort.Plan, options.LinearAlgebra);
        var fate = Undecided with { MostSteps = Math.Max(effort.LeastSteps, (int)(settling.Cheapness * effort.Steps)) };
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
                    var orbit = OrbitOf(trial.IsBackwards ? cycle.Reversed() : cycle);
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
                case Attractor.Unsettled when isLast && MayRotate && settling.Tail.LastTurn() is { } turn
                    && OrbitOf(turn) is { IsStable: true } rotation:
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

    private Orbit? OrbitOf(Attractor.Periodic cycle)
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
