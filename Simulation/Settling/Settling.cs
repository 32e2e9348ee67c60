namespace ContinuationKit;

/// <summary>Simulates in ever longer stretches, until the solution is at rest, repeats itself, or the effort is spent.</summary>
internal sealed class Settling
{
    private const double Tolerance = 1e-8, Horizon = 1e18;

    // How closely a period must repeat, relative to the amplitude: to stop early, and when the effort is spent.
    private const double Close = 1e-5, Fair = 3e-3;

    private readonly Integrator integrator;
    private readonly double? forcing;
    private readonly Equations equations;
    private readonly int mostSteps;

    public Settling(Model model, LinearAlgebra algebra)
    {
        equations = model.Equations;
        equations.RequirePeriodIfTimed();
        forcing = model.Definition.ForcingPeriod?.Evaluate(model.P);
        if (forcing is { } period && !(period > 0 && double.IsFinite(period)))
            throw new InputException($"the forcing period must be positive, not {period.Show()}.");
        integrator = new(model, forcing * 1e6 ?? Horizon, new(Tolerance), algebra);
        int densities = integrator.Past.Measures.Count(measure => measure.Atom is null && measure.Filter is null);
        mostSteps = Math.Max(2000, 400_000 / (8 + equations.Size + 20 * densities));
    }

    public Attractor Run(CancellationToken cancellation)
    {
        for (int steps = 40; ; steps = Math.Min(steps + steps / 3, mostSteps))
        {
            bool isLast = !integrator.Advance(steps, cancellation) || steps == mostSteps;
            var tail = new Recurrence(integrator.Output, equations, integrator.Scale.Peaks);
            if (integrator.Halt is { End: not SimulationEnd.Completed } halt)
                return new Attractor.Unsettled(tail.Last, tail.Mean(), halt.Message);

            // Until the longest lag has passed, the history may be all that drives the solution.
            bool isFree = integrator.Time > 4 * integrator.Past.LastBreak;
            if (isFree && tail.Orbit(forcing, isLast ? Fair : Close, isLast) is { } orbit)
                return orbit;

            // Rest is never declared early: a slow drift may follow, and at rest the steps soon reach the horizon anyway.
            if (!isLast)
                continue;
            bool rests = forcing is null && isFree && tail.IsAtRest();
            if (rests && !integrator.Growth.IsUnstable())
                return new Attractor.Steady(tail.Last);
            return new Attractor.Unsettled(tail.Last, tail.Mean(),
                $"by t = {integrator.Time.Show(3)}, after {integrator.Steps} steps, the solution " + (rests
                    ? "was at rest, but on a state that is unstable. Start a little beside it."
                    : "had neither come to rest nor repeated itself: it may drift, converge very slowly, or be " +
                        "quasi-periodic or chaotic."));
        }
    }
}
