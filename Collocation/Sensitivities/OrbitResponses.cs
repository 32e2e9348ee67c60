namespace ContinuationKit;

/// <summary>
/// What small perturbations do to an orbit. A question with no answer throws <see cref="ComputationException"/>.
/// </summary>
public static class OrbitResponses
{
    /// <summary>
    /// The phase response curves, by the adjoint. A forced orbit, a cycle of a map, a loop, and an orbit with a multiplier 1 have
    /// none.
    /// </summary>
    public static PhaseResponse PhaseResponse(this Orbit orbit, ContinuationOptions? options = null) =>
        Unanswered.Explaining("there is no phase response", () => ContinuationKit.PhaseResponse.Of(orbit, options ?? new()));

    /// <summary>
    /// The Floquet function of a multiplier. The copies of a multiple one get independent functions. It is not computed for a
    /// cycle of a map.
    /// </summary>
    /// <param name="orbit">The orbit.</param>
    /// <param name="index">The position in <see cref="Orbit.Multipliers"/>.</param>
    /// <param name="options">The tolerance.</param>
    /// <exception cref="InputException">The orbit has no multiplier at this position.</exception>
    public static FloquetFunction FloquetFunction(this Orbit orbit, int index = 0, ContinuationOptions? options = null) =>
        Unanswered.Explaining("there is no Floquet function", () =>
            ContinuationKit.FloquetFunction.Of(orbit, index, options ?? new()));
}

/// <summary>
/// The adjoint throws a bare reason: a <see cref="ComputationException"/> if there is no answer, else an obstacle.
/// </summary>
internal static class Unanswered
{
    public static T Explaining<T>(string lack, Func<T> compute)
    {
        try
        {
            return compute();
        }
        catch (Exception fault) when (fault is ComputationException or ObstacleException)
        {
            throw new ComputationException($"{lack}: {fault.Message}");
        }
    }
}
