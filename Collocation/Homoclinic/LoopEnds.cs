namespace ContinuationKit;

/// <summary>
/// Where a homoclinic curve ceases to exist. The period would have to be endless there, so each end is reached from the last
/// nodes: the loop shrinks to a Bogdanov–Takens point, its saddle bifurcates, or it comes to rest a second time.
/// </summary>
internal static class LoopEnds
{
    /// <summary>
    /// An end is taken from within this distance, in the parameters' scales: the last stretch is drawn straight.
    /// </summary>
    public const double InSight = 0.01;

    // The parameters stand still if they move by less than this, in their scales, while the period must grow by this factor.
    private const double Still = 1e-5, Longer = 1.3;

    // A value that is this near to that of an end, in its scale, is that of the end.
    private const double Same = 1e-7;

    public static Visit? Finish(IReadOnlyList<Node> path) => path.Count < 2 || path[^1].IsSingular
        ? null
        : TakensEnd.Ahead(path[^2], path[^1]) ?? SaddleEnd.Ahead(path) ?? Merging.Finish(path) ?? Stalled(path);

    /// <summary>Whether a limit of the ranges, or a value that was asked for, lies between a node and an end.</summary>
    public static bool HasStop(Node node, Solution end) => node.Curve.Ranges.Any(range =>
    {
        double from = node.Solution.Parameters[range.Name], to = end.Parameters[range.Name];
        int index = end.Model.ParameterIndex(range.Name);
        return node.Curve.Options.At.Where(at => end.Model.ParameterIndex(at.Name) == index).SelectMany(at => at.Values)
            .Concat([range.Low, range.High])
            .Any(stop => (from - stop) * (to - stop) < 0 && Math.Abs(to - stop) > Same * range.ScaleAt(stop));
    });

    /// <summary>The largest difference of a varied parameter, in its scale.</summary>
    public static double Moved(Node node, Solution other) => node.Curve.Ranges.Max(range =>
        Math.Abs(other.Parameters[range.Name] - node.Solution.Parameters[range.Name])
        / range.ScaleAt(node.Solution.Parameters[range.Name]));

    /// <summary>The singular last node, which keeps the heading of the one before it.</summary>
    public static Node EndNode(Node before, Orbit limit) =>
        before with { U = before.Curve.Pack(limit), Solution = limit, IsSingular = true };

    /// <summary>The regular node of a curve of equilibria near a guess, or null.</summary>
    public static Node? OnCurve(Func<Curve> setting, Equilibrium guess, double reach)
    {
        try
        {
            var curve = setting();
            double[] u = curve.Pack(guess);
            var node = Corrector.Correct(curve, u, Corrector.Start(curve, u).Tangent, guess, reach)?.Node;
            return node is { IsSingular: false } ? node : null;
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            return null;
        }
    }

    private static Visit? Stalled(IReadOnlyList<Node> path)
    {
        var (node, curve) = (path[^1], path[^1].Curve);
        var still = path.Reverse().TakeWhile(at => Moved(node, at.Solution) < Still).Last();

        // In the saddle's own time, which slows before the other ends.
        double Needed(Node at) => RestTime.Needed((Orbit)at.Solution, curve.Options.Tolerance)
            * Math.Abs(HomoclinicCurve.WeakestRate((Orbit)at.Solution));
        return ReferenceEquals(still, node) || !(Needed(node) > Longer * Needed(still)) ? null : new(node, new Finding(null,
            new(BranchEnd.Homoclinic, "the loops come to rest a second time on their way, as at another saddle.")));
    }
}
