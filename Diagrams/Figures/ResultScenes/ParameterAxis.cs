namespace ContinuationKit;

/// <summary>The axis of a varied parameter.</summary>
internal static class ParameterAxis
{
    public static SceneAxis Of(ParameterRange range) =>
        SceneAxis.Of(range.Name) with { Span = new(range.Low, range.High), Size = range.High - range.Low };
}
