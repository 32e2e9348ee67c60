namespace ContinuationKit;

/// <summary>Solves models in time.</summary>
public static class Simulation
{
    /// <summary>
    /// The solution from the model's history and initial values, from t = 0 up to a time. If it cannot get there, the result
    /// holds what was computed, and its <see cref="Trajectory.End"/> says why.
    /// </summary>
    /// <exception cref="InputException">
    /// The time is negative or not finite, or in a map no whole number; an option is out of range; or the model cannot start, as
    /// when an equation has no value at t = 0.
    /// </exception>
    public static Trajectory Simulate(this Model model, double until, SimulationOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Simulator.Simulate(model, null, until, options);
    }
}
