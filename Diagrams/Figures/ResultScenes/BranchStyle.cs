using static ContinuationKit.Palette;

namespace ContinuationKit;

/// <summary>The pen of a stretch of a branch, and its name in the legend.</summary>
/// <param name="Pen">Its pen.</param>
/// <param name="Name">What the legend calls it.</param>
/// <param name="Rank">Its place in the legend.</param>
internal sealed record BranchStyle(Pen Pen, string Name, int Rank)
{
    /// <summary>Whether it is a stretch of a curve on which no stable solution changes.</summary>
    public bool IsFaint { get; init; }

    /// <summary>The words by which an author's style picks it.</summary>
    public string Kind { get; init; } = "";

    /// <summary>The style of each step of a branch.</summary>
    public static BranchStyle[] Along(Branch branch)
    {
        var verdicts = branch.Kind switch
        {
            BranchKind.Equilibrium or BranchKind.Orbit or BranchKind.FixedPeriod => Verdicts.ByStability(branch),
            BranchKind.HopfCurve => Verdicts.ByCriticality(branch),
            _ => new Verdict[Math.Max(branch.Points.Count - 1, 0)],
        };
        bool?[]? isFrontier = Frontiers.Bifurcates(branch) ? Frontiers.Along(branch) : null;
        var kind = branch.Kind.AsReported(branch.Points[0]);
        string[] words = Array.ConvertAll(Enum.GetValues<Verdict>(), verdict => $"{kind.Word()} {WordOf(kind, verdict)}");
        return Vectors.Tabulate(verdicts.Length,
            i => Of(kind, verdicts[i]) with { IsFaint = isFrontier?[i] == false, Kind = words[(int)verdicts[i]] });
    }

    public static BranchStyle Of(BranchKind kind, Verdict verdict) => (kind, verdict) switch
    {
        (BranchKind.Equilibrium, Verdict.Stable) => new(new(Black, 1.3), "stable equilibria", 0),
        (BranchKind.Equilibrium, Verdict.Unstable) => new(new(Black, 1, Dashed), "unstable equilibria", 1),
        (BranchKind.Orbit, Verdict.Stable) => new(new(Blue, 0.9), "stable orbits", 2),
        (BranchKind.Orbit, Verdict.Unstable) => new(new(Blue, 0.8, ShortDashed), "unstable orbits", 3),
        (BranchKind.HopfCurve, Verdict.Stable) => new(new(Blue, 1), "supercritical Hopf", 4),
        (BranchKind.HopfCurve, Verdict.Unstable) => new(new(Blue, 1, Dashed), "subcritical Hopf", 5),
        (BranchKind.HopfCurve, _) => new(new(Blue, 1, Dotted), "Hopf, undetermined", 6),
        (BranchKind.FoldCurve, _) => new(new(Black, 1.4), "fold", 7),
        (BranchKind.BranchCurve, _) => new(new(Black, 0.9, DashDot), "branch point", 8),
        (BranchKind.OrbitFoldCurve, _) => new(new(Vermilion, 0.9, LongDashed), "fold of orbits", 9),
        (BranchKind.PeriodDoublingCurve, _) => new(new(Green, 0.9, DashDotDot), "period doubling", 10),
        (BranchKind.TorusCurve, _) => new(new(Purple, 1.1, ShortDashed), "torus", 11),
        (BranchKind.OrbitBranchCurve, _) => new(new(Green, 1.35, DashDot), "branch point of orbits", 12),
        (BranchKind.HomoclinicCurve, _) => new(new(Vermilion, 1.3, DashDashDot), "homoclinic", 13),
        (BranchKind.FixedPeriod, Verdict.Stable) => new(new(Vermilion, 0.5), "fixed period, stable", 14),
        (BranchKind.FixedPeriod, Verdict.Unstable) => new(new(Vermilion, 0.5, ShortDashed), "fixed period, unstable", 15),
        (BranchKind.ConditionCurve, _) => new(new(Orange, 1, LongShort), "condition", 16),
        _ => new(new(Grey, 1.4, Dotted), "stability unresolved", 17),
    };

    private static string WordOf(BranchKind kind, Verdict verdict) => (kind, verdict) switch
    {
        (BranchKind.HopfCurve, Verdict.Stable) => "supercritical",
        (BranchKind.HopfCurve, Verdict.Unstable) => "subcritical",
        (BranchKind.Equilibrium or BranchKind.Orbit or BranchKind.FixedPeriod or BranchKind.HopfCurve, _) => verdict.Word(),
        _ => "",
    };
}
