namespace ContinuationKit;

/// <summary>One run, at one local tolerance.</summary>
internal sealed record Pass(Model Model, RunPlan Plan, Integrator Integrator, Halt Halt)
{
    public bool IsComplete => Halt.End == SimulationEnd.Completed;

    /// <summary>Whether the solution ends early, and not only the effort.</summary>
    public bool EndsOfItself => Halt.End is not (SimulationEnd.Completed or SimulationEnd.Cancelled or SimulationEnd.StepLimit);

    public double End => Integrator.Time;

    /// <summary>The plan for another run of the same model.</summary>
    public RunPlan Next => Plan with { Scale = Integrator.Scale };

    public bool MeetsGrowth => Plan.Foreseen.Count > 0 || Integrator.Growth.Onsets.Count > 0;

    /// <summary>The first time at which a growing root held the steps back, if that was before this one.</summary>
    public double? UnstableBefore(double time) => Plan.Foreseen.Concat(Integrator.Growth.Onsets)
        .Where(onset => onset.Time <= time).Min(onset => (double?)onset.Time);

    /// <summary>
    /// The middles of the steps. Very short ones are left out: they lie beside a jump, or the entry into a slide, which
    /// two runs place slightly apart.
    /// </summary>
    public IEnumerable<double> Probes => Integrator.Output.Times.Zip(Integrator.Output.Times.Skip(1))
        .Where(step => step.Second - step.First >= (Integrator.SlidesFrom is null ? 1e-7 : 1e-4) * step.Second)
        .Select(step => (step.First + step.Second) / 2);
}
