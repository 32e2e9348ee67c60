using OxyPlot;

namespace ContinuationKit;

/// <summary>A stability chart: curves of bifurcations in the plane of two parameters.</summary>
internal static class ChartScene
{
    // Where nothing is known, a region below this part of the chart is a speck between curves, and stays out of the key.
    private const double LeastUnknown = 3e-3;

    // A point within this part of the chart of a curve's chords lies on that curve.
    private const double OnCurve = 0.02;

    /// <summary>The chart on other axes. It keeps its regions where both are functions of the parameters.</summary>
    public static Scene Of(Diagram chart, Quantity? across = null, Quantity? up = null)
    {
        Solution[] points = [.. chart.Branches.Where(branch => branch.Ranges.Count > 1).SelectMany(branch => branch.Points)];
        Gauge Varied(ParameterRange range)
        {
            int j = chart.Model.ParameterIndex(range.Name);
            return Gauge.OfParameters(ParameterAxis.Of(range), p => p[j]);
        }

        Gauge[] own = [.. chart.Ranges.Select(Varied)];
        var (x, y) = (across?.For(chart.Model, points) ?? own[0], up?.For(chart.Model, points) ?? own[1]);
        if (x.ByParameters is null || y.ByParameters is null)
        {
            var plane = new Projection(x, y, points);
            return plane.Checked(Curves(chart, plane), points);
        }
        var scene = Curves(chart, new(own[0], own[1], points)) with
        {
            Shades = Shades(chart),
            Remark = chart.Regions.Any(region => region.Caveats.Contains(RegionCaveat.OrbitsNotSought))
                ? $"regions ({RegionNames.Phrase(RegionCaveat.OrbitsNotSought)}):"
                : "",
        };
        return across is null && up is null ? scene : ParameterMap.Plane(scene, chart.Model, x, y);
    }

    private static Scene Curves(Diagram chart, Projection plane)
    {
        // The points of the diagram are only where the curves were picked up. One from which no curve was followed stays on the
        // chart, as all that is known of that curve.
        var curves = chart.Branches.Where(branch => branch.Ranges.Count > 1).ToList();
        var ofDiagram = chart.Branches.Except(curves).SelectMany(branch => branch.SpecialPoints)
            .Select(point => point.Label).ToHashSet();
        var box = new ChartPlane([.. chart.Ranges]);
        bool IsMereStart(SpecialPoint point) =>
            ofDiagram.Contains(point.Label) && curves.Exists(curve => box.Distance(point.Solution, curve) < OnCurve);
        var marked = chart.SpecialPoints.Where(point => point.Type != PointType.At && !IsMereStart(point));
        return new(plane.X.Axis, plane.Y.Axis)
        {
            Strokes = Strokes(Stretch.Of(chart, curves, plane)),
            Dots = PointMarkers.OnBranches(marked.SelectMany(plane.Dots), chart),
            SpareDots = PointMarkers.Spare(chart.SpecialPoints, plane, chart),
        };
    }

    // The key shows a kind of curve in its full pen if the chart has that, and then says what a pale one means.
    private static List<Stroke> Strokes(List<Stretch> stretches)
    {
        var full = stretches.Where(stretch => !stretch.Style.IsFaint).Select(stretch => stretch.Style.Name).ToHashSet();
        return
        [
            .. stretches.Select(stretch => !stretch.Style.IsFaint ? stretch.Stroke : stretch.Stroke with
            {
                Pen = Palette.Pale(stretch.Style.Pen),
                IsKeyed = !full.Contains(stretch.Style.Name),
                WhyPale = "pale: unstable only",
                Subject = stretch.Stroke.Subject with { Kind = $"{stretch.Style.Kind} pale" },
            }),
        ];
    }

    private static List<Shade> Shades(Diagram chart)
    {
        var shades = new List<Shade>();
        int tinted = 0, barren = 0;
        foreach (var same in chart.Regions.GroupBy(region => region.Name))
        {
            var largest = same.MaxBy(region => region.Share)!;
            bool isUnknown = same.Key == RegionNames.Phrase(RegionCaveat.NotSampled);
            if (isUnknown && largest.Share < LeastUnknown)
                continue;
            bool isBarren = largest.Stable.Count == 0 && !largest.Caveats.Contains(RegionCaveat.NotSampled)
                || same.Key == RegionNames.NoRest(chart.Model.IsForced);
            var colour = isUnknown ? Palette.White : isBarren ? Palette.Neutral(barren++) : Palette.Tint(tinted++);
            shades.Add(new([.. same.SelectMany(region => region.Polygons).Select(Corners)], colour, same.Key)
            {
                Number = shades.Count + 1,
                Inside = new(largest.Parameters[0], largest.Parameters[1]),
            });
        }
        return shades;
    }

    // All anticlockwise, so that the edges which neighbours share cancel.
    private static DataPoint[] Corners(ChartPolygon polygon)
    {
        var corners = polygon.First.Zip(polygon.Second, (x, y) => new DataPoint(x, y));
        return [.. polygon.Area < 0 ? corners.Reverse() : corners];
    }
}
