namespace ContinuationKit;

/// <summary>
/// Where a curve in the surface of orbits ceases to exist: its orbits shrink, halve their period, or grow without bound.
/// </summary>
internal static class SurfaceEnds
{
    // The end is extrapolated with an error of the fourth power of this.
    private const double Small = 6e-3;

    // An end is in sight within this many small sizes, once the part shrinks at the first rate. At the second, that is nearly all
    // of the curve's motion.
    private const double InSight = 5, Shrinking = 0.3, Vanishing = 0.9;

    // A step below these parts of the vanishing part, and of the step before, was shortened by rounding.
    private const double OfPart = 0.2, OfLastStep = 0.3;

    // The extrapolation needs a recent node whose part is larger by this factor, lest it magnify their errors.
    private const double Larger = 1.2;
    private const int Recent = 12;

    public static Visit? Finish(IReadOnlyList<Node> path)
    {
        if (path.Count < 2 || path[^1].IsSingular)
            return null;
        return Where(path, OrbitCollapse.Oscillation, AtRest, new(BranchEnd.HopfPoint, "the orbits shrink to an equilibrium."))
            ?? Where(path, OrbitCollapse.Alternation, Twice, new(BranchEnd.Bifurcation, "the orbits halve their period."))
            ?? (LongPeriod.Finish(path) is { } last ? new(path[^1], new Finding(null, last.Findings[0].End)) : null);
    }

    /// <summary>
    /// The end at which a part vanishes. The parameters and the period are even functions of it, so they are extrapolated in its
    /// square.
    /// </summary>
    public static Visit? Where(
        IReadOnlyList<Node> path, Func<Node, OrbitCollapse.Part?> part, Func<Orbit, Orbit> without, Ending ending)
    {
        var (node, curve) = (path[^1], (OrbitProblem)path[^1].Curve);
        if (node.IsSingular || part(node) is not { Size: < InSight * Small, Rate: < -Shrinking } last)
            return null;

        // The condition fades with the part. Once its rounding shortens the steps, the end is taken from here.
        bool fading = path.Count > 2
            && new Arc(path[^2], node).Length < Math.Min(OfPart * last.Size, OfLastStep * new Arc(path[^3], path[^2]).Length);
        if (!fading && last is not { Size: < Small, Rate: < -Vanishing })
            return null;
        var before = path.Reverse().Skip(1).Take(Recent).Select(earlier => earlier.On(curve))
            .FirstOrDefault(earlier => part(earlier)!.Size > Larger * last.Size);
        if (before is null)
            return null;
        double ratio = part(before)!.Size / last.Size, weight = 1 / (ratio * ratio - 1);
        double[] u = Vectors.Combine(1 + weight, node.U, -weight, before.U);
        var limit = without((Orbit)curve.Describe(u, null)).With(node.Solution.Spectrum);
        foreach (var (name, value) in node.Solution.Coefficients)
            limit = limit.With(name, value);
        return new(OrbitCollapse.EndNode(node, limit), new Finding(null, ending));
    }

    private static Orbit Twice(Orbit orbit) => orbit.Halved(orbit.Model).Doubled();

    private static Orbit AtRest(Orbit orbit)
    {
        double[] centres = orbit.Centres;
        return OrbitGuess.Of(orbit.Model, orbit.Grid, orbit.Period, orbit.Scales, (i, _) => centres[i]);
    }
}
