namespace ContinuationKit;

/// <summary>
/// The books of a chart's equilibria. The count of unstable roots can change only on a curve, so the curves cut the box into
/// faces, and each face takes its count from the scan lines that cross it.
/// </summary>
internal sealed class EquilibriumCounts
{
    // Enough samples for a majority, and a count that is above any true one.
    private const int SamplesPerCell = 7, NoEquilibrium = int.MaxValue;

    // A few samples fall on the wrong side of a polyline. A gap is cut off its middle, at no round value.
    private const double Majority = 0.9, Cut = 0.487;

    private readonly ParameterRange[] box;
    private readonly ChartPlane plane;
    private readonly Faces faces;
    private readonly List<Sampled>[] samples;
    private readonly List<double> heights = [];

    /// <summary>The least count of unstable directions at a place.</summary>
    private sealed record Sampled(int Count, Faces.Point At);

    public EquilibriumCounts(ParameterRange[] box, IEnumerable<Branch> curves, IEnumerable<ScanLine> lines)
    {
        (this.box, plane) = (box, new(box));
        faces = plane.Cut(curves.Where(Scans.IsOfRest).Select(curve => Array.ConvertAll(curve.Data.Points, plane.Place)));
        samples = [.. faces.All.Select(_ => new List<Sampled>())];
        foreach (var line in lines.Where(line => line.Varied == 0))
            Sample(line);
    }

    /// <summary>
    /// The second parameter of a line through the largest face that has no count; or if all such are tiny, through the widest
    /// gap between the lines if that exceeds a part of the range, since a closed curve could lie there. Else null.
    /// </summary>
    public double? NextLine(double widestGap)
    {
        var unknown = faces.All.Where((face, i) => samples[i].Count == 0 && Faces.Area(face) > ChartPlane.LeastFace);
        foreach (var face in unknown.OrderByDescending(Faces.Area))
            if (plane.Value(Faces.Middle(face).Y, 1) is var height && !heights.Contains(height))
                return height;
        heights.Sort();
        int widest = Enumerable.Range(1, heights.Count - 1).MaxBy(i => heights[i] - heights[i - 1]);
        double gap = heights[widest] - heights[widest - 1];
        return gap > widestGap * (box[1].High - box[1].Low) ? heights[widest - 1] + Cut * gap : null;
    }

    /// <summary>A face whose samples disagree holds a change that no curve marks, and is left out.</summary>
    public List<CountedPolygon> Polygons()
    {
        var polygons = new List<CountedPolygon>();
        for (int i = 0; i < samples.Length; i++)
            if (Agreed(samples[i]) is { } count and not NoEquilibrium)
                polygons.AddRange(plane.Polygons(faces.All[i]).Select(outline => new CountedPolygon(count, outline)));
        return polygons;
    }

    /// <summary>One for each face whose samples disagree.</summary>
    public IEnumerable<Doubt> Doubts()
    {
        for (int i = 0; i < samples.Length; i++)
        {
            if (Agreed(samples[i]) is not null)
                continue;
            var clear = samples[i].FindAll(sample => faces.IsClear(sample.At, ChartPlane.ChordError));
            var odd = clear.MinBy(sample => clear.Count(other => other.Count == sample.Count));
            if (odd is null || clear.Find(sample => sample.Count != odd.Count) is not { } usual)
                continue;
            yield return NoCurveBetween(Describe(odd), Describe(usual), plane.Parameters(odd.At));
        }
    }

    /// <summary>The doubt of a face in which two findings disagree.</summary>
    public static Doubt NoCurveBetween(string one, string other, NamedValues place) => new(DoubtKind.UnexplainedChange,
        $"{one}, but {other}, and no curve lies between. A curve is missing there, or the equations jump. " +
        "Draw a diagram through these places to see which.", place);

    private static int? Agreed(List<Sampled> samples) =>
        samples.Find(sample => samples.Count(other => other.Count == sample.Count) >= Majority * samples.Count)?.Count;

    private string Describe(Sampled sample) => $"at {plane.Where(sample.At)} " + (sample.Count == NoEquilibrium
        ? "no solution was found"
        : $"the most stable solution has {sample.Count} unstable direction(s)");

    private void Sample(ScanLine line)
    {
        double y = plane.Place(line.Value, 1);
        heights.Add(line.Value);
        var branches = line.Branches.FindAll(Scans.IsOfRest);
        foreach (var cell in faces.Row(y))
            for (int k = 0; k < SamplesPerCell; k++)
                if (cell.At((k + 1.0) / (SamplesPerCell + 1)) is var x && faces.Reaches(cell, x, y)
                    && Fewest(branches, x) is { } count)
                    samples[cell.Face].Add(new(count, new(x, y)));
    }

    // The least count among the branches at a place on their line. Null if an unknown one could be less.
    private int? Fewest(List<Branch> branches, double x)
    {
        int fewest = NoEquilibrium;
        bool unknown = false;
        foreach (var branch in branches)
            for (int i = 1; i < branch.Points.Count; i++)
            {
                if (plane.Place(branch.Points[i - 1], 0) > x == plane.Place(branch.Points[i], 0) > x)
                    continue;
                int? count = branch.Counts[i - 1];
                fewest = Math.Min(fewest, count ?? fewest);
                unknown |= count is null;
            }
        return unknown && fewest > 0 ? null : fewest;
    }
}
