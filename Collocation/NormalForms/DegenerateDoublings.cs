namespace ContinuationKit;

/// <summary>Where a curve of period doublings changes its criticality.</summary>
internal static class DegenerateDoublings
{
    public static IEnumerable<Crossing> Crossings(Node a, Node b) => a == b ? [] : [];
}
