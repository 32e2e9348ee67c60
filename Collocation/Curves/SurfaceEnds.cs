namespace ContinuationKit;

/// <summary>Where a curve in the surface of orbits ceases to exist: its orbits shrink, halve their period, or grow without bound.</summary>
internal static class SurfaceEnds
{
    // The end is extrapolated with an error of the fourth power of this.
    private const double Small = 6e-3;

    public static (Node Node, Finding Finding)? Finish(IReadOnlyList<Node> path)
    {
        var node = path[^1];
        if (node.IsSingular)
            return null;
        if (OrbitCollapse.Oscillation(node) is { Size: < Small, Rate: < -0.9 } oscillation)
            return End(node, oscillation, AtRest, new(BranchEnd.HopfPoint, "the orbits shrink to an equilibrium."));
        if (OrbitCollapse.Alternation(node) is { Size: < Small, Rate: < -0.9 } alternation)
            return End(node, alternation, limit => limit.Halved(limit.Model).Doubled(), new(BranchEnd.Bifurcation, "the orbits halve their period."));
        return LongPeriod.Finish(path) is var (_, finding) ? (node, new(null, finding.End)) : null;
    }

    // The parameters and the period are even functions of the vanishing part, so half the linear step reaches their limits.
    private static (Node, Finding) End(Node node, OrbitCollapse.Part part, Func<Orbit, Orbit> without, Ending ending)
    {
        var curve = (OrbitCurve)node.Curve;
        double[] u = Vectors.Combine(1, node.U, part.Distance / 2, node.Tangent), tangent = [.. node.Tangent];
        var limit = without((Orbit)curve.Describe(u, null)).With(node.Solution.Spectrum);
        foreach (var (name, value) in node.Solution.Coefficients)
            limit = limit.With(name, value);
        tangent.AsSpan(curve.Values).Clear();
        return (new(curve, curve.Pack(limit), curve.Unit(tangent), limit) { IsSingular = true }, new(null, ending));
    }

    private static Orbit AtRest(Orbit orbit)
    {
        double[] moments = orbit.Features.Values;
        return Orbit.Guess(orbit.Model, orbit.Grid, orbit.Period, orbit.Scales, (i, _) => moments[1 + i]);
    }
}
