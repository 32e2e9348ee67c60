namespace ContinuationKit;

/// <summary>
/// The stability regions of a chart. The count of unstable roots can change only on a curve, so the curves cut the box into
/// faces, and each face takes its count from the scan lines that cross it.
/// </summary>
internal sealed class Shading
{
    // Enough samples for a majority, and a count that is above any true one.
    private const int SamplesPerCell = 7, NoEquilibrium = int.MaxValue;

    // A curve is drawn as a polyline, which may stray from it by this part of the box. So a few samples fall on its wrong side.
    private const double ChordError = 5e-3, Majority = 0.9;

    // A face below this part of the box is too small to see, and gets no line. A gap is cut off its middle, at no round value.
    private const double LeastFace = 1e-4, Cut = 0.487;

    private readonly ParameterRange[] box;
    private readonly Faces faces;
    private readonly List<Sampled>[] samples;
    private readonly List<double> heights = [];

    /// <summary>The least count of unstable directions at a place.</summary>
    private sealed record Sampled(int Count, double First, double Second);

    public Shading(ParameterRange[] box, IEnumerable<Branch> curves, IEnumerable<ScanLine> lines)
    {
        this.box = box;
        Faces.Point[] Line(Branch curve) => [.. curve.Points.Select(point => new Faces.Point(Place(point, 0), Place(point, 1)))];
        faces = new([.. curves.Where(Scans.IsOfRest).Select(Line)], Levels(box[1]));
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
        var unknown = faces.All.Where((face, i) => samples[i].Count == 0 && Faces.Area(face) > LeastFace);
        foreach (var face in unknown.OrderByDescending(Faces.Area))
        {
            // The middle of the face is further from its points of codimension two than its widest row may be.
            double middle = face.Sum(cell => cell.Y * cell.Area) / Faces.Area(face);
            if (Value(face.MinBy(cell => Math.Abs(cell.Y - middle))!.Y, 1) is var height && !heights.Contains(height))
                return height;
        }
        heights.Sort();
        int widest = Enumerable.Range(1, heights.Count - 1).MaxBy(i => heights[i] - heights[i - 1]);
        double gap = heights[widest] - heights[widest - 1];
        return gap > widestGap * (box[1].High - box[1].Low) ? heights[widest - 1] + Cut * gap : null;
    }

    /// <summary>A face whose samples disagree holds a change that no curve marks, and is left out.</summary>
    public List<StabilityRegion> Regions()
    {
        var regions = new List<StabilityRegion>();
        for (int i = 0; i < samples.Length; i++)
        {
            if (Agreed(samples[i]) is not { } count || count == NoEquilibrium)
                continue;
            foreach (var corners in Faces.Polygons(faces.All[i]))
                regions.Add(new(
                    count, [.. corners.Select(corner => Value(corner.X, 0))], [.. corners.Select(corner => Value(corner.Y, 1))]));
        }
        return regions;
    }

    /// <summary>One for each face whose samples disagree.</summary>
    public IEnumerable<Doubt> Doubts()
    {
        for (int i = 0; i < samples.Length; i++)
        {
            if (Agreed(samples[i]) is not null)
                continue;
            var clear = samples[i].FindAll(sample => faces.IsClear(Place(sample.First, 0), Place(sample.Second, 1), ChordError));
            var odd = clear.MinBy(sample => clear.Count(other => other.Count == sample.Count));
            if (odd is null || clear.Find(sample => sample.Count != odd.Count) is not { } usual)
                continue;
            yield return new(DoubtKind.UnexplainedChange,
                $"{Describe(odd)}, but {Describe(usual)}, and no curve lies between. A curve is missing there, or the " +
                "equations jump, and that region is not shaded. Draw a diagram through these places to see which.",
                new([box[0].Name, box[1].Name], [odd.First, odd.Second]));
        }
    }

    private static int? Agreed(List<Sampled> samples) =>
        samples.Find(sample => samples.Count(other => other.Count == sample.Count) >= Majority * samples.Count)?.Count;

    private string Describe(Sampled sample) =>
        $"at {box[0].Name} = {sample.First.Show(4)}, {box[1].Name} = {sample.Second.Show(4)} " + (sample.Count == NoEquilibrium
            ? "no solution was found"
            : $"the most stable solution has {sample.Count} unstable direction(s)");

    // The rows must be thin on a linear axis, and on a logarithmic one too if the range allows that.
    private static double[] Levels(ParameterRange range)
    {
        // Rows are too thin to show in a figure. A floor bounds their number, and the last is no sliver of rounding.
        const int Rows = 400;
        const double Thinnest = 1e-5, Sliver = 1e-9;
        var levels = new List<double>();
        for (double y = 0; y < 1 - Sliver;)
        {
            levels.Add(y);
            double logarithmic = range.Low > 0
                ? (y + range.Low / (range.High - range.Low)) * Math.Log(range.High / range.Low)
                : 1;
            y += Math.Clamp(logarithmic, Thinnest, 1) / Rows;
        }
        return [.. levels, 1];
    }

    private double Place(Solution point, int j) => Place(point.Parameters[box[j].Name], j);

    private double Place(double value, int j) => (value - box[j].Low) / (box[j].High - box[j].Low);

    private double Value(double place, int j) => box[j].Low + place * (box[j].High - box[j].Low);

    private void Sample(ScanLine line)
    {
        double y = (line.Value - box[1].Low) / (box[1].High - box[1].Low);
        heights.Add(line.Value);
        var branches = line.Branches.FindAll(Scans.IsOfRest);
        foreach (var cell in faces.Row(y))
            for (int k = 0; k < SamplesPerCell; k++)
                if (cell.At((k + 1.0) / (SamplesPerCell + 1)) is var x && faces.Reaches(cell, x, y)
                    && Fewest(branches, x) is { } count)
                    samples[cell.Face].Add(new(count, Value(x, 0), line.Value));
    }

    // The least count among the branches at a place on their line. Null if an unknown one could be less.
    private int? Fewest(List<Branch> branches, double x)
    {
        int fewest = NoEquilibrium;
        bool unknown = false;
        foreach (var branch in branches)
            for (int i = 1; i < branch.Points.Count; i++)
            {
                if (Place(branch.Points[i - 1], 0) > x == Place(branch.Points[i], 0) > x)
                    continue;
                int? count = branch.Counts[i - 1];
                fewest = Math.Min(fewest, count ?? fewest);
                unknown |= count is null;
            }
        return unknown && fewest > 0 ? null : fewest;
    }
}
