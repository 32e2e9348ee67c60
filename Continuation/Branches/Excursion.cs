namespace ContinuationKit;

/// <summary>Follows a branch coarsely beyond a limit of its range, to see whether it comes back.</summary>
internal static class Excursion
{
    // Only the way matters out there. What comes back is solved again.
    private const double CoarseTolerance = 1e-4;

    // The first stride is short, since a fold may lie just outside. A branch that needs the shortest is not worth following.
    private const double First = 0.1, Longest = 0.5, ShortestOfEquilibria = 1e-4, ShortestOfOrbits = 4e-3;

    // Strides for each width of the range: room for a few folds, and an end to a branch that escapes to infinity.
    private const int StridesOfEquilibria = 60, StridesOfOrbits = 15;

    // A nonnegative state is negative below this part of its scale, which is clear of the coarse error.
    private const double Negative = -10 * CoarseTolerance;

    // An orbit that heads away is left once it needs so many points even for the coarse tolerance, or so many times its first
    // number for each width.
    private const int MostMeshPoints = 400, GrowthPerWidth = 2;

    /// <summary>
    /// The first solution, still coarse, that lies inside the range again after a branch has left it at one end. Null if there is
    /// none within so many widths of the range.
    /// </summary>
    public static Solution? Return(Branch branch, bool isLastPoint, int widths, ContinuationOptions options)
    {
        var (end, before) = isLastPoint ? (branch.Points[^1], branch.Points[^2]) : (branch.Points[0], branch.Points[1]);
        var (range, ofOrbits) = (branch.Ranges[0], end is not Equilibrium && !end.Model.IsMap);
        int inward = range.Inward(end.Parameters[range.Name]);
        double limit = inward > 0 ? range.Low : range.High, reach = widths * (range.High - range.Low);
        var coarse = options.NumericsOnly() with
        {
            Tolerance = Math.Max(options.Tolerance, CoarseTolerance),
            MaxStep = Longest,
            MaxMeshPoints = Math.Min(options.MaxMeshPoints, MostMeshPoints),
        };

        // The strides know no limits, and the range only gives the parameter its scale.
        var start = Revisit.Towards(branch.CurveNear(end, [range], coarse), end, before).Reversed();
        double shortest = ofOrbits ? ShortestOfOrbits : ShortestOfEquilibria;
        int strides = widths * (ofOrbits ? StridesOfOrbits : StridesOfEquilibria), size = 0;
        foreach (var node in Strides.From(start, Longest, shortest, First).Take(strides))
        {
            double outside = inward * (limit - node.Parameter(0));
            if (outside < 0)
                return node.Solution;
            size = size > 0 ? size : node.U.Length;
            if (outside > reach || Array.Exists(node.Curve.Lowest(node), lowest => lowest < Negative)
                || node.Curve.StepLimit(node) < shortest
                || inward * node.Slope(0) < 0 && node.U.Length > GrowthPerWidth * widths * size)
                return null;
        }
        return null;
    }
}
