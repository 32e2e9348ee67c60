namespace ContinuationKit;

/// <summary>
/// Short sweeps of the orbits that are born on a curve of Hopf points or doublings, on both sides of a point of codimension two.
/// A curve that leaves that point on those orbits is a parabola in their amplitude, so a sweep on one side meets it soon.
/// </summary>
internal static class NewbornOrbits
{
    // A sweep sets out this far along the curve, in the scales.
    private const double Distance = 5e-3;

    // It goes the first number of such distances in its parameter, and takes no more than the second number of steps.
    private const int Distances = 10, MostPoints = 16;

    /// <summary>The first bifurcation on each side, if there is one that near.</summary>
    public static List<SpecialPoint> FirstBifurcations(
        SpecialPoint origin, Branch known, ParameterRange[] ranges, ContinuationOptions options)
    {
        var settings = options with { At = [], TestFunctions = [], StopWhen = null, Progress = null, MaxPoints = MostPoints };
        var curve = known.CurveNear(origin.Solution, ranges, settings);
        var start = Corrector.Start(curve, curve.Pack(origin.Solution));
        return
        [
            .. new[] { start, start.Reversed() }.Select(from => OrbitCurveStarts.Leap(from, Distance)).OfType<Node>()
                .Where(node => node.Curve.IsInside(node.U)).SelectMany(Sweep),
        ];
    }

    // In the parameter that crosses the curve more steeply.
    private static IReadOnlyList<SpecialPoint> Sweep(Node node)
    {
        var (options, born) = (node.Curve.Options, node.Solution);
        ParameterRange[] range = [node.Curve.Ranges[Math.Abs(node.Slope(0)) < Math.Abs(node.Slope(1)) ? 0 : 1]];
        var (start, first) = born is Orbit orbit
            ? OrbitStarts.AtDoubling((Orbit)orbit.With(orbit.Spectrum.AsOrdinary()).WithCritical(-1), range, options)
            : OrbitStarts.AtHopfPoint(
                HopfPoint.Examine(options, born.With(born.Spectrum.AsOrdinary()), born.Coefficients["omega"]), range, options);
        double value = born.Parameters[range[0].Name], reach = Distances * Distance * range[0].ScaleAt(value);
        foreach (var step in Tracer.Follow(start, first))
            if (step.SpecialPoints.Count > 0 || Math.Abs(step.Solution.Parameters[range[0].Name] - value) > reach)
                return step.SpecialPoints;
        return [];
    }
}
