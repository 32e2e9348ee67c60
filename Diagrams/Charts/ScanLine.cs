namespace ContinuationKit;

/// <summary>A line across a chart, along which one parameter is swept as in a diagram.</summary>
/// <param name="Varied">Which of the chart's two parameters is swept.</param>
/// <param name="Value">The value of the other.</param>
/// <param name="Builder">What grows the line's branches.</param>
/// <param name="Options">The settings of those branches.</param>
/// <param name="HasOrbits">Whether it takes up more than equilibria, or in a forced model responses.</param>
internal sealed record ScanLine(int Varied, double Value, DiagramBuilder Builder, DiagramOptions Options, bool HasOrbits)
{
    public List<Branch> Branches => Builder.Branches;

    /// <summary>The branches and curves whose crossings with this line have been looked at.</summary>
    public HashSet<Branch> Met { get; } = [];
}
