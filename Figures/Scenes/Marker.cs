using OxyPlot;

namespace ContinuationKit;

/// <summary>A regular polygon or a circle that marks a point.</summary>
/// <param name="Corners">3 for a triangle, 4 for a diamond, and so on; 0 for a circle.</param>
/// <param name="Turn">Its rotation in degrees, from a corner at the top.</param>
/// <param name="Radius">The radius of a circle that looks as large, in points.</param>
/// <param name="Fill">The colour inside.</param>
/// <param name="Edge">The colour of the outline.</param>
internal sealed record Marker(int Corners, double Turn, double Radius, OxyColor Fill, OxyColor Edge)
{
    /// <summary>For a label that names a curve.</summary>
    public static Marker None { get; } = new(0, 0, 0, OxyColors.Undefined, OxyColors.Undefined);

    /// <summary>How many times narrower it is than the regular polygon, as an arrowhead is.</summary>
    public double Slenderness { get; init; } = 1;

    /// <summary>The distance of the corners from the centre.</summary>
    public double Reach => Radius * (Corners == 0 ? 1 : 1 + 3.4 / (Corners * Corners));
}
