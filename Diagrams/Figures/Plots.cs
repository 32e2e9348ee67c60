namespace ContinuationKit;

/// <summary>The figures of results.</summary>
public static class Plots
{
    /// <summary>A branch diagram, or a stability chart if two parameters vary and no quantity is named.</summary>
    public static Figure Plot(this Diagram diagram, string? quantity = null, FigureOptions? options = null) => new(options);

    /// <summary>The diagram of one branch.</summary>
    public static Figure Plot(this Branch branch, string? quantity = null, FigureOptions? options = null) => new(options);

    /// <summary>The leading characteristic roots in the complex plane.</summary>
    public static Figure PlotRoots(this Equilibrium equilibrium, FigureOptions? options = null) => new(options);

    /// <summary>The Floquet multipliers and the unit circle.</summary>
    public static Figure PlotMultipliers(this Orbit orbit, FigureOptions? options = null) => new(options);

    /// <summary>The paths of the roots or multipliers along a branch.</summary>
    public static Figure PlotRootLoci(this Branch branch, FigureOptions? options = null) => new(options);

    /// <summary>One period.</summary>
    public static Figure Plot(this Orbit orbit, string? variables = null, FigureOptions? options = null) => new(options);

    /// <summary>The time series.</summary>
    public static Figure Plot(this Trajectory trajectory, string? variables = null, FigureOptions? options = null) => new(options);

    /// <summary>A phase portrait.</summary>
    public static Figure PlotPhase(this Orbit orbit, string x, string y, FigureOptions? options = null) => new(options);

    /// <summary>A phase portrait.</summary>
    public static Figure PlotPhase(this Trajectory trajectory, string x, string y, FigureOptions? options = null) => new(options);
}
