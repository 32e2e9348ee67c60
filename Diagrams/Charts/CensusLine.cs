namespace ContinuationKit;

/// <summary>Values on a line at which more may be stable than is known.</summary>
internal sealed record BlindSpot(double Low, double High, RegionCaveat Caveat);

/// <summary>
/// All that is stable along a scan line. To the line's own branches it adds the orbits that are born where a stable solution
/// bifurcates, and those that it is told of. It follows them only while they are stable, or are saddles that may
/// fold into stable ones.
/// </summary>
internal sealed class CensusLine(ScanLine line, ParameterRange[] box, DiagramOptions options, Territory territory)
{
    // A branch is born at a point if its end has the point's parameter, means and period to this part of their scales. The end
    // of one that shrinks into the point is extrapolated, and no better.
    private const double AtBirth = 1e-3;

    // Each known branch, with the number of doublings after which it is born.
    private readonly OrderedDictionary<Branch, int> known = [];
    private readonly HashSet<SpecialPoint> tried = [], failed = [];
    private readonly List<BlindSpot> unresolved = [];
    private readonly Dictionary<TorusPoint, Criticality> criticalities = [];

    private readonly DiagramOptions following = line.Options with
    {
        MaxMeshPoints = options.MaxMeshPoints,
        StopWhen = solution => !IsNearlyStable(solution) || options.StopWhen?.Invoke(solution) == true,
    };

    public ScanLine Line => line;

    public List<StableRun> Runs { get; } = [];

    /// <summary>The curves, and the runs of other lines, whose crossings with this line have been looked at.</summary>
    public HashSet<Branch> Met { get; } = [];

    /// <summary>The bifurcations of the stable solutions that it has added, until they are taken.</summary>
    public List<SpecialPoint> Found { get; } = [];

    /// <summary>Whether a branch was given up that may yet have folded into stable solutions.</summary>
    public bool HasLooseEnd => known.Keys.Any(branch => branch.Start.IsPremature && IsNearlyStable(branch.Points[0])
        || branch.End.IsPremature && IsNearlyStable(branch.Points[^1]));

    private ParameterRange Range => box[line.Varied];

    public List<StableSolution> StableAt(double value) => [.. Runs.Where(run => run.Contains(value)).Select(run => run.Solution)];

    /// <summary>Takes in the line's new branches, and follows what is born on their runs. True if it gains a run.</summary>
    public bool Grow()
    {
        int before = Runs.Count;
        foreach (var branch in line.Branches.Where(branch => !known.ContainsKey(branch)))
            Note(branch, 0);
        for (int k = 0; k < Runs.Count && options.Orbits; k++)
            foreach (var end in Runs[k].Ends)
                if (end.Point is { } point && DoublingsFrom(point, Runs[k]) is { } doublings && doublings <= options.Doublings
                    && tried.Add(point) && !HasOffspring(point))
                    Follow(new SwitchJob(point) { Doublings = doublings });
        return Runs.Count > before;
    }

    /// <summary>Follows the branch through a solution, unless it is known, or is stable over less than a width.</summary>
    public void Seed(Solution solution, int doublings, double leastWidth = 0)
    {
        if (!Runs.Exists(run => run.Part.Holds(solution) != false)
            && !Follow(new ThroughJob(solution) { Doublings = doublings }, leastWidth))
            Lose();
    }

    /// <summary>Notes that a stable solution crosses the line, and could not be taken up.</summary>
    public void Lose() => unresolved.Add(new(Range.Low, Range.High, RegionCaveat.BranchLost));

    public List<BlindSpot> BlindSpots()
    {
        List<BlindSpot> spots = [.. unresolved];
        foreach (var run in Runs)
            foreach (var end in run.Ends)
            {
                if (CaveatBeyond(end, run) is not { } caveat)
                    continue;

                // What is born at a bifurcation is taken to last until the next one, or while its parent is known to be unstable.
                double way = ReferenceEquals(end, run.High) ? 1 : -1, whole = Range.High - Range.Low;
                double next = Runs.SelectMany(other => other.Ends).Select(other => way * (other.Value - end.Value))
                    .Where(distance => distance > AtBirth * whole).DefaultIfEmpty(whole).Min();
                double far = end.Value + way * caveat switch
                {
                    RegionCaveat.BranchLost => whole,
                    RegionCaveat.DoublingsNotFollowed => Math.Max(next, end.Reach),
                    _ => next,
                };
                spots.Add(new(Math.Min(end.Value, far), Math.Max(end.Value, far), caveat));
            }
        return spots;
    }

    private static bool IsNearlyStable(Solution solution) =>
        solution.Unstable == 0 || solution.Unstable == 1 && solution.Spectrum.Values[0].Real > 0;

    // Of the orbits that are born at a point of a run. Null if none are.
    private static int? DoublingsFrom(SpecialPoint point, StableRun run) => point switch
    {
        HopfPoint when !run.Solution.IsOrbit => 0,
        OrbitBranchPoint => run.Solution.Doublings,
        PeriodDoublingPoint when !IsBornAt(run.Part, point) => run.Solution.Doublings + 1,
        _ => null,
    };

    public static bool IsBornAt(Branch branch, SpecialPoint point)
    {
        var (range, origin) = (branch.Ranges[0], point.Solution);
        double value = origin.Parameters[range.Name];
        double period = point is HopfPoint hopf ? Math.Tau / hopf.Omega : 2 * origin.Duration;
        bool IsThere(Solution end) => Math.Abs(end.Parameters[range.Name] - value) < AtBirth * range.ScaleAt(value)
            && Math.Abs(end.Duration - period) < AtBirth * period
            && Presence.Excess(end, origin).Zip(origin.Scales).All(pair => Math.Abs(pair.First) < AtBirth * pair.Second);
        return IsThere(branch.Points[0]) || IsThere(branch.Points[^1]);
    }

    private static bool Shares(Branch branch, SpecialPoint point) =>
        branch.SpecialPoints.Any(other => other != point && Identity.AreSame(other, point, branch.Ranges));

    private bool HasOffspring(SpecialPoint point) =>
        known.Keys.Any(branch => point is OrbitBranchPoint ? Shares(branch, point) : IsBornAt(branch, point));

    private RegionCaveat? CaveatBeyond(RunEnd end, StableRun run)
    {
        if (end.IsLost)
            return RegionCaveat.BranchLost;
        if (!options.Orbits || end.Point is not { } point)
            return null;
        if (point is TorusPoint torus && ShedsStableTori(torus))
            return RegionCaveat.ToriNotFollowed;
        return DoublingsFrom(point, run) is not { } doublings ? null
            : doublings > options.Doublings ? RegionCaveat.DoublingsNotFollowed
            : failed.Contains(point) ? RegionCaveat.BranchLost
            : null;
    }

    // A scan leaves the criticality to be worked out when it is asked for.
    private bool ShedsStableTori(TorusPoint point)
    {
        if (!criticalities.TryGetValue(point, out var criticality))
            criticalities[point] = criticality = point.Criticality;
        return criticality == Criticality.Supercritical;
    }

    // False if that fails. A branch that leaves the range or the nonnegative states at once is none, and no failure.
    private bool Follow(BranchJob job, double leastWidth = 0)
    {
        var outcome = known.Count < 2 * options.MaxBranches ? job.Run([Range], following) : null;
        if (outcome?.Branch is { Points.Count: > 1 } branch)
        {
            if (leastWidth == 0 || Coverage.StableSpans(branch, null).Sum(span => span.Length) >= leastWidth)
                Found.AddRange(Note(branch, job.Doublings).SelectMany(run => run.Ends).Select(end => end.Point)
                    .OfType<SpecialPoint>());
            return true;
        }
        if (outcome is { Doubts.Count: 0 })
            return true;
        if (job is SwitchJob switching)
            failed.Add(switching.Point);
        return false;
    }

    // Gives its runs.
    private List<StableRun> Note(Branch branch, int doublings)
    {
        foreach (var (parent, earlier) in known)
            foreach (var point in parent.SpecialPoints)
                if (point is PeriodDoublingPoint && IsBornAt(branch, point) && !IsBornAt(parent, point))
                    doublings = Math.Max(doublings, earlier + 1);
                else if (point is OrbitBranchPoint && Shares(branch, point))
                    doublings = Math.Max(doublings, earlier);
        if (branch.SpecialPoints.Any(point => point is PeriodDoublingPoint && IsBornAt(branch, point)))
            doublings = Math.Max(doublings, 1);
        known[branch] = doublings;

        for (int i = 0; i < branch.Counts.Length; i++)
            if (branch.Counts[i] is null && (branch.Points[i].Unstable == 0 || branch.Points[i + 1].Unstable == 0)
                && (branch.Points[i].Parameters[Range.Name], branch.Points[i + 1].Parameters[Range.Name]) is var (a, b))
                unresolved.Add(new(Math.Min(a, b), Math.Max(a, b), RegionCaveat.BranchLost));

        // Orbits past the limit, which a curve may lead to, would be known on some lines and not on others.
        List<StableRun> runs = doublings > options.Doublings ? [] : [.. StableRun.Of(branch, doublings, box, territory)];
        foreach (var run in runs)
            if (Runs.FindIndex(run.Repeats) is >= 0 and var k)
                Runs[k] = Runs[k].Joined(run);
            else
                Runs.Add(run);
        return runs;
    }
}
