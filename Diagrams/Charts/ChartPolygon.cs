namespace ContinuationKit;

/// <summary>A simple polygon in the plane of a chart. Immutable.</summary>
public sealed class ChartPolygon
{
    internal ChartPolygon(double[] first, double[] second) => (First, Second) = (first, second);

    /// <summary>The first varied parameter at each corner.</summary>
    public IReadOnlyList<double> First { get; }

    /// <summary>The second varied parameter at each corner.</summary>
    public IReadOnlyList<double> Second { get; }

    /// <summary>Positive if the corners run anticlockwise.</summary>
    internal double Area => Enumerable.Range(1, First.Count - 2).Sum(i =>
        (First[i] - First[0]) * (Second[i + 1] - Second[0]) - (First[i + 1] - First[0]) * (Second[i] - Second[0])) / 2;

    /// <summary>Whether the ray to the right of a place crosses an odd number of edges.</summary>
    internal bool Contains(double x, double y) => Crossings(y).Count(crossing => crossing > x) % 2 == 1;

    /// <summary>A place inside it, at half its height.</summary>
    internal double[] Inside()
    {
        double y = (Second.Min() + Second.Max()) / 2;
        return [Crossings(y).Order().Take(2).DefaultIfEmpty(First[0]).Average(), y];
    }

    private IEnumerable<double> Crossings(double y)
    {
        for (int i = 0, j = First.Count - 1; i < First.Count; j = i++)
            if (Second[i] > y != Second[j] > y)
                yield return double.Lerp(First[i], First[j], (y - Second[i]) / (Second[j] - Second[i]));
    }
}
