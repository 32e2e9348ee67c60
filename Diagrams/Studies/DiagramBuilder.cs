namespace ContinuationKit;

/// <summary>Follows every branch that bifurcates from those found, each once: first all equilibria, then the orbits.</summary>
/// <param name="range">The varied parameter.</param>
/// <param name="options">The settings.</param>
/// <param name="journal">The study's, if the branches are part of its result.</param>
/// <param name="habitat">Where branches that are not connected must lie to be kept. Null if they may lie anywhere.</param>
internal sealed class DiagramBuilder(
    ParameterRange range, DiagramOptions options, Journal? journal = null, Habitat? habitat = null)
{
    /// <summary>No solution is seen near an equilibrium with this many unstable roots, and each step on it is slow.</summary>
    public const int Unseen = 100;

    // A multiplier that misses −1 by this much at its own doubling moves too fast for the precision of the point.
    private const double Missed = 0.05;

    // A branch with more special points than the first number winds into its homoclinic orbit. With memory, one that is doubled
    // counts as the second number of branches against further doublings.
    private const int Winding = 20, EndlessCost = 60;

    private readonly List<SpecialPoint> known = [];
    private readonly List<BranchJob> jobs = [];
    private readonly List<SwitchJob> hopfJobs = [], windows = [], deferred = [];

    // What is left until all that is connected is known, so that its labels are those of the connected diagram.
    private readonly List<SearchJob> further = [];

    private bool orbitsDue;
    private int unseenHopfPoints, endless;

    public JobQueue Queue { get; } = new([range], options, journal);

    public List<Branch> Branches => Queue.Branches;

    public List<Doubt> Doubts => Queue.Doubts;

    public List<string> Notes { get; } = [];

    /// <summary>After how many doublings the k-th branch is born.</summary>
    public int DoublingsOf(int k) => jobs[k].Doublings;

    /// <summary>Adds a branch, and all that bifurcates from it and is not known yet.</summary>
    public void Grow(Branch first)
    {
        Keep(first, new ThroughJob(first.Points[0]));
        Bifurcate();
    }

    /// <summary>Does some jobs, and follows up all that they lead to. Gives their own outcomes.</summary>
    public List<Outcome> Pursue(IEnumerable<Job> wanted)
    {
        var outcomes = new List<Outcome>();
        foreach (var job in wanted)
            Queue.Add(job, outcome =>
            {
                outcomes.Add(outcome);
                Judge(job, outcome);
            });
        Bifurcate();
        while (further.Count > 0)
        {
            further.ForEach(Add);
            further.Clear();
            Bifurcate();
        }
        return outcomes;
    }

    /// <summary>Follows the orbits that had to give way to more important work.</summary>
    public void CatchUp()
    {
        while (deferred.Count > 0)
        {
            List<SwitchJob> due = [.. deferred];
            deferred.Clear();
            Pursue(due);
        }
        if (unseenHopfPoints > 0)
            Notes.Add($"no orbits were followed from {unseenHopfPoints} Hopf points at which the equilibrium has " +
                $"{Unseen} or more unstable roots.");
    }

    private void Add(Job job) => Queue.Add(job, outcome => Judge(job, outcome), () => Endless(job));

    private static bool IsEndless(Branch branch) =>
        branch.End.Reason == BranchEnd.Homoclinic && branch.SpecialPoints.Count > Winding;

    // Round a saddle-focus, each such branch has doublings without number, which lead to further ones. Doublings on a branch that
    // ends in that way lead to another as a rule, so they are left first.
    private Doubt? Endless(Job job)
    {
        if (endless == 0 || job is not SwitchJob { Point: PeriodDoublingPoint point } doubling)
            return null;
        bool isOnEndless = Branches.Exists(branch => IsEndless(branch) && branch.SpecialPoints.Contains(point));
        return EndlessCost * (endless + (isOnEndless ? 1 : 0)) < options.MaxBranches ? null : new(DoubtKind.NotFollowed,
            "doubled orbits run into homoclinic ones, where doublings have no end, so not all of them were followed. " +
            "Raise the limit on branches to follow more.", doubling.Start.Place([range]));
    }

    private void Bifurcate()
    {
        Queue.Finish();

        // Where the limit on branches will be reached, the orbits that are far from stable wait for the search.
        bool isCrowded = !options.Connected && Branches.Count + hopfJobs.Count > options.MaxBranches;
        orbitsDue = true;
        foreach (var job in hopfJobs)
            if (isCrowded && job.Start.Unstable > Scans.MostUnstable)
                deferred.Add(job);
            else
                Add(job);
        hopfJobs.Clear();
        Queue.Finish();
        while (windows.Count > 0)
            OpenWindows();
        orbitsDue = false;
    }

    // Windows that are too narrow to measure lead to the longest orbits. If not all have room, they get what the others leave.
    private void OpenWindows()
    {
        bool isCrowded = Branches.Count + windows.Count > options.MaxBranches && !windows.TrueForAll(job => IsNarrow(job.Point));
        var due = windows.FindAll(job => !isCrowded || !IsNarrow(job.Point));
        windows.RemoveAll(job => !isCrowded || !IsNarrow(job.Point));
        due.ForEach(Add);
        Queue.Finish();
    }

    private static bool IsNarrow(SpecialPoint point) =>
        point is PeriodDoublingPoint && !Array.Exists(point.Solution.Spectrum.Values, mu => (mu + 1).Magnitude < Missed);

    private void Judge(Job job, Outcome outcome)
    {
        foreach (var lead in outcome.Leads)
            Add(lead);
        if (job is not BranchJob own)
            Tell(outcome.Doubts, asNotes: job is not FanJob);
        else if (IsLeftToFan(own, outcome))
            return;
        else if (outcome.Branch is not { Points.Count: > 1 } branch)
            Fail(own, outcome.Doubts);
        else if (own.Lineage != Lineage.Connected && !Admits(branch, own))
            Queue.Discard(branch);
        else if (UnknownParent(branch, own) is { } parent)
            Add(new ThroughJob(parent) { Lineage = own.Lineage, IsOfUnknownDescent = true });
        else
            Keep(branch, own);
    }

    // The usual start is luck at a multiple root. If that is bad, the fan from the root will do better.
    private bool IsLeftToFan(BranchJob job, Outcome outcome) => !options.Connected && job is SwitchJob { Point: var point }
        && CriticalRoots.AreSeveral(point) && outcome.Doubts.Any(doubt => doubt.Kind != DoubtKind.Degenerate);

    // A branch that leaves the range or the nonnegative states at once is none.
    private void Fail(BranchJob job, IReadOnlyList<Doubt> doubts)
    {
        if (!options.Connected && doubts.Count > 0 && job is SwitchJob { Point: HopfPoint hopf }
            && CriticalRoots.Nullities(hopf).Sum() > 1)
            PlanFan(hopf, job);
        else
            Tell(doubts, asNotes: job is ThroughJob);
    }

    private void Tell(IReadOnlyList<Doubt> doubts, bool asNotes)
    {
        if (asNotes)
            Notes.AddRange(Doubt.Messages(doubts));
        else
            Doubts.AddRange(doubts);
    }

    // Whether a branch that is not simply connected adds something that the user wants.
    private bool Admits(Branch branch, BranchJob job) =>
        (job.Lineage != Lineage.Found || branch.Points.Any(IsHabitable)) && !Branches.Exists(other => Overlap(branch, other))
        && (job is not ThroughJob { MustAttract: true } || Coverage.StableSpans(branch, habitat).Count > 0);

    // Orbits that turn out to be doubled ones are left to the branch they came from, which knows how far to double. So they must
    // not count as followed.
    private static Solution? UnknownParent(Branch branch, BranchJob job) => job is ThroughJob { IsOfUnknownDescent: true }
        ? branch.SpecialPoints.FirstOrDefault(point => point is PeriodDoublingPoint && IsBirth(branch, point))?.Solution
        : null;

    // A start may lie beyond the end of a known branch that was cut short, and still lead back over it.
    private static bool Overlap(Branch branch, Branch known) =>
        known.Holds(branch.Middle()) == true || branch.Holds(known.Middle()) == true;

    private bool IsHabitable(Solution solution) => habitat?.Holds(solution) != false;

    // A branch of orbits that ends at a Hopf point or a doubling has found the branch that it was born from.
    private static bool IsBirth(Branch branch, SpecialPoint point) => branch is OrbitBranch && branch.IsBirth(point.Index);

    private void Keep(Branch branch, BranchJob job)
    {
        // What the engine says of a multiple root of equilibria is for the fan from that root to say.
        var others = branch.Doubts.Where(doubt => doubt.Kind != DoubtKind.Degenerate);
        if (!options.Connected && branch is EquilibriumBranch)
            branch = branch.With(branch.Data with { Doubts = [.. others] });
        Queue.Keep(branch);
        jobs.Add(job);
        if (job.Doublings > 0 && IsEndless(branch) && branch.Points[0].Model.Equations.DynamicTerms > 0)
            endless++;
        bool hasNarrow = branch.SpecialPoints.Any(IsNarrow);
        foreach (var point in branch.SpecialPoints)
        {
            if (point.Type is not (PointType.Branch or PointType.Hopf or PointType.PeriodDoubling)
                || known.Exists(other => Identity.AreSame(other, point, [range]))
                || job.Lineage == Lineage.Found && !IsHabitable(point.Solution))
                continue;
            known.Add(point);
            if (IsBirth(branch, point))
                Add(new ParentJob(point) { Lineage = job.Lineage, Doublings = Math.Max(0, job.Doublings - 1) });
            else
                Plan(new(point) { Lineage = job.Lineage }, job.Doublings, hasNarrow);
            if (!options.Connected && CriticalRoots.AreSeveral(point))
                PlanFan((EquilibriumPoint)point, job);
        }
        if (!options.Connected)
            further.AddRange([.. ReturnJob.From(branch, job), .. ReversalJob.From(branch, job)]);
    }

    private void Plan(SwitchJob job, int doublings, bool isAmongNarrow)
    {
        switch (job.Point)
        {
            case BranchPoint:
                Add(job);
                break;
            case HopfPoint when options.Orbits && !options.Connected && job.Start.Unstable >= Unseen:
                unseenHopfPoints++;
                break;
            case HopfPoint when options.Orbits && !orbitsDue:
                hopfJobs.Add(job);
                break;
            case HopfPoint when options.Orbits:
                Add(job);
                break;
            case OrbitBranchPoint when options.Orbits || job.Start.IsSteady:
                Add(job with { Doublings = doublings });
                break;
            case PeriodDoublingPoint when options.Orbits && doublings < options.Doublings:
                if (isAmongNarrow)
                    windows.Add(job with { Doublings = doublings + 1 });
                else
                    Add(job with { Doublings = doublings + 1 });
                break;
        }
    }

    private void PlanFan(EquilibriumPoint point, BranchJob parent)
    {
        if (point is BranchPoint || options.Orbits && point.Solution.Unstable < Unseen)
            further.Add(new FanJob(point, parent.Lineage == Lineage.Found ? Lineage.Found : Lineage.Fanned));
    }
}
