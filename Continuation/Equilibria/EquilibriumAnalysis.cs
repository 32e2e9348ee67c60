namespace ContinuationKit;

/// <summary>What can be asked of a model about its equilibria.</summary>
public static class EquilibriumAnalysis
{
    /// <summary>An equilibrium, sought from the initial values, at which no nonnegative state is negative.</summary>
    /// <exception cref="InputException">The equations depend on time, or the model is a map.</exception>
    /// <exception cref="ComputationException">None is found.</exception>
    public static Equilibrium FindEquilibrium(this Model model, ContinuationOptions? options = null)
    {
        RequireAutonomous(model);
        return AgeCheck.Resolved(FirstPoint.Find(model, options ??= new()), options);
    }

    internal static void RequireAutonomous(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (model.IsMap)
            throw new InputException("a map has no characteristic roots. Its fixed points have multipliers: " +
                "draw a diagram, or in C# call FindFixedPoint.");
        model.Equations.RequirePeriodIfTimed();
        if (model.IsForced && model.Equations.UsesTime)
            throw new InputException(
                "a forced model has no equilibria. Follow its periodic response, as a diagram does, or take the forcing out.");
    }
}
