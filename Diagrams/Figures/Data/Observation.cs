namespace ContinuationKit;

/// <summary>A measured point, with the ends of its error bars. An end that is left out is the point itself.</summary>
/// <param name="X">Its value across.</param>
/// <param name="Y">Its value upwards.</param>
public sealed record Observation(double X, double Y)
{
    /// <summary>A point with a vertical bar that reaches this far each way.</summary>
    public Observation(double x, double y, double error) : this(x, y) => (Low, High) = (y - error, y + error);

    /// <summary>The lower end of its vertical bar.</summary>
    public double? Low { get; init; }

    /// <summary>The upper end of its vertical bar.</summary>
    public double? High { get; init; }

    /// <summary>The left end of its horizontal bar.</summary>
    public double? Left { get; init; }

    /// <summary>The right end of its horizontal bar.</summary>
    public double? Right { get; init; }
}
