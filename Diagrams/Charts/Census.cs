namespace ContinuationKit;

/// <summary>
/// Finds what is stable along the scan lines of a chart. Each stable run on a line ends at an edge of the box or on a curve of
/// bifurcations, so the edges and the curves that cross a line supply all of its runs.
/// </summary>
internal sealed class Census(Model model, ParameterRange[] box, DiagramOptions options, Scans scans, Territory territory)
{
    // The most lines that it takes on beside the diagram and the edges, and the most simulations. Each costs a part of a diagram.
    private const int MostLines = 10, MostTrials = 3;

    // With orbits, a face must cover this part of the box to be worth a line; and the second to be worth a simulation.
    private const double LeastForLine = 5e-4, LeastForTrial = 0.01;

    // Only up to this many unknowns is a line, or a simulation, worth its cost on the mere chance of a find.
    private const int Small = 200;

    // A simulated orbit that is stable over less than this part of its stretch of the line is a window in chaos.
    private const double Window = 0.25;

    // Periods within this factor of each other are not those of an orbit and its double.
    private const double SameLaps = 1.4;

    // The extrapolated end of a curve is good to this part of the box.
    private const double OnLine = 1e-5;

    private readonly ChartPlane plane = new(box);
    private readonly Dictionary<Branch, int> doublingsOfCurves = [];
    private readonly List<Faces.Point> trials = [];
    private readonly Dictionary<Branch, bool?[]> frontiers = [];
    private int added;

    /// <summary>The diagram's line comes first.</summary>
    public List<CensusLine> Lines { get; } = scans.Lines.ConvertAll(line => new CensusLine(line, box, options, territory));

    public Exits Exits { get; } = new(box, options);

    /// <summary>Grows the lines until nothing stable that is new crosses any, and gives the bifurcations that it met.</summary>
    public List<SpecialPoint> Grow(IReadOnlyList<Branch> curves)
    {
        // Without orbits there is nothing to follow, so every line is used.
        if (!options.Orbits)
            Lines.AddRange(scans.Lines.Skip(Lines.Count).Select(line => new CensusLine(line, box, options, territory)));
        for (bool grew = true; grew && !options.Cancellation.IsCancellationRequested;)
        {
            grew = Lines.ConvertAll(line => line.Grow()).Contains(true);
            if (options.Orbits && !grew)
                grew = Lines.Exists(TakeFromLines) || TakeFromCurves(curves);
        }
        Lines.ForEach(Exits.Add);
        List<SpecialPoint> found = [.. Lines.SelectMany(line => line.Found)];
        Lines.ForEach(line => line.Found.Clear());
        return found;
    }

    /// <summary>Adds a line or tries a simulation where a map is in need of one. False if there is nothing more to try.</summary>
    public bool Widen(RegionMap map)
    {
        double least = options.Orbits ? LeastForLine : ChartPlane.LeastFace;
        if (map.WantedLines(least).Any(line => Add(line.Varied, plane.Value(line.Place, 1 - line.Varied)))
            || model.Equations.Size <= Small && map.Gaps().Any(gap => Add(0, HeightIn(gap))))
            return true;
        if (!options.Orbits || options.Connected || model.Equations.Size > Small || trials.Count >= MostTrials
            || map.Barren(LeastForTrial, trials) is not { } sample)
            return false;
        trials.Add(sample.At);
        Simulate(sample);
        return true;
    }

    // False if it is there already, or there is no room for it.
    private bool Add(int varied, double value)
    {
        bool IsThere(ScanLine line) => line.Varied == varied && line.Value == value;
        if (added >= MostLines || Lines.Exists(line => IsThere(line.Line)))
            return false;
        added++;
        Lines.Add(new(scans.Lines.Find(IsThere) ?? scans.Add(varied, value, orbits: false), box, options, territory));
        return true;
    }

    // That of a scan line near the middle of the gap, whose equilibria are known; or else one off the middle, at no round value.
    private double HeightIn(Interval gap)
    {
        const double Middle = 0.487, Leeway = 0.12;
        bool IsNear(ScanLine line) =>
            line.Varied == 0 && Math.Abs(plane.Place(line.Value, 1) - gap.At(Middle)) < Leeway * gap.Length;
        return scans.Lines.Find(IsNear)?.Value ?? plane.Value(gap.At(Middle), 1);
    }

    private void Simulate(RegionSample sample)
    {
        var (line, range) = (sample.Line, box[sample.Line.Line.Varied]);
        var at = model.With(box[0].Name, plane.Value(sample.At.X, 0)).With(box[1].Name, plane.Value(sample.At.Y, 1));
        var found = new TrialJob(at, null).Run([range], options).Fate?.Solution;
        if (found is not { IsStable: true, IsHyperbolic: true } || !territory.Holds(found)
            || options.StopWhen?.Invoke(found) == true)
            return;
        if (found is Orbit { Cycles: not 1 })
            line.Seed(found, 0, Window * sample.Length * (range.High - range.Low));
        else
        {
            // Equilibria belong to the scan line itself, from which they reach all the others.
            int before = line.Line.Branches.Count;
            scans.Seed(line.Line, found);
            line.Found.AddRange(line.Line.Branches.Skip(before).SelectMany(branch => branch.SpecialPoints));
        }
    }

    // Nothing is solved for where the line has as many stable orbits of a kind as the one that crosses it.
    private bool TakeFromLines(CensusLine line)
    {
        int before = line.Runs.Count;
        double value = line.Line.Value;
        foreach (var other in Lines.Where(other => other.Line.Varied != line.Line.Varied))
            foreach (var run in other.Runs.Where(run => run.Solution.IsOrbit && run.Contains(value)))
                if (line.StableAt(other.Line.Value).Count(run.Solution.IsLike) < other.StableAt(value).Count(run.Solution.IsLike)
                    && line.Met.Add(run.Part))
                    Take(line, run.Part, run.Solution.Doublings);
        return line.Runs.Count > before;
    }

    // A curve learns how often its orbits have doubled from the runs that end on it, so all those are looked at first.
    private bool TakeFromCurves(IReadOnlyList<Branch> curves)
    {
        var crossings = new List<(CensusLine Line, Branch Curve, Branch Step)>();
        foreach (var curve in curves.Where(curve => curve is OrbitBranch && Frontiers.Bifurcates(curve)))
            foreach (var line in Lines.Where(line => line.Met.Add(curve)))
                foreach (var step in StableSteps(curve, line.Line))
                {
                    crossings.Add((line, curve, step));
                    if (RunEndingOn(step, line) is { } run)
                        doublingsOfCurves.TryAdd(curve, run.Solution.Doublings);
                }
        foreach (var (line, curve, step) in crossings)
        {
            if (RunEndingOn(step, line) is null)
                Take(line, step, doublingsOfCurves.GetValueOrDefault(curve));

            // The edge of a tongue knows its order.
            if (!model.IsClocked && step.Data.Points is [var from, var to] && IsOnTongue(from) && IsOnTongue(to)
                && RunEndingOn(step, line) is { } run)
                line.Runs[line.Runs.IndexOf(run)] =
                    run with { Solution = run.Solution.LockedAt((int)from.Coefficients["order"]) };
        }
        return crossings.Count > 0;
    }

    private static bool IsOnTongue(Solution point) => point.Coefficients.Contains("order");

    private IEnumerable<Branch> StableSteps(Branch curve, ScanLine line)
    {
        bool IsAbove(int i) => curve.Points[i].Parameters[box[1 - line.Varied].Name] > line.Value;

        // A curve that ends on the line, as at a point of codimension two, has no regular orbit there.
        bool EndsOnLine(int i) => (i == 0 || i == curve.Points.Count - 1)
            && Math.Abs(plane.Place(curve.Points[i], 1 - line.Varied) - plane.Place(line.Value, 1 - line.Varied)) < OnLine;
        if (!frontiers.TryGetValue(curve, out bool?[]? isStable))
            frontiers[curve] = isStable = Frontiers.Along(curve);
        return Enumerable.Range(0, isStable.Length).Where(i => isStable[i] == true && IsAbove(i) != IsAbove(i + 1))
            .Where(i => !EndsOnLine(i) && !EndsOnLine(i + 1))
            .Select(i => StableRun.Between(curve, i, i + 1));
    }

    private StableRun? RunEndingOn(Branch step, CensusLine line)
    {
        int j = line.Line.Varied;
        var (a, b) = (plane.Place(step.Points[0], j), plane.Place(step.Points[1], j));
        bool IsOnStep(RunEnd end) =>
            Math.Abs(plane.Place(end.Value, j) - (a + b) / 2) < Math.Abs(a - b) / 2 + 2 * ChartPlane.ChordError;
        bool HasItsPeriod(StableRun run, RunEnd end) => step.Kind == BranchKind.HomoclinicCurve
            ? end.Point is HomoclinicPoint
            : end.Point is OrbitPoint point && !(point is PeriodDoublingPoint && CensusLine.IsBornAt(run.Part, point))
                && Math.Abs(Math.Log(point.Orbit.Period / step.Points[0].Duration)) < Math.Log(SameLaps);
        return line.Runs.Find(run => run.Ends.Any(end => IsOnStep(end) && HasItsPeriod(run, end)));
    }

    private void Take(CensusLine line, Branch crossing, int doublings)
    {
        try
        {
            foreach (var seed in crossing.At(box[1 - line.Line.Varied].Name, line.Line.Value))
                line.Seed(seed, doublings);
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            line.Lose();
        }
    }
}
