namespace ContinuationKit;

/// <summary>All that is uncertain about a finished branch: in its steps, its points, its model and its ends.</summary>
internal static class BranchDoubts
{
    // More doubts of one kind than this would bury the others, and are gathered into one.
    private const int MostAlike = 3;

    /// <summary>For the branch that was made of these steps, and that has only their doubts so far.</summary>
    public static Doubt[] Of(Curve curve, IReadOnlyList<BranchStep> steps, BranchData bare)
    {
        var (points, special) = (bare.Points, bare.SpecialPoints);
        Solution[] chosen = [points[0], points[^1], .. special.Select(point => point.Solution)];
        var unexplained = Unexplained(curve, steps, StabilityAccount.Of(points, special));
        Doubt?[] ofModel = [OfStages(curve, points), AgeCheck.Of(curve, points, chosen), ThresholdCheck.Of(curve, chosen)];
        return Doubt.Distinct(
        [
            .. Gathered([.. bare.Doubts, .. unexplained]),
            .. OfPoints(curve, points),
            .. ofModel.OfType<Doubt>(),
            .. OfEnd(curve, bare.Start, points[0]),
            .. OfEnd(curve, bare.End, points[^1]),
        ]);
    }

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

    // At the first point that breaks what the stages of a life assume.
    private static Doubt? OfStages(Curve curve, Solution[] points) =>
        !Array.Exists(points[0].Model.Equations.Lives, life => life.Stages.Length > 1) ? null : points
            .SelectMany(point => point.Snapshots.Select(at => StageCheck.Fault(point.Model, at.X, at.Z, at.Time)).OfType<string>()
                .Select(fault => curve.Doubt(DoubtKind.NotSmooth, point, $"at {curve.Place(point)}: {fault}")))
            .FirstOrDefault();

    private static Doubt[] OfEnd(Curve curve, Ending end, Solution point) =>
        end.IsPremature || end.Reason == BranchEnd.NegativeDelay
            ? [curve.Doubt(end.Reason == BranchEnd.Failed ? DoubtKind.Failed : DoubtKind.Unfinished, point,
                $"a branch stops at {curve.Place(point)}: {end.Message}")]
            : [];

    private sealed record Doubted(Doubt Doubt, Solution Point);
}
