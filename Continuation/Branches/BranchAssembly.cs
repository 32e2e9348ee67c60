namespace ContinuationKit;

/// <summary>Collects the steps of the engine into the data of a branch.</summary>
internal static class BranchAssembly
{
    // More doubts of one kind than this would bury the others, and are gathered into one.
    private const int MostAlike = 3;

    /// <summary>Follows a curve against its tangent and along it, from a node that may be a known special point.</summary>
    public static BranchData BothWays(Node start, SpecialPoint? point = null) =>
        BothWays(new Departure(start), () => new(start.Reversed()), point);

    /// <summary>The same, where each side has its own way to leave. A closed loop has no second side.</summary>
    public static BranchData BothWays(Departure forwards, Func<Departure> backwards, SpecialPoint? point)
    {
        var curve = forwards.Start.Curve;
        var ahead = Taken(curve, Tracer.Follow(forwards.Start, forwards.First, point));
        bool isLoop = ahead[^1].End!.Reason == BranchEnd.ClosedLoop;
        var (start, first) = isLoop ? new(forwards.Start.Reversed()) : backwards();
        var behind = Taken(curve, Tracer.Follow(start, first).Take(isLoop ? 1 : int.MaxValue));
        bool IsNew(SpecialPoint other) => !ahead[0].SpecialPoints.Any(seen => Identity.AreSame(seen, other, curve.Ranges));

        // A bifurcation at the very start shows in only one of the directions.
        var unseen = behind[0].SpecialPoints.Where(IsNew).ToList();
        ahead[0] = ahead[0] with
        {
            Solution = unseen.Count > 0 ? behind[0].Solution : ahead[0].Solution,
            SpecialPoints = [.. unseen, .. ahead[0].SpecialPoints],
            Doubts = [.. behind[0].Doubts, .. ahead[0].Doubts],
        };
        if (!isLoop)
            return Of(curve, behind[^1].End!, [.. Backwards(behind[1..]), .. ahead]);

        // What lies at the start is met again as the loop closes, perhaps on a node of its own just before the last.
        if (ahead is [_, _, .., { SpecialPoints.Count: > 0 } again, var last] && !again.SpecialPoints.Any(IsNew))
            ahead = [.. ahead[..^2], again with { End = last.End, Doubts = [.. again.Doubts, .. last.Doubts] }];
        for (int i = 1; i < ahead.Count; i++)
            ahead[i] = ahead[i] with { SpecialPoints = [.. ahead[i].SpecialPoints.Where(IsNew)] };
        return Of(curve, ahead[^1].End!, ahead);
    }

    /// <summary>Follows a curve that is born at a singular point, which may be a known special point.</summary>
    public static BranchData OneWay(Departure from, BranchEnd origin, SpecialPoint? point = null) =>
        Of(from.Start.Curve, new(origin), Taken(from.Start.Curve, Tracer.Follow(from.Start, from.First, point)));

    /// <summary>The branch of these steps, the last of which has an ending.</summary>
    public static BranchData Of(Curve curve, Ending start, IReadOnlyList<BranchStep> steps)
    {
        steps = curve.Ranges.Length > 1 ? TurnSearch.Through(curve, steps) : steps;
        var bare = Bare(curve, start, steps, steps[^1].End!);
        var (points, special) = (bare.Points, bare.SpecialPoints);
        var unexplained = Unexplained(curve, steps, StabilityAccount.Of(points, special));
        Doubt[] doubts =
        [
            .. Gathered([.. bare.Doubts, .. unexplained]),
            .. OfPoints(curve, points),
            .. AgeCheck.Doubts(curve, points, [points[0], points[^1], .. special.Select(point => point.Solution)]),
            .. OfEnd(curve, start, points[0]),
            .. OfEnd(curve, bare.End, points[^1]),
        ];
        return bare with { Doubts = Doubt.Distinct(doubts) };
    }

    /// <summary>The same, with the doubts of its steps alone. Nothing is computed for it.</summary>
    public static BranchData Bare(Curve curve, Ending start, IReadOnlyList<BranchStep> steps, Ending end)
    {
        var labels = new Labels();
        SpecialPoint[] special =
        [
            .. steps.SelectMany(
                (step, i) => step.SpecialPoints.Select(point => point.Placed(labels.Next(point), i, curve.Ranges))),
        ];
        Solution[] points = [.. steps.Select(step => step.Solution)];
        return new(curve.Kind, curve.Ranges, points, special, start, end, [.. steps.SelectMany(step => step.Doubts)])
        {
            Options = curve.Options,
        };
    }

    /// <summary>The steps of one direction, as they are met from its far end.</summary>
    public static IEnumerable<BranchStep> Backwards(IEnumerable<BranchStep> steps) =>
        steps.Reverse().Select(step => step.Reversed());

    private static List<BranchStep> Taken(Curve curve, IEnumerable<BranchStep> steps) =>
        curve.Options.Draft?.Take(curve, steps) ?? [.. steps];

    // The engine balances its own steps. A point that was put between them, or examined more closely, may still disagree.
    private static List<Doubt> Unexplained(Curve curve, IReadOnlyList<BranchStep> steps, int?[] counts)
    {
        var doubts = new List<Doubt>();
        for (int i = 0; i < counts.Length; i++)
        {
            var (a, b) = (steps[i].Solution, steps[i + 1].Solution);
            if (counts[i] is null && a.IsStabilityResolved && b.IsStabilityResolved && !IsTold(steps[i]) && !IsTold(steps[i + 1]))
                doubts.Add(Books.Unexplained(curve, a, b, a.Unstable, b.Unstable));
        }
        return doubts;

        static bool IsTold(BranchStep step) => step.Doubts.Any(doubt => doubt.Kind == DoubtKind.UnexplainedChange);
    }

    // A difficult stretch, as before a homoclinic orbit, can give one kind of doubt dozens of times. The first speaks for all.
    private static IEnumerable<Doubt> Gathered(Doubt[] doubts) => Doubt.Distinct(doubts).GroupBy(doubt => doubt.Kind.ToString())
        .SelectMany(same => same.Count() <= MostAlike ? same : (IEnumerable<Doubt>)
        [
            new(same.First().Kind,
                $"{same.First().Message} The like holds at {same.Count() - 1} more places, the last at {same.Last().Parameters}.",
                same.First().Parameters),
        ]);

    // One for each distinct doubt of the points, however many share it.
    private static IEnumerable<Doubt> OfPoints(Curve curve, Solution[] points) => points
        .SelectMany(point => point.Spectrum.Doubts.Select(doubt => new Doubted(doubt, point)))
        .GroupBy(each => each.Doubt.Message)
        .Select(same => curve.Doubt(same.First().Doubt.Kind, same.First().Point, same.Count() == 1
            ? $"at {curve.Place(same.First().Point)}: {same.Key}"
            : $"at {same.Count()} points between {curve.Place(same.First().Point)} and {curve.Place(same.Last().Point)}: "
                + same.Key));

    private static Doubt[] OfEnd(Curve curve, Ending end, Solution point) =>
        end.IsPremature || end.Reason == BranchEnd.NegativeDelay
            ? [curve.Doubt(end.Reason == BranchEnd.Failed ? DoubtKind.Failed : DoubtKind.Unfinished, point,
                $"a branch stops at {curve.Place(point)}: {end.Message}")]
            : [];

    private sealed record Doubted(Doubt Doubt, Solution Point);
}
