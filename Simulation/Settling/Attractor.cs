namespace ContinuationKit;

/// <summary>What a simulation from the initial values settles on. States hold all unknowns, the hidden ones too.</summary>
internal abstract record Attractor
{
    /// <summary>
    /// Simulates with a bounded effort and no known time scale. If cancelled, the result is <see cref="Unsettled"/>.
    /// </summary>
    public static Attractor Settle(Model model, LinearAlgebra algebra, CancellationToken cancellation) =>
        new Settling(model, algebra).Run(cancellation);

    /// <summary>An equilibrium, near enough for Newton's method.</summary>
    public sealed record Steady(double[] State) : Attractor;

    /// <summary>A periodic orbit with its least period, which for a forced model is a multiple of the forcing's.</summary>
    /// <param name="Period">The period.</param>
    /// <param name="At">The state at a time in [0, period]. In a forced model, time 0 has the phase of t = 0.</param>
    /// <param name="Mesh">
    /// The simulation's step ends from 0 to the period: close where the orbit is fast, and on its kinks.
    /// </param>
    public sealed record Periodic(double Period, Func<double, double[]> At, double[] Mesh) : Attractor;

    /// <summary>Neither was found.</summary>
    /// <param name="Last">The last state.</param>
    /// <param name="Mean">The mean over the second half of the simulation.</param>
    /// <param name="Reason">Why, as a sentence.</param>
    public sealed record Unsettled(double[] Last, double[] Mean, string Reason) : Attractor;
}
