namespace ContinuationKit;

/// <summary>Collects the steps of the engine into the data of a branch.</summary>
internal static class BranchAssembly
{
    /// <summary>
    /// Follows a curve against its tangent and along it, from a node that may be a known special point. The first regular
    /// node on either side may be given too.
    /// </summary>
    public static BranchData BothWays(Node start, SpecialPoint? point = null, Node? firstAhead = null, Node? firstBehind = null)
    {
        var ahead = Tracer.Follow(start, firstAhead, point).ToList();
        bool isLoop = ahead[^1].End!.Reason == BranchEnd.ClosedLoop;
        var behind = Tracer.Follow(start.Reversed(), firstBehind).Take(isLoop ? 1 : int.MaxValue).ToList();

        // A bifurcation at the very start shows in only one of the directions.
        var unseen = behind[0].SpecialPoints.Where(other => ahead[0].SpecialPoints.All(seen => seen.Stem != other.Stem)).ToList();
        ahead[0] = ahead[0] with
        {
            Solution = unseen.Count > 0 ? unseen[0].Solution : ahead[0].Solution,
            SpecialPoints = [.. unseen, .. ahead[0].SpecialPoints],
            Warnings = [.. behind[0].Warnings, .. ahead[0].Warnings],
        };
        if (!isLoop)
            return Of(start.Curve, behind[^1].End!, [.. Enumerable.Reverse(behind[1..]), .. ahead]);

        // What lies at the start is met again as the loop closes.
        bool IsNew(SpecialPoint other) =>
            !ahead[0].SpecialPoints.Any(
                seen => seen.Stem == other.Stem && seen.Solution.Matches(other.Solution, start.Curve.Ranges));
        for (int i = Math.Max(1, ahead.Count - 3); i < ahead.Count; i++)
            ahead[i] = ahead[i] with { SpecialPoints = [.. ahead[i].SpecialPoints.Where(IsNew)] };
        return Of(start.Curve, ahead[^1].End!, ahead);
    }

    /// <summary>The branch of these steps, the last of which has an ending.</summary>
    public static BranchData Of(Curve curve, Ending start, IReadOnlyList<BranchStep> steps)
    {
        var labels = new Labels();
        var special = steps
            .SelectMany((step, i) => step.SpecialPoints.Select(point => point.Placed(labels.Next(point), i, curve.Ranges)))
            .ToList();
        Solution[] points = [.. steps.Select(step => step.Solution)];
        var warnings = steps.SelectMany(step => step.Warnings).Concat(Doubts(curve, points)).ToList();
        warnings.AddRange(AgeCheck.Warnings(curve, [points[0], points[^1], .. special.Select(point => point.Solution)]));
        foreach (var (end, point) in new[] { (start, points[0]), (steps[^1].End!, points[^1]) })
            if (end.IsPremature || end.Reason == BranchEnd.NegativeDelay)
                warnings.Add($"a branch stops at {curve.Place(point)}: {end.Message}");
        return new(curve.Kind, curve.Ranges, points, [.. special], start, steps[^1].End!, [.. warnings.Distinct()])
        {
            Options = curve.Options,
        };
    }

    // One line for each distinct warning of the points, however many share it.
    private static IEnumerable<string> Doubts(Curve curve, Solution[] points) => points
        .SelectMany(point => point.Warnings.Select(warning => new Doubt(warning, point)))
        .GroupBy(doubt => doubt.Warning, doubt => doubt.Point)
        .Select(group => group.Count() == 1
            ? $"at {curve.Place(group.First())}: {group.Key}"
            : $"at {group.Count()} points between {curve.Place(group.First())} and {curve.Place(group.Last())}: {group.Key}");

    private sealed record Doubt(string Warning, Solution Point);
}
