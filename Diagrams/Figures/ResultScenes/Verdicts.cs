namespace ContinuationKit;

/// <summary>The stability of a stretch of a branch, or of the orbits that are born along a Hopf curve.</summary>
internal enum Verdict
{
    Stable,
    Unstable,
    Unresolved,
}

/// <summary>A verdict for each step of a branch. The style of a line changes exactly at a bifurcation.</summary>
internal static class Verdicts
{
    public static Verdict[] ByStability(Branch branch) => Vectors.Tabulate(branch.Counts.Length, i => branch.Counts[i] switch
    {
        null => Verdict.Unresolved,
        0 => Verdict.Stable,
        _ => Verdict.Unstable,
    });

    /// <summary>
    /// Supercritical counts as stable, and subcritical as unstable. A point of codimension two belongs to neither side, so a step
    /// takes the verdict of its other end.
    /// </summary>
    public static Verdict[] ByCriticality(Branch curve)
    {
        bool[] bifurcates = curve.Bifurcations();
        Verdict? Vote(int i) => bifurcates[i] || !curve.Points[i].Coefficients.Contains("l1")
            ? null
            : curve.Points[i].Coefficients["l1"] switch { < 0 => Verdict.Stable, > 0 => Verdict.Unstable, _ => null };
        return Vectors.Tabulate(curve.Points.Count - 1, i =>
            (Vote(i) ?? Vote(i + 1)) is { } verdict && verdict == (Vote(i + 1) ?? verdict) ? verdict : Verdict.Unresolved);
    }
}
