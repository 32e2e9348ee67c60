namespace ContinuationKit;

/// <summary>Simulates in ever longer stretches, until the solution is at rest, repeats itself, or the effort is spent.</summary>
internal sealed class Settling : ISettling
{
    private const double Horizon = 1e18, MostCycles = 1e6;

    // How closely a period must repeat, relative to the amplitude: to stop early, and when the effort is spent.
    private const double Close = 1e-5, Fair = 3e-3;

    // A step costs as much as this many unknowns, besides its own; a density with no filter costs as much as the second number.
    private const int CostOfStep = 8, CostOfDensity = 20;

    private const int FirstStretch = 40;

    private readonly Integrator integrator;
    private readonly double? forcing;
    private readonly Equations equations;

    public Settling(Model model, RunPlan plan, LinearAlgebra algebra)
    {
        equations = model.Equations;
        forcing = model.Definition.ForcingPeriod?.Evaluate(model.P);
        if (forcing is { } period && !(period > 0 && double.IsFinite(period)))
            throw new InputException($"the forcing period must be positive, not {period.Show()}.");
        integrator = new(model, HorizonOf(model), plan, algebra);
        Tail = new(integrator.Output, equations, integrator.Scale.Peaks);
        int densities = integrator.Past.Measures.Count(measure => measure.Atom is null && measure.Filter is null);
        Cheapness = (double)CostOfStep / (CostOfStep + equations.Size + CostOfDensity * densities);
    }

    public Recurrence Tail { get; private set; }

    public double Time => integrator.Time;

    public int Steps => integrator.Steps;

    /// <inheritdoc cref="Integrator.StorableSteps"/>
    public int StorableSteps => integrator.StorableSteps;

    public double Cheapness { get; }

    /// <summary>A time that only a solution at rest will reach.</summary>
    public static double HorizonOf(Model model)
    {
        if (model.IsForced)
            return MostCycles * model.ForcingPeriod;

        // Nothing pulls a simulated threshold back to its level, so in an endless time rounding would carry it away.
        int[] thresholds = model.Equations.Thresholds;
        return thresholds.Length == 0 ? Horizon : MostCycles * thresholds.Max(i => model.InitialState()[i]);
    }

    /// <summary>The period that the second half of a long solution repeats fairly well, if there is one.</summary>
    public static Attractor.Periodic? Repetition(Recurrence tail, Model model) =>
        tail.Orbit(model.IsForced ? model.ForcingPeriod : null, Math.Sqrt(Close * Fair), isLastChance: true);

    public Attractor Continue(int mostSteps, CancellationToken cancellation)
    {
        mostSteps = Math.Min(mostSteps, StorableSteps);
        while (true)
        {
            int steps = Math.Min(Math.Max(FirstStretch, integrator.Steps + integrator.Steps / 3), mostSteps);
            bool isLast = !integrator.Advance(steps, cancellation) || steps == mostSteps;
            Tail = new(integrator.Output, equations, integrator.Scale.Peaks);
            if (integrator.Halt is { End: not SimulationEnd.Completed } halt)
                return new Attractor.Unsettled(Tail.Last, Tail.Mean(), halt.Message) { End = halt.End };

            // Until the longest lag has passed, the history may be all that drives the solution.
            bool isFree = integrator.Time > 4 * integrator.Past.LastBreak;
            if (isFree && Tail.Orbit(forcing, Close, isLastChance: false) is { } sure)
                return sure with { IsSure = true };

            // Rest is never declared early: a slow drift may follow, and at rest the steps soon reach the horizon anyway.
            if (isLast)
                return (isFree ? Tail.Orbit(forcing, Fair, isLastChance: true) : null) ?? RestOrNothing(isFree);
        }
    }

    private Attractor RestOrNothing(bool isFree)
    {
        bool rests = forcing is null && isFree && Tail.IsAtRest();
        if (rests && !integrator.Growth.IsUnstable())
            return new Attractor.Steady(Tail.Last);
        string outcome = rests
            ? "was at rest, but on a state that is unstable. Start a little beside it."
            : "had neither come to rest nor repeated itself: it may drift, converge very slowly, or be " +
                "quasi-periodic or chaotic.";
        string reason = $"by t = {integrator.Time.Show(3)}, after {integrator.Steps} steps, the solution {outcome}";
        return new Attractor.Unsettled(Tail.Last, Tail.Mean(), reason) { End = integrator.Halt?.End };
    }
}
