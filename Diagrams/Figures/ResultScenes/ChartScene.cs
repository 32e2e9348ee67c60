using OxyPlot;

namespace ContinuationKit;

/// <summary>A stability chart: curves of bifurcations in the plane of two parameters.</summary>
internal static class ChartScene
{
    public static Scene Of(Diagram chart)
    {
        var (first, second) = (chart.Ranges[0], chart.Ranges[1]);
        double X(Solution point) => point.Parameters[first.Name];
        double Y(Solution point) => point.Parameters[second.Name];

        // The points of the one-parameter branches are only where the curves were picked up.
        var curves = chart.Branches.Where(branch => branch.Ranges.Count > 1).ToList();
        var sweeps = chart.Branches.Except(curves).SelectMany(branch => branch.SpecialPoints)
            .Select(point => point.Label).ToHashSet();
        var marked = chart.SpecialPoints.Where(point =>
            point.Type != PointType.At
                && (!sweeps.Contains(point.Label) || !curves.Exists(curve => Passes(curve, point, chart.Ranges))));
        return new(ParameterAxis.Of(first), ParameterAxis.Of(second))
        {
            Strokes = Stretch.Strokes(curves.SelectMany(curve => new BranchView(curve).In(X, Y, isExtreme: false))),
            Dots =
            [
                .. marked.Select(
                    point => new Dot(new(X(point.Solution), Y(point.Solution)), PointMarkers.Of(point), point.Label)),
            ],
            Shades = Shades(chart),
        };
    }

    // A point from which no curve was followed stays on the chart, as all that is known of that curve.
    private static bool Passes(Branch curve, SpecialPoint point, IReadOnlyList<ParameterRange> ranges)
    {
        static double Share(Solution solution, ParameterRange range) =>
            solution.Parameters[range.Name] / (range.High - range.Low);
        ScreenPoint Place(Solution solution) => new(Share(solution, ranges[0]), Share(solution, ranges[1]));
        return Polyline.Distance(Place(point.Solution), [.. curve.Points.Select(Place)]) < 0.02;
    }

    private static List<Shade> Shades(Diagram chart)
    {
        string solution = chart.Model.IsForced ? "response" : "equilibrium";
        var shades = new List<Shade>();
        if (chart.Regions.Where(region => region.Unstable == 0).ToList() is [_, ..] stable)
            shades.Add(new(stable.ConvertAll(Corners), Palette.StableRegion, $"stable {solution}"));

        // White stands for unstable only if it cannot also mean that there is no equilibrium, or that nothing is known.
        double box = (chart.Ranges[0].High - chart.Ranges[0].Low) * (chart.Ranges[1].High - chart.Ranges[1].Low);
        bool isCovered = chart.Regions.Sum(region => Math.Abs(Area(region))) > 0.998 * box;
        if ((!isCovered || shades.Count == 0) && chart.Regions.Where(region => region.Unstable > 0).ToList() is [_, ..] unstable)
            shades.Add(new(unstable.ConvertAll(Corners), Palette.UnstableRegion, $"unstable {solution}"));
        return shades;
    }

    // All anticlockwise, so that the edges which neighbours share cancel.
    private static DataPoint[] Corners(StabilityRegion region)
    {
        var corners = region.First.Zip(region.Second, (x, y) => new DataPoint(x, y));
        return [.. Area(region) < 0 ? corners.Reverse() : corners];
    }

    private static double Area(StabilityRegion region) => Enumerable.Range(1, Math.Max(region.First.Length - 2, 0)).Sum(i =>
        (region.First[i] - region.First[0]) * (region.Second[i + 1] - region.Second[0])
        - (region.First[i + 1] - region.First[0]) * (region.Second[i] - region.Second[0])) / 2;
}
