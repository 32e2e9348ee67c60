namespace ContinuationKit;

/// <summary>
/// Where a curve in the surface of orbits ceases to exist: its orbits shrink, halve their period, or grow without bound.
/// </summary>
internal static class SurfaceEnds
{
    // The end is extrapolated with an error of the fourth power of this.
    private const double Small = 6e-3;

    public static (Node Node, Finding Finding)? Finish(IReadOnlyList<Node> path)
    {
        if (path.Count < 2 || path[^1].IsSingular)
            return null;
        return End(path, OrbitCollapse.Oscillation, AtRest, new(BranchEnd.HopfPoint, "the orbits shrink to an equilibrium."))
            ?? End(path, OrbitCollapse.Alternation, Twice, new(BranchEnd.Bifurcation, "the orbits halve their period."))
            ?? (LongPeriod.Finish(path) is var (_, finding) ? (path[^1], new(null, finding.End)) : null);
    }

    // The parameters and the period are even functions of the vanishing part, so they are extrapolated in its square.
    private static (Node, Finding)? End(
        IReadOnlyList<Node> path, Func<Node, OrbitCollapse.Part?> part, Func<Orbit, Orbit> without, Ending ending)
    {
        var (node, curve) = (path[^1], (OrbitCurve)path[^1].Curve);
        if (part(node) is not { Size: < Small, Rate: < -0.9 } last)
            return null;
        var before = path[^2].On(curve);
        double ratio = part(before)!.Size / last.Size, weight = 1 / (ratio * ratio - 1);
        if (!(ratio > 1.2))
            return null;
        double[] u = Vectors.Combine(1 + weight, node.U, -weight, before.U);
        var limit = without((Orbit)curve.Describe(u, null)).With(node.Solution.Spectrum);
        foreach (var (name, value) in node.Solution.Coefficients)
            limit = limit.With(name, value);
        return (OrbitCollapse.EndNode(node, limit), new(null, ending));
    }

    private static Orbit Twice(Orbit orbit) => orbit.Halved(orbit.Model).Doubled();

    private static Orbit AtRest(Orbit orbit)
    {
        double[] moments = orbit.Features.Values;
        return Orbit.Guess(orbit.Model, orbit.Grid, orbit.Period, orbit.Scales, (i, _) => moments[1 + i]);
    }
}
