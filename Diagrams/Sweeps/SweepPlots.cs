namespace ContinuationKit;

/// <summary>The figure of a sweep.</summary>
public static class SweepPlots
{
    /// <summary>The special points in the plane of the varied parameter and the grid's first axis.</summary>
    public static Figure Plot(this Sweep sweep, FigureOptions? options = null) => throw new ComputationException("sweeps cannot be drawn yet.");
}
