namespace ContinuationKit;

/// <summary>The stability of a stretch of a branch, or of the orbits that are born along a Hopf curve.</summary>
internal enum Verdict
{
    Stable,
    Unstable,
    Unresolved,
}

/// <summary>
/// A verdict for each step of a branch. A bifurcation belongs to neither side, so a step takes the verdict of its other end, and
/// the style of a line changes exactly there. A change that no bifurcation explains leaves its step unresolved.
/// </summary>
internal static class Stretches
{
    public static Verdict[] ByStability(Branch branch)
    {
        var points = branch.Points;
        bool[] bifurcates = Bifurcations(branch);
        Verdict? Vote(int i) =>
            bifurcates[i] || IsBirth(branch, i) ? null
            : !points[i].IsStabilityResolved ? Verdict.Unresolved
            : points[i].Spectrum is { Margins: [var margin, ..] } spectrum && Math.Abs(margin) <= spectrum.Error ? null
            : points[i].IsStable ? Verdict.Stable : Verdict.Unstable;

        // Between two bifurcations, the stability that the first one took away or gave back.
        return Of(points.Count, Vote, (i, before) =>
            !points[i].IsStabilityResolved || !points[i + 1].IsStabilityResolved ? Verdict.Unresolved
            : !points[i].IsStable || !points[i + 1].IsStable ? Verdict.Unstable
            : before is null ? Verdict.Stable
            : !bifurcates[i] || before == Verdict.Unresolved ? before.Value
            : before == Verdict.Stable ? Verdict.Unstable : Verdict.Stable);
    }

    /// <summary>Supercritical counts as stable, and subcritical as unstable.</summary>
    public static Verdict[] ByCriticality(Branch curve)
    {
        bool[] bifurcates = Bifurcations(curve);
        Verdict? Vote(int i) => bifurcates[i] || !curve.Points[i].Coefficients.Contains("l1")
            ? null
            : curve.Points[i].Coefficients["l1"] switch { < 0 => Verdict.Stable, > 0 => Verdict.Unstable, _ => null };
        return Of(curve.Points.Count, Vote, (_, _) => Verdict.Unresolved);
    }

    /// <summary>Whether a point is an end at which the branch meets another.</summary>
    public static bool IsBirth(Branch branch, int i) => (i == 0 || i == branch.Points.Count - 1)
        && (i == 0 ? branch.Start : branch.End).Reason is BranchEnd.HopfPoint or BranchEnd.Bifurcation;

    /// <summary>For each point of a branch, whether it is a bifurcation.</summary>
    public static bool[] Bifurcations(Branch branch)
    {
        bool[] bifurcates = new bool[branch.Points.Count];
        foreach (var point in branch.SpecialPoints.Where(point => point.Type is not (PointType.At or PointType.User)))
            bifurcates[point.Index] = true;
        return bifurcates;
    }

    private static Verdict[] Of(int points, Func<int, Verdict?> vote, Func<int, Verdict?, Verdict> undecided)
    {
        var verdicts = new Verdict[Math.Max(points - 1, 0)];
        for (int i = 0; i < verdicts.Length; i++)
        {
            var (first, second) = (vote(i), vote(i + 1));
            verdicts[i] = first is not null && second is not null && first != second
                ? Verdict.Unresolved
                : first ?? second ?? undecided(i, i > 0 ? verdicts[i - 1] : null);
        }
        return verdicts;
    }
}
