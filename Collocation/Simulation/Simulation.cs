namespace ContinuationKit;

/// <summary>Solves models in time.</summary>
public static class Simulation
{
    /// <summary>
    /// The solution from the model's history and initial values, up to a time. If it cannot get there, the result holds what
    /// was computed, and its <see cref="Trajectory.End"/> says why.
    /// </summary>
    public static Trajectory Simulate(this Model model, double until, SimulationOptions? options = null) =>
        throw new NotImplementedException();
}
