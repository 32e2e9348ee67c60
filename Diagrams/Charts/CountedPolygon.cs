namespace ContinuationKit;

/// <summary>
/// A polygon of a chart in which the most stable equilibrium has one number of unstable roots. Polygons do not overlap.
/// </summary>
/// <param name="Unstable">That number. In a forced model, it counts the multipliers of the most stable response.</param>
/// <param name="Outline">Where it lies.</param>
internal sealed record CountedPolygon(int Unstable, ChartPolygon Outline);
