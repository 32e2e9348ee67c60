namespace ContinuationKit;

/// <summary>
/// The distribution of a population over a trait, such as length. The trait needs no name if the model has only one. An unknown
/// trait, or a time outside a simulation, throws an <see cref="InputException"/>.
/// </summary>
public static class TraitStudy
{
    /// <summary>The distribution at an equilibrium.</summary>
    public static TraitDistribution Distribution(this Equilibrium equilibrium, string? trait = null) =>
        new(equilibrium.Model, trait, equilibrium.X);

    /// <summary>The distribution at a time of an orbit.</summary>
    public static TraitDistribution Distribution(this Orbit orbit, double time, string? trait = null) => double.IsFinite(time)
        ? new(orbit.Model, trait, orbit.Shape.At(time).X)
        : throw new InputException($"a time must be finite, not {time.Show()}.");

    /// <summary>The distribution at a time of a simulation.</summary>
    public static TraitDistribution Distribution(this Trajectory trajectory, double time, string? trait = null) =>
        new(trajectory.Solved, trait, trajectory.Output.Split(trajectory.Solved, trajectory.Inside(time)).X);

    /// <summary>The density over the trait, as a curve.</summary>
    public static Figure Plot(this TraitDistribution distribution, FigureOptions? options = null) =>
        new(TraitScene.Of(distribution), options);

    /// <summary>The density over the trait during one period, as a heat map.</summary>
    public static Figure PlotDistribution(this Orbit orbit, string? trait = null, FigureOptions? options = null) =>
        new(TraitScene.Of(orbit.Period, time => orbit.Distribution(time, trait)), options);

    /// <summary>The density over the trait during a simulation, as a heat map.</summary>
    public static Figure PlotDistribution(this Trajectory trajectory, string? trait = null, FigureOptions? options = null) =>
        new(TraitScene.Of(trajectory.Until, time => trajectory.Distribution(time, trait)), options);
}
