namespace ContinuationKit;

/// <summary>Values of the varied parameter. It is a class, so that queries over it need no compiling as a run starts.</summary>
internal sealed record Interval(double Low, double High)
{
    public double Length => High - Low;

    public bool Contains(double value) => value >= Low && value <= High;

    public double At(double share) => double.Lerp(Low, High, share);
}

/// <summary>For which values of its parameter a diagram knows what the model does.</summary>
internal sealed class Coverage(IReadOnlyList<Branch> branches, ParameterRange range, Habitat habitat)
{
    // A narrower gap, in the parameter's scale, is what is left between the ends of two branches that meet.
    private const double Narrowest = 1e-4;

    /// <summary>The stretches, in order, on which nothing is stable and nothing might be.</summary>
    public List<Interval> Gaps()
    {
        var covered = branches.SelectMany(branch => Spans(branch, habitat, count => count is null or 0)).Concat(Unexplored())
            .ToList();
        var (gaps, reached) = (new List<Interval>(), range.Low);
        covered.Add(new(range.High, range.High));
        covered.Sort((a, b) => a.Low.CompareTo(b.Low));
        foreach (var (low, high) in covered)
        {
            if (low - reached > Narrowest * range.ScaleAt(reached))
                gaps.Add(new(reached, low));
            reached = Math.Max(reached, high);
        }
        return gaps;
    }

    /// <summary>The values on each step of a branch that is stable, and lies in a habitat.</summary>
    public static List<Interval> StableSpans(Branch branch, Habitat? habitat) => Spans(branch, habitat, count => count == 0);

    /// <summary>Whether a limit or a rule of the user's has kept a stable branch from getting to this value.</summary>
    public bool IsUnexplored(double value) => Unexplored().Any(span => span.Contains(value));

    /// <summary>For each time that a branch passes a value, its nearer point.</summary>
    public static IEnumerable<Solution> Near(Branch branch, double value)
    {
        double Offset(int i) => branch.Points[i].Parameters[branch.Ranges[0].Name] - value;
        bool EndsThere(int i) => (i == 0 || i == branch.Points.Count - 1) && Offset(i) == 0;
        for (int i = 1; i < branch.Points.Count; i++)
            if (Offset(i - 1) <= 0 != Offset(i) <= 0 || EndsThere(i - 1) || EndsThere(i))
                yield return branch.Points[Math.Abs(Offset(i)) < Math.Abs(Offset(i - 1)) ? i : i - 1];
    }

    private static List<Interval> Spans(Branch branch, Habitat? habitat, Func<int?, bool> counts)
    {
        var (spans, points, name) = (new List<Interval>(), branch.Points, branch.Ranges[0].Name);

        // The last orbit before a homoclinic one stands for all up to the limit.
        double Value(int i) =>
            (branch.SpecialPoints.FirstOrDefault(point => point is HomoclinicPoint && point.Index == i)?.Solution ?? points[i])
                .Parameters[name];

        for (int i = 1; i < points.Count; i++)
            if (counts(branch.Counts[i - 1]) && (habitat is null || habitat.Holds(points[i - 1]) && habitat.Holds(points[i])))
                spans.Add(new(Math.Min(Value(i - 1), Value(i)), Math.Max(Value(i - 1), Value(i))));
        return spans;
    }

    // A search there would only find the same branch again, and follow it past the limit or against the rule.
    private IEnumerable<Interval> Unexplored() => branches.SelectMany(branch => new[]
    {
        Beyond(branch.Start, branch.Points[0], branch.Points[Math.Min(1, branch.Points.Count - 1)]),
        Beyond(branch.End, branch.Points[^1], branch.Points[Math.Max(0, branch.Points.Count - 2)]),
    }).OfType<Interval>();

    private Interval? Beyond(Ending end, Solution last, Solution before)
    {
        double value = last.Parameters[range.Name], heading = value - before.Parameters[range.Name];
        return end.Reason == BranchEnd.Stopped || end.Reason is BranchEnd.PointLimit or BranchEnd.MeshLimit && last.IsStable
            ? new(heading > 0 ? value : range.Low, heading < 0 ? value : range.High)
            : null;
    }
}
