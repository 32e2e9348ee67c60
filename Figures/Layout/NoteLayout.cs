using OxyPlot;

namespace ContinuationKit;

/// <summary>A note, or the text of a shaded range, as it lies on the page.</summary>
internal sealed record PlacedNote(IReadOnlyList<Inscription> Lines, OxyRect Box);

/// <summary>An arrow as it lies on the page. Its heads end at its two points.</summary>
internal sealed record PlacedArrow(ScreenPoint From, ScreenPoint To, Pen Pen, bool HasHead = true, bool HasTailHead = false);

/// <summary>Places an author's notes, arrows and the texts of ranges, and inks what they cover.</summary>
internal sealed class NoteLayout(PanelLayout panel, Occupancy ink, List<string> warnings)
{
    public const double ArrowWidth = 0.6;

    private const double Clearance = 1.5, LineSpacing = 1.3;

    // An arrow that is shorter is all head.
    private const double ShortestArrow = 17;

    // How much more a point of an arrow's length costs where it runs over ink, and a square point of text where it lies on ink.
    private const double OverInk = 8, OnInk = 30;

    private readonly OxyRect frame = panel.Frame;

    public List<PlacedNote> Notes { get; } = [];

    public List<PlacedArrow> Arrows { get; } = [];

    public void Add(Arrow arrow)
    {
        var (from, to) = (panel.Place(arrow.From), panel.Place(arrow.To));
        var parts = Polyline.Clip([from, to], frame.Inflate(0.01, 0.01));
        if (parts.Count == 0)
            warnings.Add($"{arrow.Origin}the arrow lies outside the limits of the figure, and is left out.");
        foreach (var part in parts)
            Add(new PlacedArrow(arrow.HasTailHead ? Short(part[1], part[0]) : part[0],
                arrow.HasHead ? Short(part[0], part[1]) : part[1], arrow.Pen,
                arrow.HasHead && part[1].DistanceTo(to) < 0.1, arrow.HasTailHead && part[0].DistanceTo(from) < 0.1));
    }

    public void Add(Note note)
    {
        ScreenPoint? Placed(DataPoint? point) => point is { } given ? panel.Place(given) : null;
        var (at, target) = (Placed(note.At), Placed(note.Target));
        if (Array.Exists([at, target], point => point is { } given && !frame.Inflate(0.1, 0.1).Contains(given)))
        {
            warnings.Add($"{note.Origin}the note lies or points outside the limits of the figure, and is left out.");
            return;
        }
        double size = note.Lines.Min(line => line.SizeWithin(frame.Width - 4 * Clearance, note.Size));
        double width = note.Lines.Max(line => line.Width(size)), lead = ((int)note.Alignment + 1) / 2.0;
        double Baseline(int row) => size * (Lettering.CapHeight + LineSpacing * row)
            + note.Lines.Take(row).Sum(line => line.Excess(size)) + note.Lines[row].Headroom(size);
        double height = Baseline(note.Lines.Count - 1) + note.Lines[^1].Depth(size);
        var box = at is { } place
            ? Kept(new(place.X - lead * width, place.Y - height / 2, width, height))
            : Near(target!.Value, width, height);
        double x = box.Left + lead * width;
        Inscription Line(Lettering text, int row) => new(text, new(x, box.Top + Baseline(row)), note.Alignment)
        {
            Size = size,
            Colour = note.Colour,
        };
        Add(new PlacedNote([.. note.Lines.Select(Line)], box));
        if (target is { } end && Exit(box, end) is var start && start.DistanceTo(end) > 1)
            Add(new PlacedArrow(start, Short(start, end), new(note.Colour, ArrowWidth)));
    }

    /// <summary>Writes the text of a range in its first free place from the top or the left. In a narrow one, upwards.</summary>
    public void Add(Band band)
    {
        const int Steps = 24;
        double Side(AxisScale scale, double value) => Math.Clamp(scale.Share(value), 0, 1);
        var (x, y) = (panel.Plan.X.Scale, panel.Plan.Y.Scale);
        var room = OxyRect.Create(
            frame.Left + frame.Width * Side(x, band.X.Low), frame.Bottom - frame.Height * Side(y, band.Y.High),
            frame.Left + frame.Width * Side(x, band.X.High), frame.Bottom - frame.Height * Side(y, band.Y.Low));
        if (band.Text.IsEmpty || room.Width == 0 || room.Height == 0)
            return;
        bool isUpright = band.Text.Width(Typography.Size) <= room.Width || room.Width >= room.Height;
        double size = band.Text.SizeWithin((isUpright ? frame.Width : frame.Height) - 4 * Clearance, Typography.Size);
        double length = band.Text.Width(size), cap = Lettering.CapHeight * size + band.Text.Headroom(size);
        double thickness = cap + band.Text.Depth(size);
        var inner = room.Inflate(-Math.Min(3, room.Width / 2), -Math.Min(3, room.Height / 2));
        var box = Enumerable.Range(0, Steps + 1)
            .Select(k => room.Width < frame.Width - 0.01 ? new Anchor(0.5, (double)k / Steps) : new((double)k / Steps, 0.5))
            .Select(anchor => Kept(isUpright ? anchor.Box(inner, length, thickness) : anchor.Box(inner, thickness, length)))
            .MinBy(place => ink.Area(place.Inflate(Clearance, Clearance)));
        var at = isUpright ? new ScreenPoint(box.Center.X, box.Top + cap) : new(box.Left + cap, box.Center.Y);
        Add(new PlacedNote([new(band.Text, at, HorizontalAlignment.Center) { Size = size, Angle = isUpright ? 0 : -90 }], box));
    }

    private void Add(PlacedNote note)
    {
        Notes.Add(note);
        ink.Add(note.Box.Inflate(1.5, 1));
    }

    private void Add(PlacedArrow arrow)
    {
        Arrows.Add(arrow);
        ink.Add([arrow.From, arrow.To]);
    }

    // The box, moved into the frame if it juts out.
    private OxyRect Kept(OxyRect box)
    {
        static double Shift(double low, double high, double least, double most) =>
            Math.Max(least + 2 * Clearance - low, Math.Min(most - 2 * Clearance - high, 0));
        return box.Offset(
            Shift(box.Left, box.Right, frame.Left, frame.Right), Shift(box.Top, box.Bottom, frame.Top, frame.Bottom));
    }

    // Slanting arrows are preferred: along an axis, they would pass for a part of a branch.
    private OxyRect Near(ScreenPoint target, double width, double height)
    {
        const int Directions = 24;
        var (best, least) = (Kept(new(target.X, target.Y, width, height)), double.PositiveInfinity);
        for (double gap = ShortestArrow; gap < Math.Min(least, frame.Width + frame.Height); gap *= 1.15)
            for (int k = 0; k < Directions; k++)
            {
                var (sin, cos) = Math.SinCos(Math.Tau * k / Directions);
                var box = Kept(PointLabels.Touching(target, gap, sin, cos, width, height));
                var start = Exit(box, target);
                double length = start.DistanceTo(target);
                if (length < ShortestArrow - 4)
                    continue;
                double cost = length + OverInk * ink.Overlap([start, Short(start, target, 2)]) - 3 * Math.Abs(sin * cos) - sin
                    + OnInk * ink.Area(box.Inflate(2 * Clearance, 2 * Clearance));
                if (cost < least)
                    (best, least) = (box, cost);
            }
        return best;
    }

    // Where the line from the middle of a text to a point leaves the text.
    private static ScreenPoint Exit(OxyRect box, ScreenPoint target) =>
        Polyline.Clip([box.Center, target], box.Inflate(Clearance, 1.5 * Clearance))[0][^1];

    // An arrow stops short of a marker that it points to.
    private ScreenPoint Short(ScreenPoint from, ScreenPoint to, double more = 0)
    {
        double gap = more + panel.Plan.Dots.Where(dot => panel.Place(dot.At).DistanceTo(to) < 0.5)
            .Select(dot => dot.Marker.Reach + 1).Append(0).Max();
        return gap == 0 ? to : to + (from - to) * Math.Min(gap / from.DistanceTo(to), 0.5);
    }
}
