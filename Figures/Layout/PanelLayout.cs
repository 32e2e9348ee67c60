using OxyPlot;

namespace ContinuationKit;

/// <summary>Where everything of one panel lies on the page.</summary>
internal sealed class PanelLayout
{
    private readonly List<string> warnings = [];

    public PanelLayout(PanelPlan plan, OxyRect cell, OxyRect frame)
    {
        var scene = plan.Panel.Scene;
        (Plan, Cell) = (plan, cell);
        Frame = scene.HasEqualScales ? WithEqualScales(frame) : frame;

        var strokes =
            from stroke in ZeroLines().Concat(scene.Strokes)
            from part in Polyline.Clip([.. stroke.Points.Select(Place)], Frame.Inflate(0.01, 0.01))
            select new PlacedStroke(stroke, Polyline.Thin(part, Polyline.Unseen), stroke.Pen);
        Strokes = DashFitting.Fit([.. strokes]);

        // What the author has placed comes first, and all else makes way for it.
        var ink = Ink();
        var notes = new NoteLayout(this, ink, warnings);
        scene.Arrows.ToList().ForEach(notes.Add);
        scene.Notes.Where(note => note.At is not null).ToList().ForEach(notes.Add);
        if (plan.Entries.Count > 0 && scene.Legend.Side == LegendSide.Inside)
            Legend = FixedLegend(ink);
        scene.Bands.ToList().ForEach(notes.Add);
        Insets = scene.Insets.Count == 0 ? [] : PlaceInsets(ink);
        Labels = PlaceLabels(ink);
        scene.Notes.Where(note => note.At is null).ToList().ForEach(notes.Add);
        (Notes, Arrows) = (notes.Notes, notes.Arrows);
        Badges = ContinuationKit.Badges.Place(scene.Shades, Place, Frame, ink);

        // A label may lie on a cloud, and the legend may not.
        AddCloud(ink);
        if (plan.OuterLegend is { } outer)
            Legend = (outer, plan.OuterLegendBox(cell, Frame));
        else if (plan.Entries.Count > 0)
            Legend ??= ContinuationKit.Legend.Inside(plan.Entries, scene.Legend.Columns, Frame, ink);
        if (Legend?.Box.Bottom > cell.Bottom)
            warnings.Add($"{scene.Legend.Origin}the legend is higher than the figure. Give it another place or more columns.");
    }

    public PanelPlan Plan { get; }

    public OxyRect Cell { get; }

    public OxyRect Frame { get; }

    public IReadOnlyList<PlacedStroke> Strokes { get; }

    /// <summary>The mark that shows which way the first stroke with an arrow runs, if there is one.</summary>
    public IEnumerable<Dot> Arrowheads => Strokes.Where(stroke => stroke.Source.HasArrow).Take(1)
        .Select(stroke => stroke.Arrowhead()).Select(head => new Dot(Read(head.At), head.Marker));

    public IReadOnlyList<PointLabel> Labels { get; }

    public IReadOnlyList<Badge> Badges { get; }

    /// <summary>The author's notes, and the texts of shaded ranges.</summary>
    public IReadOnlyList<PlacedNote> Notes { get; }

    /// <summary>The author's arrows, and those of notes.</summary>
    public IReadOnlyList<PlacedArrow> Arrows { get; }

    public IReadOnlyList<PlacedInset> Insets { get; }

    /// <summary>What the author asked for and did not get.</summary>
    public IEnumerable<string> Warnings => warnings.Concat(Insets.SelectMany(inset => inset.Panel.Warnings));

    /// <summary>Whether a line runs round the legend. Without one, markers in the frame would pass for data.</summary>
    public bool IsLegendBoxed => Plan.Panel.Scene.Legend.IsBoxed
        ?? Plan.LegendSide == LegendSide.Inside && Plan.Entries.Any(entry => entry.Marker is not null);

    /// <summary>Whether the legend is white behind, as one is that the author has put inside the frame.</summary>
    public bool IsLegendOpaque => Plan.Panel.Scene.Legend.Side == LegendSide.Inside;

    /// <summary>Null if there is nothing to explain, or no room inside the frame.</summary>
    public (Legend Legend, OxyRect Box)? Legend { get; }

    /// <summary>Whether these margins leave a frame in a cell.</summary>
    public static bool HasRoom(OxyRect cell, OxyThickness margins) =>
        Math.Min(cell.Width - margins.Left - margins.Right, cell.Height - margins.Top - margins.Bottom) >= Typography.LeastFrame;

    public ScreenPoint Place(DataPoint point) =>
        new(Frame.Left + Frame.Width * Plan.X.Scale.Share(point.X), Frame.Bottom - Frame.Height * Plan.Y.Scale.Share(point.Y));

    public DataPoint Read(ScreenPoint point) =>
        new(Plan.X.Scale.Value((point.X - Frame.Left) / Frame.Width),
            Plan.Y.Scale.Value((Frame.Bottom - point.Y) / Frame.Height));

    private Occupancy Ink()
    {
        var ink = new Occupancy(Frame);
        foreach (var stroke in Strokes)
            ink.Add(stroke.Points);
        foreach (var dot in Plan.Dots)
        {
            // A smaller square than the marker's own, whose corners would push the label away.
            double half = 0.7 * dot.Marker.Reach;
            ink.Add(new OxyRect(Place(dot.At), new OxySize(0, 0)).Inflate(half, half));
        }
        return ink;
    }

    private void AddCloud(Occupancy ink)
    {
        foreach (var at in (Plan.Panel.Scene.Cloud?.Points ?? []).Select(Place).Where(at => Frame.Contains(at)))
            ink.Add(new OxyRect(at, new OxySize(0, 0)));
    }

    private (Legend, OxyRect) FixedLegend(Occupancy ink)
    {
        var form = Plan.Panel.Scene.Legend;
        var legend = ContinuationKit.Legend.Of(Plan.Entries, form.Columns ?? 1);
        var box = legend.At(form.Place, Frame);
        if (ink.HasInk(box) || box.Height > Frame.Height)
            warnings.Add($"{form.Origin}the legend hides a part of the figure. Give it another place, or widen the limits.");
        ink.Add(ContinuationKit.Legend.Backing(box));
        return (legend, box);
    }

    private List<PlacedInset> PlaceInsets(Occupancy ink)
    {
        // An inset keeps off the cloud and off every window, where a label may still stand.
        var (taken, placed) = (ink.Copy(), new List<PlacedInset>());
        AddCloud(taken);
        var insets = Plan.Panel.Scene.Insets.Select(inset => (Inset: inset, Window: InsetLayout.Window(inset, this))).ToList();
        foreach (var window in insets.Select(each => each.Window).OfType<OxyRect>())
            taken.Add(window);
        foreach (var (inset, window) in insets.OrderBy(each => each.Inset.Place is null))
            if (window is not { } box)
                warnings.Add($"{inset.Origin}the inset shows a part outside the limits of the figure, and is left out.");
            else if (InsetLayout.Place(inset, box, this, taken, warnings) is { } small)
            {
                placed.Add(small);
                ink.Add(small.Panel.Cell);
                ink.Add([box.TopLeft, box.TopRight, box.BottomRight, box.BottomLeft, box.TopLeft]);
                small.Links.ToList().ForEach(ink.Add);
            }
        return placed;
    }

    // A point that an inset labels needs no label here, and one that an inset hides can have none.
    private List<PointLabel> PlaceLabels(Occupancy ink)
    {
        bool IsInInset(Dot dot) => Insets.Any(inset => inset.Panel.Cell.Contains(Place(dot.At))
            || inset.Panel.Labels.Any(label => label.Anchor.DistanceTo(inset.Panel.Place(dot.At)) < 1));
        var labelled = Plan.Dots.Where(dot => dot.Label is not null && (Plan.Panel.Options.Labels || dot.NamesCurve))
            .Where(dot => !IsInInset(dot)).Select(dot => (At: Place(dot.At), Dot: dot)).ToList();
        var labels = PointLabels.Place(labelled, Plan.X.TextSize, ink);
        foreach (var (at, dot) in labelled)
            if (!Plan.IsInset && dot.LabelOrigin is { } origin && !labels.Exists(label => label.Anchor.DistanceTo(at) < 1))
                warnings.Add($"{origin}the label '{dot.Label}' has no free place near its point, and is left out.");
        return labels;
    }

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
