namespace ContinuationKit;

/// <summary>Collects the steps of the engine into the data of a branch.</summary>
internal static class BranchAssembly
{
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
        return bare with { Doubts = BranchDoubts.Of(curve, steps, bare) };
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
}
