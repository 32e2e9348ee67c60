namespace ContinuationKit;

/// <summary>
/// Short scans of the orbits that are born on a curve of Hopf points or doublings, on both sides of a point of codimension two.
/// A curve that leaves that point on those orbits is a parabola in their amplitude, so a scan on one side meets it soon.
/// </summary>
internal static class NewbornOrbits
{
    // A scan sets out this far along the curve, in the scales.
    private const double Distance = 5e-3;

    // It goes the first number of such distances in its parameter, and takes no more than the second number of steps.
    private const int Distances = 10, MostPoints = 16;

    /// <summary>
    /// The bifurcations that are wanted. The scans cross the curve in the steeper parameter, and else in the other.
    /// </summary>
    public static List<SpecialPoint> Bifurcations(
        SpecialPoint origin, Branch curve, Func<SpecialPoint, bool> isWanted, ContinuationOptions options)
    {
        var settings = options.Unobserved() with { MaxPoints = MostPoints, IsScan = true };
        var ranges = curve.Data.Ranges;
        List<(Solution Born, int Along)> starts =
            [.. new[] { origin.Index - 1, origin.Index + 1 }.SelectMany(neighbour => Towards(curve, origin.Index, neighbour))];
        var found = starts.SelectMany(start => Scan(start.Born, ranges[1 - start.Along], settings)).Where(isWanted).ToList();
        return found.Count > 0 ? found :
        [
            // A parameter that runs along the curve starts no orbits.
            .. starts.Where(start => Move(origin.Solution, start.Born, ranges[1 - start.Along]) > Distance / Distances)
                .SelectMany(start => Scan(start.Born, ranges[start.Along], settings)).Where(isWanted),
        ];
    }

    private static double Move(Solution from, Solution to, ParameterRange range) =>
        Math.Abs(to.Parameters[range.Name] - from.Parameters[range.Name]) / range.ScaleAt(from.Parameters[range.Name]);

    // The point of the curve on the way to a neighbour, and the parameter that moves more. The equations of a curve may be
    // singular at a point of codimension two, so it is solved for from the neighbour.
    private static IEnumerable<(Solution, int)> Towards(Branch curve, int origin, int neighbour)
    {
        if (neighbour < 0 || neighbour >= curve.Points.Count)
            return [];
        var (from, to, ranges) = (curve.Points[origin], curve.Points[neighbour], curve.Data.Ranges);
        int j = Move(from, to, ranges[0]) > Move(from, to, ranges[1]) ? 0 : 1;
        double part = Math.Min(0.5, Distance / Move(from, to, ranges[j]));
        double value = double.Lerp(from.Parameters[ranges[j].Name], to.Parameters[ranges[j].Name], part);
        var stretch = curve.With(curve.Data with { Points = [from, to], SpecialPoints = [] });
        return stretch.At(ranges[j].Name, value).Select(born => (born, j));
    }

    private static IEnumerable<SpecialPoint> Scan(Solution born, ParameterRange range, ContinuationOptions options)
    {
        born = born.With(born.Spectrum.AsOrdinary());
        var (start, first) = born is Orbit
            ? OrbitStarts.AtDoubling((Orbit)born.WithCritical(-1), [range], options)
            : OrbitStarts.AtHopfPoint(HopfPoint.Examine(options, born, born.Coefficients["omega"]), [range], options);
        foreach (var step in Tracer.Follow(start, first))
        {
            foreach (var point in step.SpecialPoints)
                yield return point;
            if (Move(born, step.Solution, range) > Distances * Distance)
                yield break;
        }
    }
}
