using OxyPlot;

namespace ContinuationKit;

/// <summary>
/// Carries a scene from axes of varied parameters to axes of functions of them. The lines are smoothed first, so they follow
/// the map however it bends, and still bound their regions.
/// </summary>
internal sealed class ParameterMap
{
    // A side of the box is cut into so many parts, between which the map counts as straight.
    private const int Parts = 64;

    // At an edge where a function has a pole, as 1/p has at 0, the box is drawn from this share inside.
    private const double Inset = 1e-4;

    private readonly SceneAxis xAxis, yAxis;
    private readonly Extent first, second;
    private readonly Func<DataPoint, DataPoint> map;

    private ParameterMap(Scene scene, SceneAxis xAxis, SceneAxis yAxis, Func<DataPoint, DataPoint> map) =>
        (first, second, this.xAxis, this.yAxis, this.map) = (scene.X.Span!.Value, scene.Y.Span ?? new(0, 1), xAxis, yAxis, map);

    /// <summary>A diagram with a function of the parameters across. The model has the values of those that stand still.</summary>
    public static Scene Across(Scene scene, Model model, Gauge x)
    {
        var values = Values(model, scene.X.Name!, null);
        var map = new ParameterMap(scene, x.Axis, scene.Y, at => new(x.ByParameters!(values(at)), at.Y));
        return map.Lines(scene) with { X = x.Axis with { Span = map.SpanOf(at => at.X) } };
    }

    /// <summary>A chart with functions of the parameters on both axes.</summary>
    public static Scene Plane(Scene scene, Model model, Gauge x, Gauge y)
    {
        var values = Values(model, scene.X.Name!, scene.Y.Name);
        var map = new ParameterMap(scene, x.Axis, y.Axis, at => new(x.ByParameters!(values(at)), y.ByParameters!(values(at))));
        var lines = map.Lines(scene);
        bool keepsRegions = scene.Shades.Count == 0 || map.IsOneToOne();
        return lines with
        {
            X = x.Axis with { Span = map.SpanOf(at => at.X) },
            Y = y.Axis with { Span = map.SpanOf(at => at.Y) },
            Strokes = [.. lines.Strokes, .. map.Border()],
            Shades = keepsRegions ? [.. scene.Shades.Select(map.Carried)] : [],
            Remark = keepsRegions ? scene.Remark : "no regions: on these axes they would overlap",
        };
    }

    private static Func<DataPoint, double[]> Values(Model model, string across, string? up)
    {
        int i = model.ParameterIndex(across), j = up is null ? -1 : model.ParameterIndex(up);
        return at => Vectors.Tabulate(model.P.Length, k => k == i ? at.X : k == j ? at.Y : model.P[k]);
    }

    private DataPoint Node(double i, double j) =>
        new(first.Low + first.Length * i / Parts, second.Low + second.Length * j / Parts);

    private static IEnumerable<(int I, int J)> Grid(int count) =>
        from i in Enumerable.Range(0, count) from j in Enumerable.Range(0, count) select (i, j);

    private Scene Lines(Scene scene) => scene with
    {
        X = xAxis,
        Y = yAxis,
        Strokes = [.. scene.Strokes.Select(stroke => stroke with { Points = Carried(stroke.Points) })],
        Dots = [.. scene.Dots.Select(dot => dot with { At = map(dot.At) })],
        SpareDots = [.. scene.SpareDots.Select(dot => dot with { At = map(dot.At) })],
        Cloud = scene.Cloud is { } cloud ? cloud with { Points = [.. cloud.Points.Select(map)] } : null,
    };

    // A step across a pole is long, and its middle does not lie between its ends. The line is broken there.
    private List<DataPoint> Carried(IReadOnlyList<DataPoint> line)
    {
        DataPoint[] images = [.. line.Select(map)];
        double width = Extent.Of(images.Select(at => at.X))?.Length ?? 0;
        double height = Extent.Of(images.Select(at => at.Y))?.Length ?? 0;
        static bool Leaps(double from, double middle, double to, double extent) =>
            Math.Abs(to - from) > extent / 4 && (middle - from) * (to - middle) < 0;
        List<DataPoint> carried = [.. images.Take(1)];
        for (int i = 1; i < images.Length; i++)
        {
            var (from, to) = (images[i - 1], images[i]);
            var middle = map(new((line[i - 1].X + line[i].X) / 2, (line[i - 1].Y + line[i].Y) / 2));
            if (Leaps(from.X, middle.X, to.X, width) || Leaps(from.Y, middle.Y, to.Y, height))
                carried.Add(DataPoint.Undefined);
            carried.Add(to);
        }
        return carried;
    }

    // Where a function has no bound on the box, the lines set the limits.
    private Extent? SpanOf(Func<DataPoint, double> coordinate)
    {
        double[] values = [.. Grid(Parts + 1).Select(node => coordinate(map(Node(node.I, node.J))))];
        return Array.Exists(values, double.IsInfinity) ? null : Extent.Of(values);
    }

    // The Jacobian keeps its sign.
    private bool IsOneToOne()
    {
        double Jacobian((int I, int J) cell)
        {
            var (at, right, above) = (
                map(Node(cell.I + 0.25, cell.J + 0.25)), map(Node(cell.I + 1.25, cell.J + 0.25)),
                map(Node(cell.I + 0.25, cell.J + 1.25)));
            double plus = (right.X - at.X) * (above.Y - at.Y), minus = (right.Y - at.Y) * (above.X - at.X);
            return Math.Abs(plus - minus) > 1e-9 * Math.Abs(plus) ? plus - minus : 0;
        }

        return Grid(Parts - 1).Select(cell => Math.Sign(Jacobian(cell))).Distinct().ToList() is [not 0];
    }

    // The image of the box, unless that is the frame itself.
    private IEnumerable<Stroke> Border()
    {
        DataPoint[] corners = [Node(0, 0), Node(Parts, 0), Node(Parts, Parts), Node(0, Parts)];
        DataPoint[] border = Outline(corners);
        var (across, up) = (Extent.Of(border.Select(at => at.X)), Extent.Of(border.Select(at => at.Y)));
        if (!Array.TrueForAll(border, at => at.X == across?.Low || at.X == across?.High || at.Y == up?.Low || at.Y == up?.High))
            yield return new([.. border, border[0]], Palette.Guide, "edge of the chart") { SetsLimits = false };
    }

    private Shade Carried(Shade shade) =>
        shade with { Polygons = [.. shade.Polygons.Select(Outline)], Inside = map(shade.Inside) };

    private DataPoint[] Outline(DataPoint[] polygon) =>
    [
        .. from side in polygon.Zip(polygon.Skip(1).Append(polygon[0]))
           let step = side.Second - side.First
           let count = 1 + (int)(Parts * Math.Max(Math.Abs(step.X) / first.Length, Math.Abs(step.Y) / second.Length))
           from k in Enumerable.Range(0, count)
           select Image(new(side.First.X + step.X * k / count, side.First.Y + step.Y * k / count)),
    ];

    private DataPoint Image(DataPoint at)
    {
        var (across, up) = (first.Widened(-Inset), second.Widened(-Inset));
        return map(at) is var image && image.IsFinite()
            ? image
            : map(new(Math.Clamp(at.X, across.Low, across.High), Math.Clamp(at.Y, up.Low, up.High)));
    }
}
