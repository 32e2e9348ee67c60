using OxyPlot;

namespace ContinuationKit;

/// <summary>A stretch of a line that lies in one face, and on which nothing changes.</summary>
/// <param name="Line">The line.</param>
/// <param name="At">Its middle, in the unit square.</param>
/// <param name="Length">As a part of the line.</param>
/// <param name="Stable">What is stable on it.</param>
/// <param name="Caveats">Why more may be.</param>
internal sealed record RegionSample(
    CensusLine Line, Faces.Point At, double Length, List<StableSolution> Stable, List<RegionCaveat> Caveats)
{
    public bool IsLost => Caveats.Contains(RegionCaveat.BranchLost);

    /// <summary>Whether it has more solutions of some kind than another.</summary>
    public bool Exceeds(RegionSample other) => Stable.Exists(each => Stable.Count(each.IsLike) > other.Stable.Count(each.IsLike));
}

/// <summary>
/// The regions of a chart. The curves on which a stable solution changes cut the box into faces, and each face takes what is
/// stable in it from the lines that cross it.
/// </summary>
internal sealed class RegionMap
{
    // A polyline follows the drawn curve to this part of the box.
    private const double Thinning = 1e-5;

    // The drawn curve may stray from the true one by this part of the box. A sample that is nearer to it, or shorter, counts only
    // in a face that has no other.
    private const double SplineError = 2e-3;

    // A closed curve may lie inside a face of stable orbits, as that of a further doubling often does. In a face that covers the
    // first part of the box, no line leaves a gap of more than the second part of its height, or the third of the box.
    private const double Roomy = 0.01, GapOfFace = 0.7, GapOfBox = 0.45;

    private readonly ParameterRange[] box;
    private readonly ChartPlane plane;
    private readonly Faces faces;
    private readonly List<CensusLine> lines;

    // The largest first.
    private readonly List<Face> all;

    private sealed record Face(List<Faces.Cell> Cells, double Area, Faces.Point Middle, FaceVerdict Verdict);

    public RegionMap(ParameterRange[] box, IEnumerable<Branch> curves, List<CensusLine> lines)
    {
        (this.box, plane, this.lines) = (box, new(box), lines);
        faces = plane.Cut(curves.SelectMany(Walls));
        var samples = faces.All.ConvertAll(_ => new List<RegionSample>());
        foreach (var line in lines.Where(line => !IsOnEdge(line.Line)))
            foreach (var sample in Samples(line))
                if (faces.FaceAt(sample.At) is { } face)
                    samples[face].Add(sample);
        bool IsClear(RegionSample sample) => sample.Length > SplineError && faces.IsClear(sample.At, SplineError);
        all =
        [
            .. faces.All.Select((cells, i) => new Face(cells, Faces.Area(cells), Faces.Middle(cells), new(samples[i], IsClear)))
                .Where(face => face.Area > ChartPlane.LeastFace || face.Verdict.IsClear).OrderByDescending(face => face.Area),
        ];
    }

    /// <summary>Every solution that is stable in some region.</summary>
    public IEnumerable<StableSolution> Stable => all.SelectMany(face => face.Verdict.Stable);

    /// <summary>
    /// Lines that would help, each as its swept parameter and its place on the other axis: through each face above an area
    /// that has no good sample, and across a solution that one line knows and another does not.
    /// </summary>
    public IEnumerable<(int Varied, double Place)> WantedLines(double leastArea)
    {
        foreach (var (_, _, middle, verdict) in all.Where(face => face.Area > leastArea))
            if (verdict.Caveats.Contains(RegionCaveat.NotSampled) || verdict.Caveats.Contains(RegionCaveat.BranchLost)
                || !verdict.IsClear && faces.IsClear(middle, 2 * SplineError))
                yield return (0, middle.Y);
        foreach (var face in all)
            if (face.Verdict is { Conflict: var (rich, _), ChangesOnOneLine: false })
                yield return rich.Line.Line.Varied == 0 ? (1, rich.At.X) : (0, rich.At.Y);
    }

    /// <summary>The heights between which a face of stable orbits has too wide a gap between its lines.</summary>
    public IEnumerable<Interval> Gaps()
    {
        foreach (var face in all.Where(face => face.Area > Roomy && face.Verdict.Stable.Exists(each => !each.IsAtRest)))
        {
            var (bottom, top) = (face.Cells.Min(cell => cell.Bottom), face.Cells.Max(cell => cell.Top));
            var crossing = lines.Where(line => line.Line.Varied == 0).Select(line => plane.Place(line.Line.Value, 1));
            double[] heights = [bottom, .. crossing.Where(y => y > bottom && y < top).Order(), top];
            for (int i = 1; i < heights.Length; i++)
                if (heights[i] - heights[i - 1] > Math.Min(GapOfBox, GapOfFace * (top - bottom)))
                    yield return new(heights[i - 1], heights[i]);
        }
    }

    /// <summary>
    /// A sample of the largest face above an area in which nothing is stable for no known reason, and which has not been
    /// searched: by the diagram, or at one of some places.
    /// </summary>
    public RegionSample? Barren(double leastArea, List<Faces.Point> searched) => all
        .Where(face => face.Area > leastArea && face.Verdict is { IsClear: true, Stable: [], Caveats: [] })
        .Where(face => !face.Verdict.Samples.Exists(sample => sample.Line == lines[0]) && !searched.Exists(at => Holds(face, at)))
        .Select(face => face.Verdict.Samples.MaxBy(sample => sample.Length)).FirstOrDefault();

    /// <summary>In the order of their names' first use, from the simplest to the richest.</summary>
    public List<StabilityRegion> Regions(RegionNames names) =>
    [
        .. all.OrderBy(face => RegionNames.Rank(face.Verdict.Stable, face.Verdict.Caveats)).Select(face => new StabilityRegion(
            names.Of(face.Verdict.Stable, face.Verdict.Caveats), [.. face.Verdict.Stable],
            [.. names.General, .. face.Verdict.Caveats], plane.Parameters(face.Middle), [.. plane.Polygons(face.Cells)], box)),
    ];

    /// <summary>One for each face whose samples disagree, unless one of the known doubts lies in it.</summary>
    public IEnumerable<Doubt> Doubts(RegionNames names, List<Doubt> known)
    {
        string Describe(RegionSample sample) => $"at {plane.Where(sample.At)} the chart finds '{names.Of(sample.Stable, [])}'";
        var places = known.ConvertAll(doubt =>
            new Faces.Point(plane.Place(doubt.Parameters[0], 0), plane.Place(doubt.Parameters[1], 1)));
        foreach (var face in all)
            if (face.Verdict.Conflict is var (rich, poor) && !places.Exists(at => Holds(face, at)))
                yield return EquilibriumCounts.NoCurveBetween(Describe(rich), Describe(poor), plane.Parameters(rich.At));
    }

    private bool Holds(Face face, Faces.Point at) => faces.FaceAt(at) == face.Cells[0].Face;

    // The diagram may lie on a limit, where the model is often degenerate.
    private bool IsOnEdge(ScanLine line) => box[1 - line.Varied] is var range
        && Math.Min(line.Value - range.Low, range.High - line.Value) < Scans.Inset * range.ScaleAt(line.Value) / 2;

    // The curve as a figure draws it, so that a shade ends on its line.
    private IEnumerable<Faces.Point[]> Walls(Branch curve)
    {
        if (!Frontiers.Bifurcates(curve))
            return StableParts(curve);
        var walls = new List<List<DataPoint>>();
        foreach (var (style, points) in new BranchView(curve).In(at => plane.Place(at, 0), at => plane.Place(at, 1), false))
            if (!style.IsFaint && walls.Count > 0 && walls[^1][^1].Equals(points[0]))
                walls[^1].AddRange(points.Skip(1));
            else if (!style.IsFaint)
                walls.Add(points);
        return walls.Select(wall => Polyline.Thin(wall.ConvertAll(at => new ScreenPoint(at.X, at.Y)), Thinning)
            .ConvertAll(at => new Faces.Point(at.X, at.Y)).ToArray());
    }

    private IEnumerable<Faces.Point[]> StableParts(Branch exit)
    {
        for (int first = 0, last; first < exit.Counts.Length; first = last + 1)
        {
            for (last = first; last < exit.Counts.Length && !(exit.Counts[last] > 0);)
                last++;
            if (last > first)
                yield return Array.ConvertAll(exit.Data.Points[first..(last + 1)], plane.Place);
        }
    }

    private IEnumerable<RegionSample> Samples(CensusLine line)
    {
        int axis = line.Line.Varied;
        double across = plane.Place(line.Line.Value, 1 - axis);
        var spots = line.BlindSpots();
        var changes = line.Runs.SelectMany(run => run.Ends).Select(end => end.Value)
            .Concat(spots.SelectMany(spot => new[] { spot.Low, spot.High })).Select(value => plane.Place(value, axis));
        List<double> cuts = [0, 1, .. changes.Concat(faces.Crossings(axis, across)).Where(cut => cut is > 0 and < 1)];
        cuts.Sort();
        for (int i = 1; i < cuts.Count; i++)
        {
            double middle = (cuts[i - 1] + cuts[i]) / 2, value = plane.Value(middle, axis);
            var stable = line.StableAt(value);
            var caveats = spots.FindAll(spot => value > spot.Low && value < spot.High).ConvertAll(spot => spot.Caveat);
            if (stable.Count + caveats.Count == 0 && line.HasLooseEnd)
                caveats.Add(RegionCaveat.BranchLost);
            if (cuts[i] > cuts[i - 1])
                yield return new(
                    line, axis == 0 ? new(middle, across) : new(across, middle), cuts[i] - cuts[i - 1], stable, caveats);
        }
    }
}
