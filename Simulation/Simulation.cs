namespace ContinuationKit;

/// <summary>Solves models in time.</summary>
public static class Simulation
{
    /// <summary>
    /// The solution from the model's history and initial values, up to a time. If it cannot get there, the result holds what
    /// was computed, and its <see cref="Trajectory.End"/> says why.
    /// </summary>
    /// <exception cref="InputException">
    /// The model cannot start, as when a renewal equation does not determine its unknown.
    /// </exception>
    public static Trajectory Simulate(this Model model, double until, SimulationOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new();
        if (!(until >= 0 && double.IsFinite(until)))
            throw new InputException($"a simulation runs from t = 0 to a finite later time, not to {until.Show()}.");
        if (!(options.Tolerance is >= 1e-12 and <= 0.1))
            throw new InputException(
                $"the tolerance of a simulation must lie between 1e-12 and 0.1, not at {options.Tolerance.Show()}.");
        if (options.MaxSteps < 1)
            throw new InputException("MaxSteps must be at least 1.");
        return new Simulator(until, options).Simulate(model);
    }
}
