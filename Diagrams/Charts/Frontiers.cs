namespace ContinuationKit;

/// <summary>On which parts of a chart's curves a stable solution appears, vanishes or loses its stability.</summary>
internal static class Frontiers
{
    /// <summary>Whether the points of a branch are bifurcations, in two parameters.</summary>
    public static bool Bifurcates(Branch curve) =>
        curve.Kind is not (BranchKind.Equilibrium or BranchKind.Orbit or BranchKind.FixedPeriod or BranchKind.ConditionCurve);

    /// <summary>
    /// For each step of such a curve, whether one of the solutions that meet there is stable; null if that is not known. None is
    /// if they share an unstable direction beside the critical ones.
    /// </summary>
    public static bool?[] Along(Branch curve)
    {
        var (points, territory) = (curve.Points, new Territory(curve.Typical(), curve.Ranges));
        bool? IsStable(int i) => curve.Counts[i] is not { } count ? null
            : curve.Kind == BranchKind.HomoclinicCurve ? count <= 1 && !(Growth(points[i]) + Growth(points[i + 1]) > 0)
            : count == 0;
        bool IsIn(int i) => territory.Holds(points[i]) && territory.Holds(points[i + 1]);
        return Vectors.Tabulate(curve.Counts.Length, i => IsStable(i) is var verdict and not false && IsIn(i) ? verdict : false);
    }

    // The orbits beside a loop are stable if each saddle has one unstable root, and together they draw in faster than they drive
    // out (Shilnikov). This is the logarithm of the product of λᵤ/|λₛ|, and NaN if a stable root is not known.
    private static double Growth(Solution loop) => ((Orbit)loop).Saddles.Select(SaddleRoots.Of)
        .Sum(roots => roots.HasBoth ? Math.Log(roots.Unstable[0].Real / -roots.Stable[0].Real) : double.NaN);
}
