using OxyPlot;
using static ContinuationKit.Typography;

namespace ContinuationKit;

/// <summary>Where everything of one panel lies on the page.</summary>
internal sealed class PanelLayout
{
    // Well below what a printer resolves.
    private const double Tolerance = 0.02;

    public PanelLayout(PanelPlan plan, OxyRect cell, OxyRect frame)
    {
        var scene = plan.Panel.Scene;
        (Plan, Cell) = (plan, cell);
        Frame = scene.HasEqualScales ? WithEqualScales(frame) : frame;

        var strokes =
            from stroke in ZeroLines().Concat(scene.Strokes)
            from part in Polyline.Clip([.. stroke.Points.Select(Place)], Frame.Inflate(0.01, 0.01))
            select new PlacedStroke(stroke, Polyline.Thin(part, Tolerance), stroke.Pen);
        Strokes = DashFitting.Fit([.. strokes]);

        var ink = new Occupancy(Frame);
        foreach (var stroke in Strokes)
            ink.Add(stroke.Points);
        foreach (var dot in plan.Dots)
        {
            // A smaller square than the marker's own, whose corners would push the label away.
            double half = 0.7 * dot.Marker.Reach;
            ink.Add(new OxyRect(Place(dot.At), new OxySize(0, 0)).Inflate(half, half));
        }
        var labelled = plan.Dots.Where(dot => dot.Label is not null && (plan.Panel.Options.Labels || dot.NamesCurve));
        Labels = PointLabels.Place(labelled.Select(dot => (Place(dot.At), dot.Marker.Reach, dot.Label!)), ink);

        Badges = ContinuationKit.Badges.Place(scene.Shades, Place, Frame, ink);

        // A label may lie on a cloud, and the legend may not.
        foreach (var at in (scene.Cloud?.Points ?? []).Select(Place).Where(at => Frame.Contains(at)))
            ink.Add(new OxyRect(at, new OxySize(0, 0)));
        if (plan.LegendAbove is { } above)
        {
            double width = Math.Min(above.Width, cell.Width - 2 * Border);
            double left = Math.Min(Frame.Center.X - width / 2, Math.Max(Frame.Right, cell.Left + Border + width) - width);
            Legend = (above, new(Math.Max(left, cell.Left + Border), Frame.Top - plan.LegendHeight - 1, width, above.Height));
        }
        else if (plan.Entries.Count > 0)
            Legend = ContinuationKit.Legend.Inside(plan.Entries, Frame, ink);
    }

    public PanelPlan Plan { get; }

    public OxyRect Cell { get; }

    public OxyRect Frame { get; }

    public IReadOnlyList<PlacedStroke> Strokes { get; }

    public IReadOnlyList<PointLabel> Labels { get; }

    public IReadOnlyList<Badge> Badges { get; }

    /// <summary>Null if there is nothing to explain, or no room inside the frame.</summary>
    public (Legend Legend, OxyRect Box)? Legend { get; }

    public ScreenPoint Place(DataPoint point) =>
        new(Frame.Left + Frame.Width * Plan.X.Scale.Share(point.X), Frame.Bottom - Frame.Height * Plan.Y.Scale.Share(point.Y));

    public DataPoint Read(ScreenPoint point) =>
        new(Plan.X.Scale.Value((point.X - Frame.Left) / Frame.Width),
            Plan.Y.Scale.Value((Frame.Bottom - point.Y) / Frame.Height));

    private IEnumerable<Stroke> ZeroLines()
    {
        if (Plan.Panel.Scene.X.MarksZero)
            yield return new([new(0, Plan.Y.Scale.Low), new(0, Plan.Y.Scale.High)], Palette.Guide);
        if (Plan.Panel.Scene.Y.MarksZero)
            yield return new([new(Plan.X.Scale.Low, 0), new(Plan.X.Scale.High, 0)], Palette.Guide);
    }

    // The largest frame of the limits' shape, unless the user's limits would make a sliver of it.
    private OxyRect WithEqualScales(OxyRect room)
    {
        var (x, y) = (Plan.X.Scale, Plan.Y.Scale);
        double excess = room.Width / room.Height * (y.High - y.Low) / (x.High - x.Low);
        if (x.Log || y.Log || excess is < 0.5 or > 2)
            return room;
        return excess > 1 ? room.Inflate(room.Width * (1 / excess - 1) / 2, 0) : room.Inflate(0, room.Height * (excess - 1) / 2);
    }
}
