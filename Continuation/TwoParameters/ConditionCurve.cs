namespace ContinuationKit;

/// <summary>The solutions at which a user's function vanishes.</summary>
internal sealed class ConditionCurve(Curve surface, double[][] plane, Solution? neighbour, Func<Solution, double> condition)
    : CutCurve(surface, plane, neighbour)
{
    // A solution is beside the curve within this distance, a small part of a usual step. From further off, zeros are sought.
    private const double Reach = 0.01;

    public override BranchKind Kind => BranchKind.ConditionCurve;

    public static ConditionCurve Near(Curve surface, Solution point, Func<Solution, double>? condition) =>
        new(surface, SurfaceChart.PlaneAt(surface, surface.Pack(point)), point, condition
            ?? throw new InputException("a curve's condition is not saved. Call ContinueWhere on one of its points to go on."));

    /// <summary>The curve that passes nearest to a solution, as far as moving one parameter at a time can tell.</summary>
    /// <param name="solution">Where the search starts.</param>
    /// <param name="condition">The user's function.</param>
    /// <param name="ranges">The two parameters.</param>
    /// <param name="options">The settings.</param>
    /// <param name="near">The branch or the surface of such solutions near one of them.</param>
    public static BranchData Follow(
        Solution solution, Func<Solution, double> condition, ParameterRange[] ranges, ContinuationOptions options,
        Func<Solution, ParameterRange[], ContinuationOptions, Curve> near)
    {
        Node? Beside(Solution point)
        {
            var curve = Near(near(point, ranges, options), point, condition);
            return curve.Beside(curve.Pack(point), Reach) is { } node && curve.IsInside(node.U) ? node : null;
        }

        if (!double.IsFinite(condition(solution)))
            throw new InputException(
                $"the condition is {condition(solution).Show()} at the solution from which it is to be followed.");
        var search = options.Unobserved() with { TestFunctions = [new("condition", condition)] };
        var zeros = Zeros([.. ranges.Select(range => near(solution, [range], search))], solution);
        var start = zeros.Prepend(solution).Select(Beside).FirstOrDefault(node => node is not null)
            ?? throw new ComputationException(
                $"no curve on which the condition is 0 was met by moving {ranges[0].Name} or {ranges[1].Name} alone. " +
                "Start nearer to one.");
        return BranchAssembly.BothWays(start.Slope(0) < 0 ? start.Reversed() : start) with { Condition = condition };
    }

    protected override double Condition(double[] u) => condition(Nearby(u));

    protected override CutCurve On(Curve surface, double[][] plane, Solution? neighbour) =>
        new ConditionCurve(surface, plane, neighbour, condition);

    // The zeros along both directions of each branch, which take steps in turn.
    private static IEnumerable<Solution> Zeros(Curve[] branches, Solution solution)
    {
        var walks = new Queue<IEnumerator<BranchStep>>();
        foreach (var start in branches.Select(branch => Corrector.Start(branch, branch.Pack(solution))))
            foreach (var node in new[] { start, start.Reversed() })
                walks.Enqueue(Tracer.Follow(node).GetEnumerator());
        while (walks.TryDequeue(out var walk))
        {
            if (!walk.MoveNext())
                continue;
            if (walk.Current.SpecialPoints.Any(point => point.Type == PointType.User))
                yield return walk.Current.Solution;
            walks.Enqueue(walk);
        }
    }
}
