namespace ContinuationKit;

/// <summary>
/// The end of a curve on a limit of the range at which its equations are singular, such as the tip of a resonance tongue where the
/// forcing is 0. No step can land there, so the last short stretch is extrapolated.
/// </summary>
internal static class SingularLimit
{
    private const double Near = 2e-3;

    public static (Node Node, Finding Finding)? Ahead(IReadOnlyList<Node> path)
    {
        if (path.Count < 2 || path[^1].IsSingular || path[^2].IsSingular)
            return null;
        var (last, curve) = (path[^1], path[^1].Curve);
        for (int j = 0; j < curve.Ranges.Length; j++)
        {
            double limit = last.Slope(j) > 0 ? curve.Ranges[j].High : curve.Ranges[j].Low, pace = last.Tangent[curve.Slot(j)];
            double distance = (limit - last.Parameter(j)) / pace;
            if (!(distance is > 0 and < Near) || Math.Abs(last.Slope(j)) < 1e-3 || new Arc(path[^2], last) is var arc && distance > 3 * arc.Length)
                continue;
            double s = 1 + distance / arc.Length;
            for (int pass = 0; pass < 6; pass++)
                s += (limit - arc.Parameter(j, s)) / (pace * arc.Length);
            double[] u = arc.Point(s);
            if (!(Math.Abs(u[curve.Slot(j)] - limit) < 1e-3 * distance * Math.Abs(pace)))
                continue;
            u[curve.Slot(j)] = limit;
            if (curve.IsInside(u) && Corrector.Correct(curve, u, last.Tangent, last.Solution, distance, j)?.Node is not { IsSingular: false })
                return (new(curve, u, last.Tangent, curve.Describe(u, last.Solution)) { IsSingular = true }, new(null, new(BranchEnd.Range)));
        }
        return null;
    }
}
