namespace ContinuationKit;

/// <summary>What a simulation from the initial values settles on. States hold all unknowns, the hidden ones too.</summary>
internal abstract record Attractor
{
    /// <summary>
    /// Simulates with a bounded effort and no known time scale. If cancelled, the result is <see cref="Unsettled"/>.
    /// </summary>
    public static Attractor Settle(Model model, LinearAlgebra algebra, CancellationToken cancellation)
    {
        // Accurate enough to start Newton's method on a sharp orbit, and about a second of work.
        // Age elements with traits hold no more than the second in a transient.
        const double Tolerance = 1e-8, WithTraits = 1e-6;
        const int LeastSteps = 2000, MostSteps = 50_000;

        var settling = ISettling.Of(model, new(model.Equations.HasTraits ? WithTraits : Tolerance), algebra);
        return settling.Continue(Math.Max(LeastSteps, (int)(settling.Cheapness * MostSteps)), cancellation);
    }

    /// <summary>An equilibrium, near enough for Newton's method.</summary>
    public sealed record Steady(double[] State) : Attractor;

    /// <summary>A periodic orbit with its least period, which for a forced model is a multiple of the forcing's.</summary>
    /// <param name="Period">The period.</param>
    /// <param name="At">The state at a time in [0, period]. In a forced model, time 0 has the phase of t = 0.</param>
    /// <param name="Mesh">
    /// The simulation's step ends from 0 to the period: close where the orbit is fast, and on its kinks.
    /// </param>
    public sealed record Periodic(double Period, Func<double, double[]> At, double[] Mesh) : Attractor
    {
        /// <summary>It repeats so closely that it is no chance return of an irregular solution.</summary>
        public bool IsSure { get; init; }

        /// <summary>The model's variables at a time in [0, period].</summary>
        public required Func<Model, double, double[]> Variables { get; init; }

        /// <summary>The same orbit, with time running the other way.</summary>
        public Periodic Reversed() =>
            this with { At = time => At(Period - time), Mesh = [.. Mesh.Reverse().Select(time => Period - time)] };

        /// <summary>The mean of each unknown.</summary>
        public double[] Mean()
        {
            const int Samples = 64;
            double[] mean = new double[At(0).Length];
            for (int k = 0; k < Samples; k++)
                Blas.Axpy(1.0 / Samples, At(Period * k / Samples), mean);
            return mean;
        }
    }

    /// <summary>Neither was found.</summary>
    /// <param name="Last">The last state.</param>
    /// <param name="Mean">The mean over the second half of the simulation.</param>
    /// <param name="Reason">Why, as a sentence.</param>
    public sealed record Unsettled(double[] Last, double[] Mean, string Reason) : Attractor
    {
        /// <summary>Why the simulation cannot go on; null if it can.</summary>
        public SimulationEnd? End { get; init; }
    }
}
