using OxyPlot;

namespace ContinuationKit;

/// <summary>The label of a point, in its place. One that had to stand far off has a line to its point.</summary>
internal sealed record PointLabel(Lettering Text, ScreenPoint Anchor, OxyRect Box, ScreenPoint[]? Leader, double Size)
{
    public double Baseline => Box.Top + Lettering.CapHeight * Size + Text.Headroom(Size);
}

/// <summary>Finds for each label the nearest place that is clear of curves, markers, other labels and the frame.</summary>
internal static class PointLabels
{
    private const double Clearance = 1.2, MarkerRadius = 2.6;

    // Up to this gap a label is read as its point's, unless another point is as near or a curve runs between.
    private const double Adjacent = 7.5;

    private const int Directions = 24;

    // What it costs, in points of distance, to stand opposite the side that the author wants: more than the farthest place.
    private const double WrongSide = 400;

    /// <summary>Places the labels and inks their boxes. A label for which there is no room is left out.</summary>
    public static List<PointLabel> Place(IEnumerable<(ScreenPoint At, Dot Dot)> points, double size, Occupancy ink)
    {
        var spots = new List<Spot>();
        foreach (var (at, dot) in points)
        {
            var text = dot.Label!;
            if (spots.Find(spot => spot.At.DistanceTo(at) < 1) is not { } same)
                spots.Add(new(at, dot.Marker.Reach, [text], dot.LabelSide));
            else if (!same.Texts.Exists(other => other.ToString() == text.ToString()))
                same.Texts.Add(text);
        }

        // Points with a given side or in a crowd have the fewest good places, so they choose first.
        var labels = new List<PointLabel>();
        foreach (var spot in spots.OrderBy(spot => spot.Side is null)
            .ThenByDescending(spot => spots.Count(other => other.At.DistanceTo(spot.At) < 16)))
        {
            if (Best(spot, spots, labels, size, ink) is not { } label)
                continue;
            labels.Add(label);
            ink.Add(label.Box.Inflate(1.5, 1));
            if (label.Leader is not null)
                ink.Add(label.Leader);
        }
        return labels;
    }

    /// <summary>A box that touches a circle: with a corner, or with a side if it lies straight above or beside.</summary>
    public static OxyRect Touching(ScreenPoint centre, double radius, double sin, double cos, double width, double height) => new(
        centre.X + cos * radius + width * (Math.Clamp(2 * cos, -1, 1) - 1) / 2,
        centre.Y - sin * radius - height * (Math.Clamp(2 * sin, -1, 1) + 1) / 2, width, height);

    private static PointLabel? Best(Spot spot, List<Spot> spots, List<PointLabel> placed, double size, Occupancy ink)
    {
        var text = Lettering.List(spot.Texts.Count <= 3 ? spot.Texts : [spot.Texts[0], "…", spot.Texts[^1]]);
        var (width, height) = (text.Width(size), Lettering.CapHeight * size + text.Headroom(size) + text.Depth(size));
        var (best, least) = ((PointLabel?)null, double.PositiveInfinity);
        double nearest = Math.Max(4.2, spot.Radius + 1.2), adjacent = Adjacent + nearest - 4.2;
        for (double gap = nearest; gap < Math.Min(least, 60); gap *= 1.2)
            for (int k = 0; k < Directions; k++)
            {
                var (sin, cos) = Math.SinCos(2 * Math.PI * k / Directions);
                var outward = new ScreenVector(cos, -sin);
                var touch = spot.At + outward * gap;
                var box = Touching(spot.At, gap, sin, cos, width, height);
                if (!ink.IsFree(box, Clearance))
                    continue;

                var others = spots.Where(other => other != spot);
                ScreenPoint[] line = [spot.At + outward * (spot.Radius + 1), touch - outward];
                double crossed = ink.Overlap(line);
                bool led = gap > adjacent || crossed > 0 || others.Any(other => Distance(other.At, box) < gap + 2);
                if (led && (gap < adjacent || placed.Any(label => Polyline.Clip(line, label.Box).Count > 0)))
                    continue;
                double cost = gap + 0.6 * (1 - sin) + 0.2 * (1 - cos) + 6 * crossed;
                if (spot.Side is { } side)
                    cost += WrongSide * (1 - Math.Cos(2 * Math.PI * k / Directions - double.DegreesToRadians(side))) / 2;
                if (led)
                {
                    cost += 4 + 10 * others.Count(other => Polyline.Distance(other.At, line) < MarkerRadius);
                    cost += 30 * placed.Count(label => label.Leader is { } leader && Touch(leader, line));
                }
                if (cost < least)
                    (best, least) = (new(text, spot.At, box, led ? line : null, size), cost);
            }
        return best;
    }

    private static bool Touch(ScreenPoint[] first, ScreenPoint[] second) =>
        Polyline.Walk(first, 1).Any(point => Polyline.Distance(point, second) < 1);

    private static double Distance(ScreenPoint point, OxyRect box) =>
        point.DistanceTo(new(Math.Clamp(point.X, box.Left, box.Right), Math.Clamp(point.Y, box.Top, box.Bottom)));

    // Points that coincide on the page share one label.
    private sealed record Spot(ScreenPoint At, double Radius, List<Lettering> Texts, double? Side);
}
