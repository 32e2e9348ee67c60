namespace ContinuationKit;

/// <summary>Finds special points by their labels, as the classes that the caller expects.</summary>
internal static class LabelledPoints
{
    public static SpecialPoint Find(IReadOnlyList<SpecialPoint> points, string label) =>
        points[Spelling.Require([.. points.Select(point => point.Label)], label, "label")];

    public static T As<T>(this SpecialPoint point) where T : SpecialPoint => point as T
        ?? throw new InputException($"{point.Label} is of the class {point.GetType().Name}, not {typeof(T).Name}.");

    public static T SolutionAs<T>(this SpecialPoint point) where T : Solution => point.Solution as T
        ?? throw new InputException(
            $"the solution at {point.Label} is an {point.Solution.GetType().Name}, not an {typeof(T).Name}.");
}
