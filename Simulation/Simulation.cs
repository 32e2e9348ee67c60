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
        return Simulator.Simulate(model, null, until, options);
    }
}
