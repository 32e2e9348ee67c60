namespace ContinuationKit;

/// <summary>The figures of results.</summary>
public static class Plots
{
    /// <summary>A bifurcation diagram, or a stability chart if two parameters vary and no quantity is named.</summary>
    /// <param name="diagram">The result, as computed or as loaded.</param>
    /// <param name="quantity">
    /// A state or an aux quantity, whose extremes stand for an orbit; <c>min(x)</c>, <c>max(x)</c>, <c>mean(x)</c> or
    /// <c>amplitude(x)</c>; <c>norm</c>; <c>period</c>; a parameter; or a coefficient such as <c>omega</c>. If left out, the first
    /// state that varies.
    /// </param>
    /// <param name="options">How it looks.</param>
    public static Figure Plot(this Diagram diagram, string? quantity = null, FigureOptions? options = null) =>
        new(quantity is null && diagram.Ranges.Count > 1 ? ChartScene.Of(diagram) : BranchScene.Of(diagram, quantity), options);

    /// <summary>The figure of the diagram that holds this branch alone.</summary>
    public static Figure Plot(this Branch branch, string? quantity = null, FigureOptions? options = null) =>
        new Diagram(branch.Points[0].Model, new(), [.. branch.Ranges], [branch], []).Plot(quantity, options);

    /// <summary>The leading characteristic roots in the complex plane.</summary>
    public static Figure PlotRoots(this Equilibrium equilibrium, FigureOptions? options = null) => new(SpectrumScene.Of(equilibrium), options);

    /// <summary>The Floquet multipliers and the unit circle. The trivial multiplier is left out.</summary>
    public static Figure PlotMultipliers(this Orbit orbit, FigureOptions? options = null) => new(SpectrumScene.Of(orbit), options);

    /// <summary>The paths of the leading roots or multipliers along a branch, coloured by its parameter.</summary>
    public static Figure PlotRootLoci(this Branch branch, FigureOptions? options = null) => new(SpectrumScene.Loci(branch), options);

    /// <summary>The profile of one period.</summary>
    /// <param name="orbit">The orbit.</param>
    /// <param name="variables">Names between commas. If left out, up to four states of like size.</param>
    /// <param name="options">How it looks.</param>
    public static Figure Plot(this Orbit orbit, string? variables = null, FigureOptions? options = null) =>
        new(TimeScene.Of(orbit).Series(variables), options);

    /// <summary>The time series.</summary>
    /// <param name="trajectory">The simulation.</param>
    /// <param name="variables">Names between commas. If left out, up to four states of like size.</param>
    /// <param name="options">How it looks.</param>
    public static Figure Plot(this Trajectory trajectory, string? variables = null, FigureOptions? options = null) =>
        new(TimeScene.Of(trajectory).Series(variables), options);

    /// <summary>The phase portrait in the plane of two variables.</summary>
    public static Figure PlotPhase(this Orbit orbit, string x, string y, FigureOptions? options = null) =>
        new(TimeScene.Of(orbit).Phase(x, y), options);

    /// <summary>The phase portrait in the plane of two variables.</summary>
    public static Figure PlotPhase(this Trajectory trajectory, string x, string y, FigureOptions? options = null) =>
        new(TimeScene.Of(trajectory).Phase(x, y), options);
}
