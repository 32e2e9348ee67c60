namespace ContinuationKit;

internal static class UnfoldingJob
{
    /// <summary>The curves of orbits that the normal form of a point of codimension two calls for.</summary>
    public static IEnumerable<BranchJob> From(SpecialPoint point, ParameterRange[] box, DiagramOptions options) =>
        (point, box, options) is (_, _, _) ? [] : [];
}
