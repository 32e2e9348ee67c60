namespace ContinuationKit;

/// <summary>The fixed points and cycles of a map. Each is an <see cref="Orbit"/>, and a fixed point has the period 1.</summary>
public static class MapAnalysis
{
    /// <summary>A fixed point, sought from the initial values, at which no nonnegative state is negative.</summary>
    /// <exception cref="InputException">The model is no map, or depends on time.</exception>
    /// <exception cref="ComputationException">None is found.</exception>
    public static Orbit FindFixedPoint(this Model model, ContinuationOptions? options = null)
    {
        RequireMap(model);
        if (model.IsForced && (model.Equations.UsesTime || model.ForcingPeriod > 1))
            throw new InputException(
                "a forced map has no fixed points. Follow its periodic response, as a diagram does, or take the forcing out.");
        return (Orbit)FirstPoint.Find(model, options ??= new()).AsSolution(options).Examined(options);
    }

    /// <summary>The cycle, stable or not, that lies near the first steps from the initial values.</summary>
    /// <param name="model">A map.</param>
    /// <param name="period">Its least period. In a forced map, a multiple of the forcing's.</param>
    /// <param name="options">The tolerance.</param>
    /// <exception cref="ComputationException">None is found, or only one of a shorter period.</exception>
    /// <exception cref="InputException">The model is no map, or the period does not lie between 1 and 100,000.</exception>
    public static Orbit FindCycle(this Model model, int period, ContinuationOptions? options = null)
    {
        RequireMap(model);
        if (period is < 1 or > CycleGrid.Longest || period % model.ForcingPeriod != 0)
            throw new InputException($"the period of a cycle must lie between 1 and {CycleGrid.Longest}, and be a multiple " +
                $"of any forcing period. It cannot be {period}.");
        (options ??= new()).Check();
        var run = new Iteration(model);
        if (!run.Advance(period, options.Cancellation))
            throw new ComputationException($"there is no first guess at a cycle: {run.Halt!.Message}");
        var guess = new Attractor.Periodic(period, run.Output.At, []) { Variables = run.Output.Variables };
        var cycle = OrbitAnalysis.Of(model, guess, options);
        return cycle.Period == period ? cycle : throw new ComputationException(
            $"Newton's method finds only a cycle of period {cycle.Period.Show()}. Start nearer to one of period {period}.");
    }

    /// <summary>A zero of the steady equations as a solution: itself, or in a map the cycle that stays there.</summary>
    internal static Solution AsSolution(this Equilibrium rest, ContinuationOptions options)
    {
        if (!rest.Model.IsMap)
            return rest;
        var guess = OrbitGuess.Of(
            rest.Model, new CycleGrid((int)rest.Model.ForcingPeriod), rest.Model.ForcingPeriod, rest.Scales, (i, _) => rest.X[i]);
        var problem = OrbitProblem.Near(guess, [], options);
        return problem.Describe(problem.Pack(guess), null);
    }

    /// <summary>Throws unless the map has cycles that can be followed in these ranges.</summary>
    internal static void Require(Model model, ParameterRange[] ranges)
    {
        CycleEquations.RequireModest(model);
        if (Array.Find(ranges, range => model.Definition.Counting.Contains(model.ParameterIndex(range.Name))) is { } whole)
            throw new InputException(
                $"'{whole.Name}' counts steps of the map, so it cannot vary smoothly. Set it, or sweep over its whole values.");
    }

    private static void RequireMap(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (!model.IsMap)
            throw new InputException("the model is no map. Look for an equilibrium or an orbit of it.");
        model.Equations.RequirePeriodIfTimed();
        OrbitProblem.Require(model);
    }
}
