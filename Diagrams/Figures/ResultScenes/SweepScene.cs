using OxyPlot;

namespace ContinuationKit;

/// <summary>The special points of a sweep, in the plane of the varied parameter and the first axis of the grid.</summary>
internal static class SweepScene
{
    private const int MostPanels = 12;

    private static readonly Pen Link = new(Palette.Grey, 0.6), Missing = new(Palette.Grey, 0.5, Palette.Dotted);

    /// <summary>A scene for each value of the further axes, or one for all if they are many.</summary>
    public static List<Scene> Of(Sweep sweep)
    {
        var further = sweep.Grid.Skip(1).Where(axis => axis.Values.Count > 1).ToList();
        var families = sweep.Runs.GroupBy(run => string.Join(' ', further.Select(axis => run.Parameters[axis.Name].Show(17))))
            .ToList();
        Lettering Title(SweepRun run) => Lettering.List(
            further.Select(axis => Notation.Symbol(axis.Name) + " = " + Notation.Number(run.Parameters[axis.Name])));
        return families.Count > MostPanels
            ? [Of(sweep, families)]
            : families.ConvertAll(family => Of(sweep, [family]) with { Title = Title(family.First()) });
    }

    private static Scene Of(Sweep sweep, IEnumerable<IEnumerable<SweepRun>> families)
    {
        var (range, over) = (sweep.Range, sweep.Grid[0]);
        DataPoint At(SpecialPoint point) => new(point.Parameters[range.Name], point.Parameters[over.Name]);

        var (strokes, dots) = (new List<Stroke>(), new List<Dot>());
        double shrink = Math.Clamp(25.0 / over.Values.Count, 0.55, 1);
        foreach (var family in families)
        {
            List<SpecialPoint> below = [];
            foreach (var run in family.OrderBy(run => run.Parameters[over.Name]))
            {
                double height = run.Parameters[over.Name];
                if (run.Status != SweepStatus.Done)
                    strokes.Add(new([new(range.Low, height), new(range.High, height)], Missing, "no diagram"));
                var points = run.SpecialPoints.Where(point => point.Type != PointType.At).OrderBy(point => point.Type).ToList();
                foreach (var point in points)
                {
                    var marker = PointMarkers.Of(point);
                    dots.Add(new(At(point), marker with { Radius = shrink * marker.Radius }, Name: PointMarkers.NameOf(point))
                    {
                        Subject = PointMarkers.SubjectOf(point),
                    });
                    if (Nearest(point, below, range) is { } match && Nearest(match, points, range) == point)
                        strokes.Add(new([At(match), At(point)], Link));
                }
                below = points;
            }
        }
        return new(ParameterAxis.Of(range), SceneAxis.Of(over.Name) with { Span = Extent.Of(over.Values)?.Widened(0.05) })
        {
            Strokes = strokes,
            Dots = [.. dots.OrderByDescending(dot => dot.Marker.Corners)],
        };
    }

    // The point of the same kind that is nearest in the parameter and, if it has one, in its frequency. None if that is far.
    private static SpecialPoint? Nearest(SpecialPoint point, List<SpecialPoint> others, ParameterRange range)
    {
        // In parts of the range: what a factor of e in the period counts for, and what is far.
        const double OfPeriod = 0.3, Far = 0.5;
        static double Time(SpecialPoint point) =>
            point switch { HopfPoint hopf => 1 / hopf.Omega, { Solution: Orbit orbit } => orbit.Period, _ => 1 };
        double Distance(SpecialPoint other) =>
            Math.Abs(other.Parameters[range.Name] - point.Parameters[range.Name]) / (range.High - range.Low)
            + OfPeriod * Math.Abs(Math.Log(Time(other) / Time(point)));
        return others.Where(other => other.Type == point.Type && other.On == point.On && Distance(other) < Far).MinBy(Distance);
    }
}
