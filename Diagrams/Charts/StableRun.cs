namespace ContinuationKit;

/// <summary>One end of a stable run.</summary>
/// <param name="Value">Of the swept parameter.</param>
/// <param name="Point">The bifurcation there, if there is one.</param>
/// <param name="IsLost">Whether the solutions may go on being stable beyond it.</param>
/// <param name="Reach">How far the branch is known to go on beyond it, unstable.</param>
internal sealed record RunEnd(double Value, SpecialPoint? Point, bool IsLost, double Reach)
{
    /// <summary>Why the branch ends there, if it grows without bound or would turn negative, with no bifurcation.</summary>
    public BranchEnd? Exit { get; init; }
}

/// <summary>The stable solutions of a branch from one bifurcation to the next. They never turn back in the parameter.</summary>
/// <param name="Part">Those solutions.</param>
/// <param name="Low">The end at the smaller value of the parameter.</param>
/// <param name="High">The other.</param>
/// <param name="Solution">What they are.</param>
internal sealed record StableRun(Branch Part, RunEnd Low, RunEnd High, StableSolution Solution)
{
    // Two equilibria are whole turns apart to within this, in turns, if they are one.
    private const double Whole = 1e-6;

    public RunEnd[] Ends => [Low, High];

    private Solution[] Tips => [Part.Points[0], Part.Points[^1]];

    /// <summary>Those of a branch in one of the parameters of a box, which is born after so many doublings.</summary>
    public static IEnumerable<StableRun> Of(Branch branch, int doublings, ParameterRange[] box, Territory territory)
    {
        var (points, counts, bifurcates) = (branch.Data.Points, branch.Counts, branch.Bifurcations());
        for (int first = 0, last; first < counts.Length; first = last)
        {
            last = first + 1;
            if (counts[first] != 0)
                continue;
            while (last < counts.Length && counts[last] == 0 && !bifurcates[last])
                last++;
            var (start, end, middle) = (EndOf(branch, first, -1), EndOf(branch, last, 1), points[(first + last + 1) / 2]);
            if (!territory.Holds(middle))
                continue;
            var part = Between(branch, first, last);
            int cycles = middle is Orbit { IsFixedPoint: false } orbit ? orbit.Cycles : 0;
            var solution = new StableSolution(middle.Model, !middle.IsSteady, Presence.Absent(middle, box), cycles, doublings)
            {
                Winding = middle is Orbit { Advance: not null } rotation ? rotation.Winding : new([], []),
            };
            if (start.Value != end.Value)
                yield return start.Value < end.Value ? new(part, start, end, solution) : new(part, end, start, solution);
        }
    }

    /// <summary>The part of a branch or a curve between two of its points.</summary>
    public static Branch Between(Branch branch, int first, int last) => branch.With(branch.Data with
    {
        Points = branch.Data.Points[first..(last + 1)],
        SpecialPoints = [],
        End = new(BranchEnd.Range),
    });

    public bool Contains(double value) => value > Low.Value && value < High.Value;

    /// <summary>Whether the two share their solutions, but for a shift in time or for whole turns of angles.</summary>
    public bool Repeats(StableRun other)
    {
        if (!Solution.IsLike(other.Solution) || Low.Value >= other.High.Value || other.Low.Value >= High.Value)
            return false;
        if (!Solution.IsOrbit && Tips.Any(tip => other.Tips.Any(own => AreTurnsApart(tip, own))))
            return true;
        string name = Part.Ranges[0].Name;
        var shared = Part.Points.Skip(1).SkipLast(1).Where(point => other.Contains(point.Parameters[name])).ToList();
        if (shared.Count > 0)
            return other.Part.Holds(shared[shared.Count / 2]) == true;

        // An end may be a branch point, which two different runs share.
        return other.Part.Points.Count > 2 && Part.Holds(other.Part.Typical()) == true;
    }

    /// <summary>This run, as far as either it or a repetition of it goes.</summary>
    public StableRun Joined(StableRun other) =>
        (other.High.Value - other.Low.Value > High.Value - Low.Value ? other : this) with
        {
            Low = other.Low.Value < Low.Value && Low.Point is null ? other.Low : Low,
            High = other.High.Value > High.Value && High.Point is null ? other.High : High,
        };

    private static bool AreTurnsApart(Solution a, Solution b)
    {
        double[] turns = Vectors.Times(1 / Math.Tau, Presence.Excess(a, b));
        return Vectors.MaxNorm(turns) > 0.5 && Array.TrueForAll(turns, turn => Math.Abs(turn - Math.Round(turn)) < Whole);
    }

    private static RunEnd EndOf(Branch branch, int index, int outward)
    {
        var (points, name) = (branch.Points, branch.Ranges[0].Name);
        int? CountBeyond(int i) => branch.Counts[outward > 0 ? i : i - 1];
        bool IsLast(int i) => i == (outward > 0 ? points.Count - 1 : 0);

        // The last orbits before a homoclinic one stand for all up to the limit, whether or not their multipliers are resolved.
        var ending = outward > 0 ? branch.End : branch.Start;
        int far = index;
        while (!IsLast(far) && CountBeyond(far) is null)
            far += outward;
        if (IsLast(far) && ending.Reason == BranchEnd.Homoclinic)
            index = far;

        var point = branch.SpecialPoints.FirstOrDefault(point => point.Index == index && point.IsBifurcation);
        double value = (point is HomoclinicPoint ? point.Solution : points[index]).Parameters[name], reach = 0;
        double heading = Math.Sign(value - points[index - outward].Parameters[name]);
        for (int i = index; !IsLast(i) && CountBeyond(i) > 0; i += outward)
            reach = Math.Max(reach, heading * (points[i + outward].Parameters[name] - value));

        // Where only the count is unknown for a while, and then known again, nothing is lost beyond that.
        bool isLost = point is null && IsLast(far) && (ending.IsPremature || ending.Reason == BranchEnd.Stopped);
        bool leaves = point is null && IsLast(far) && ending.Reason is BranchEnd.Unbounded or BranchEnd.Bound;
        return new(value, point, isLost, reach) { Exit = leaves ? ending.Reason : null };
    }
}
