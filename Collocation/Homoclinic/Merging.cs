namespace ContinuationKit;

/// <summary>
/// The end of a curve that runs into a homoclinic curve, as folds of orbits and double loops do before a neutral saddle. The two
/// touch to every order, so that long before that point no tolerance tells them apart.
/// </summary>
internal static class Merging
{
    // An orbit has all but become a loop at this distance from the saddle, as a part of its size.
    private const double Deep = 1e-10;

    // Two turns that each miss a loop by less than this hold each other in place so weakly that Newton's method soon fails. With
    // memory, the multipliers of one turn are lost there too.
    private const double Parted = 1e-6;

    // The distance must have fallen by this factor within so many steps, since a curve may also run beside another for good.
    private const double Fallen = 2;
    private const int Steps = 8;

    public static Ending End { get; } = new(BranchEnd.Homoclinic, "from here on it cannot be told from a homoclinic curve.");

    public static Visit? Finish(IReadOnlyList<Node> path)
    {
        var (node, earlier) = (path[^1], path[Math.Max(0, path.Count - 1 - Steps)]);
        if (path.Count < 2 || Misses(node) is not var (first, second) || !(first < 1 || second < 1)
            || Misses(earlier) is not var (firstBefore, secondBefore))
            return null;
        return first < Math.Min(1, firstBefore / Fallen) || second < Math.Min(1, secondBefore / Fallen)
            ? new(node, new Finding(null, End))
            : null;
    }

    // How far the closest visit to the saddle, and the next, are from ending the curve: 1 on the threshold.
    private static (double First, double Second)? Misses(Node node)
    {
        var orbit = (Orbit)node.Solution;
        var algebra = node.Curve.Options.LinearAlgebra;
        if ((orbit.IsLoop ? Proximity.To(orbit) : [.. Proximity.Of(orbit, algebra, 1)]) is not [var near])
            return null;
        double[] depths = [.. near.Visits().Select(j => near.Distances[j] / near.Size).Order(), 1, 1];
        double Miss(double depth) => depth < Math.Sqrt(Parted)
            ? Math.Pow(depth, SaddleRoots.Of(near.Saddle).Exponent) / Parted
            : depth / Math.Sqrt(Parted);

        double first = orbit.Model.Equations.DynamicTerms > 0 ? Miss(depths[0]) : depths[0] / Deep;
        return (orbit.IsLoop ? double.PositiveInfinity : first, Miss(depths[1]));
    }
}
