namespace ContinuationKit;

/// <summary>Counts labels: H1, H2, F1.</summary>
internal sealed class Labels
{
    private readonly Dictionary<string, int> counts = [];

    public string Next(SpecialPoint point) => $"{point.Stem}{counts[point.Stem] = counts.GetValueOrDefault(point.Stem) + 1}";
}
