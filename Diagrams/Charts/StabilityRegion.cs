namespace ContinuationKit;

/// <summary>
/// A polygon of a chart in which the most stable equilibrium has one number of unstable roots. Polygons do not overlap.
/// </summary>
/// <param name="Unstable">That number. In a forced model, it counts the multipliers of the most stable response.</param>
/// <param name="First">The first varied parameter at each corner.</param>
/// <param name="Second">The second one.</param>
internal sealed record StabilityRegion(int Unstable, double[] First, double[] Second);
