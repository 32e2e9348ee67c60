namespace ContinuationKit;

/// <summary>
/// The lines along which a chart looks for curves that its diagram did not meet. Wherever anything known crosses
/// a line, a branch along that line is started.
/// </summary>
internal sealed class Scans(Model model, ParameterRange[] box, DiagramOptions options)
{
    /// <summary>A limit is often degenerate, as a rate of 0 is, so the edges lie this far inside.</summary>
    public const double Inset = 1.37e-3;

    /// <summary>
    /// A delay model can have hundreds of Hopf curves. Those with more unstable roots than this are not sought.
    /// </summary>
    public const int MostUnstable = 12;

    // Orbits on a line are followed only to find curves, and so only this far.
    private const int MostOrbits = 300, MostMeshPoints = 500;

    // An orbit with more unstable multipliers than this is more than a bifurcation or two from a stable one.
    private const int MostUnstableOfOrbit = 3;

    // An orbit that comes within this part of its size of a saddle is about to end there.
    private const double NearSaddle = 0.01;

    private readonly List<Doubt> failures = [];

    public List<ScanLine> Lines { get; } = [];

    /// <summary>Whether a branch of equilibria was left because it had too many unstable roots.</summary>
    public bool WasCutShort => Lines.Exists(line => line.Branches.Exists(branch =>
        branch.Points[0].IsSteady && (IsLeft(branch.Start, branch.Points[0]) || IsLeft(branch.End, branch.Points[^1]))));

    /// <summary>The line of the chart's own diagram, which may gain branches that are not connected to it there.</summary>
    public void AddDiagram(Diagram diagram)
    {
        var line = Add(0, model.Parameters[box[1].Name], orbits: false);
        line.Branches.AddRange(diagram.Branches);
    }

    public void AddEdges()
    {
        foreach (int varied in (ReadOnlySpan<int>)[1, 0])
        {
            var other = box[1 - varied];
            Add(varied, other.Low + Inset * other.ScaleAt(other.Low), options.Orbits);
            Add(varied, other.High - Inset * other.ScaleAt(other.High), options.Orbits);
        }
    }

    public ScanLine Add(int varied, double value, bool orbits)
    {
        // A limit that is raised above the usual one raises the line's in proportion.
        var usual = new ContinuationOptions();
        static int Part(int limit, int usual, int own) => Math.Max(Math.Min(limit, own), (int)((long)limit * own / usual));

        var quiet = options with
        {
            // The responses that cross at a branch point are orbits too.
            Orbits = orbits || options.Orbits && model.IsForced,
            Doublings = 0,
            At = [],
            TestFunctions = [],
            Connected = true,
            IsScan = true,
            Accepted = null,
            MaxPoints = orbits ? Part(options.MaxPoints, usual.MaxPoints, MostOrbits) : options.MaxPoints,
            MaxMeshPoints = Part(options.MaxMeshPoints, usual.MaxMeshPoints, MostMeshPoints),
            StopWhen = solution => IsRemote(solution) || options.StopWhen?.Invoke(solution) == true,
        };
        Lines.Add(new(varied, value, new(box[varied], quiet), quiet, orbits));
        return Lines[^1];
    }

    /// <summary>
    /// Grows the lines until nothing new crosses any of them, and gives their new special points, the most stable first.
    /// </summary>
    public List<SpecialPoint> Grow(IReadOnlyList<Branch> curves)
    {
        int[] before = [.. Lines.Select(line => line.Branches.Count)];
        for (bool grew = true; grew && !options.Cancellation.IsCancellationRequested;)
        {
            grew = false;
            foreach (var line in Lines)
            {
                var crossing = Lines.Where(other => other.Varied != line.Varied).SelectMany(other => other.Branches)
                    .Concat(curves.Where(IsOfRest))
                    .Where(branch => MaySeed(line, branch));
                foreach (var branch in crossing.OrderBy(branch => branch is OrbitBranch).ToList())
                    if (line.Met.Add(branch))
                        grew |= Cross(line, branch);
            }
        }
        var found = Lines.SelectMany((line, i) => line.Branches.Skip(before[i])).SelectMany(branch => branch.SpecialPoints);
        return [.. found.OrderBy(point => point.Solution.Unstable)];
    }

    /// <summary>Adds the branch through a solution on a line, and all that bifurcates from it, unless it is known.</summary>
    public void Seed(ScanLine line, Solution seed)
    {
        if (line.Branches.Count >= options.MaxBranches || IsRemote(seed)
            || line.Branches.Exists(known => known.Holds(seed) != false))
            return;
        var outcome = new ThroughJob(seed).Run([box[line.Varied]], line.Options);
        if (outcome.Branch is { Points.Count: > 1 } grown)
            line.Builder.Grow(grown);
        else
            failures.AddRange(outcome.Doubts.Where(CostsCurves).Select(doubt => OnLine(line, doubt)));
    }

    /// <summary>What was given up on the lines, and so may have cost a curve. The diagram tells of its own branches.</summary>
    public IEnumerable<Doubt> Doubts(Diagram diagram) => failures.Concat(Lines.SelectMany(line => line.Branches
        .Except(diagram.Branches).SelectMany(branch => branch.Doubts).Concat(line.Builder.Doubts)
        .Where(CostsCurves).Take(1).Select(doubt => OnLine(line, doubt))));

    /// <summary>
    /// Whether a branch is one of equilibria; or in a forced model, of responses with the period of the forcing.
    /// </summary>
    public static bool IsOfRest(Branch branch) => branch.Points[0] is not Orbit { Cycles: not 1 };

    // Orbits are costly, so those that are far from stable are left early. With memory, the multipliers are lost just before a
    // homoclinic end, which is worth the last few steps.
    private bool IsRemote(Solution solution) =>
        solution is Orbit { IsFixedPoint: false } orbit
            ? orbit.IsStabilityResolved ? orbit.Unstable > MostUnstableOfOrbit : !NearsLoop(orbit)
            : solution.Unstable > MostUnstable;

    private bool NearsLoop(Orbit orbit) => !orbit.Model.IsClocked
        && Proximity.Of(orbit, options.LinearAlgebra, 1) is [var near] && near.Closest < NearSaddle * near.Size;

    private bool IsLeft(Ending end, Solution last) => end.Reason == BranchEnd.Stopped && IsRemote(last);

    // Orbits of a doubled period are left to the diagram, or each corner would allow further doublings.
    private static bool MaySeed(ScanLine line, Branch branch) =>
        IsOfRest(branch) || line.HasOrbits && branch.Start.Reason != BranchEnd.Bifurcation;

    private bool Cross(ScanLine line, Branch branch)
    {
        int before = line.Branches.Count;
        foreach (var seed in Seeds(branch, line))
            Seed(line, seed);
        return line.Branches.Count > before;
    }

    private IReadOnlyList<Solution> Seeds(Branch branch, ScanLine line)
    {
        try
        {
            return branch.At(box[1 - line.Varied].Name, line.Value);
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            failures.Add(OnLine(line, new(DoubtKind.NotFollowed, $"a branch is missing: {fault.Message}")));
            return [];
        }
    }

    private static bool CostsCurves(Doubt doubt) =>
        doubt.Kind is DoubtKind.UnexplainedChange or DoubtKind.Unfinished or DoubtKind.NotFollowed or DoubtKind.NotLocated
            or DoubtKind.Failed;

    private Doubt OnLine(ScanLine line, Doubt doubt)
    {
        string swept = box[line.Varied].Name, held = box[1 - line.Varied].Name;
        return new(doubt.Kind,
            $"curves may be missing near {held} = {line.Value.Show(8)}: in the scan that looks for them there, {doubt.Message}",
            doubt.Parameters.Contains(swept)
                ? new([swept, held], [doubt.Parameters[swept], line.Value])
                : new([held], [line.Value]));
    }
}
