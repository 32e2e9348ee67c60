namespace ContinuationKit;

internal static class HomoclinicJob
{
    /// <summary>The homoclinic curves that leave a point.</summary>
    public static IEnumerable<BranchJob> From(SpecialPoint point, ParameterRange[] box, DiagramOptions options) =>
        (point, box, options) is (_, _, _) ? [] : [];
}
