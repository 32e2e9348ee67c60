using OxyPlot;
using static ContinuationKit.Typography;

namespace ContinuationKit;

/// <summary>What one style of line, marker or shading means.</summary>
internal sealed record LegendEntry(Lettering Name, Pen? Pen = null, Marker? Marker = null, OxyColor? Shade = null)
{
    /// <summary>That of a shade.</summary>
    public int? Number { get; init; }

    /// <summary>Whether it is text alone.</summary>
    public bool IsRemark => Pen is null && Marker is null && Shade is null;
}

/// <summary>The place of an entry in a legend.</summary>
internal sealed record LegendSlot(LegendEntry Entry, double Left, int Row);

/// <summary>Entries in rows and columns.</summary>
internal sealed record Legend(IReadOnlyList<LegendSlot> Slots)
{
    public const double SampleWidth = 16, ShadeHeight = 8.4;

    private const double SampleGap = 3.5, ColumnGap = 8;

    // A legend must not be taken for the label of a curve nearby.
    private const double Clearance = 5;

    // The columns of a grid are at least this wide, so that most names take one.
    private const double LeastPitch = 110;

    public IEnumerable<LegendEntry> Entries => Slots.Select(slot => slot.Entry);

    public int Rows => Slots.Max(slot => slot.Row) + 1;

    public double Width => Slots.Max(slot => slot.Left + WidthOf(slot.Entry));

    public double Height => Rows * RowHeight;

    private double RowHeight => LineHeight + Slots.Max(slot => slot.Entry.Name.Excess(Size));

    /// <summary>What a scene explains, in order: runs, lines and markers, the remark, areas, and the cloud.</summary>
    public static List<LegendEntry> EntriesOf(Scene scene)
    {
        static IEnumerable<LegendEntry> OfShades(IEnumerable<Shade> shades) => shades
            .Where(shade => !shade.Name.IsEmpty || shade.Number is not null)
            .Select(shade => new LegendEntry(shade.Name, Shade: shade.Colour) { Number = shade.Number }).Distinct();
        var lines = scene.Strokes.Where(stroke => stroke.Name is not null && stroke.IsKeyed)
            .Select(stroke => new LegendEntry(stroke.Name!, Pen: stroke.KeyPen ?? stroke.Pen));
        var pale = scene.Strokes.Select(stroke => stroke.WhyPale).OfType<string>().Distinct()
            .Select(reason => new LegendEntry(reason, Pen: Palette.Pale(new(Palette.Black, 1))));
        var markers = scene.Dots.Where(dot => dot.Name is not null)
            .Select(dot => new LegendEntry(dot.Name!, Marker: dot.KeyMarker ?? dot.Marker));

        List<LegendEntry> entries =
        [
            .. scene.Layers.Select(layer => new LegendEntry(layer.Name, layer.Pen)),
            .. lines.Concat(pale).Concat(markers).Distinct(),
            .. OfShades(scene.Shades), .. OfShades(scene.Bands.Select(band => band.AsShade())),
        ];
        if (scene.Cloud is { Name.IsEmpty: false } cloud)
            entries.Add(new(cloud.Name, Marker: cloud.Sample));
        if (!scene.Remark.IsEmpty)
            entries.Insert(entries.Count(entry => entry.Shade is null), new(scene.Remark));
        return entries;
    }

    /// <summary>The entries in so many columns.</summary>
    public static Legend Of(IReadOnlyList<LegendEntry> entries, int columns) =>
        InColumns(entries, (entries.Count + columns - 1) / columns);

    /// <summary>The flattest legend that is no wider than this, or else one column.</summary>
    public static Legend Within(IReadOnlyList<LegendEntry> entries, double width)
    {
        // The key of a chart has lines and shades, which it keeps apart, and a few long names among many short ones.
        if (entries.Any(entry => entry.Number is not null))
            return InGrid(entries, Math.Max(1, (int)(width / LeastPitch)), width);
        return Enumerable.Range(1, entries.Count).Select(rows => InColumns(entries, rows))
            .First(legend => legend.Width <= width || legend.Rows == entries.Count);
    }

    /// <summary>A legend in the free place nearest to a corner of the frame, or null if there is none.</summary>
    public static (Legend Legend, OxyRect Box)? Inside(
        IReadOnlyList<LegendEntry> entries, int? columns, OxyRect frame, Occupancy ink)
    {
        const int Steps = 16;
        var inner = frame.Inflate(-Clearance - 0.01, -Clearance - 0.01);
        var places =
            from j in Enumerable.Range(0, Steps + 1)
            from i in Enumerable.Range(0, Steps + 1)
            let fromCorner = (Across: Math.Min(i, Steps - i), Down: Math.Min(j, Steps - j))
            where fromCorner.Across == 0 || fromCorner.Down == 0
            orderby fromCorner.Across + fromCorner.Down
            select new Anchor((double)i / Steps, (double)j / Steps);
        int[] shapes = columns is { } given ? [given] : [1, 2, entries.Count];
        foreach (var legend in shapes.Distinct().Select(count => Of(entries, count)))
        {
            var (width, height) = (legend.Width, legend.Height);
            foreach (var box in places.Select(place => place.Box(inner, width, height)))
                if (ink.IsFree(box, Clearance))
                    return (legend, box);
        }
        return null;
    }

    /// <summary>What a legend in this box covers, with the room inside its border.</summary>
    public static OxyRect Backing(OxyRect box) => box.Inflate(2, 1);

    /// <summary>Its box at a given place in a frame, whatever lies there.</summary>
    public OxyRect At(Anchor place, OxyRect frame) =>
        place.Box(frame.Inflate(-Clearance, -Clearance), Math.Min(Width, frame.Width - 2 * Clearance), Height);

    /// <summary>Draws it into a box. Names too long for that are set smaller.</summary>
    public void Draw(IRenderContext context, OxyRect box)
    {
        foreach (var slot in Slots)
        {
            var (entry, (_, pen, marker, shade)) = (slot.Entry, slot.Entry);
            var (left, middle) = (SampleAt(slot, box).X, SampleAt(slot, box).Y);
            if (pen is not null)
                context.Draw([new(left, middle), new(left + SampleWidth, middle)], DashFitting.Fit(pen, SampleWidth));
            if (marker is not null)
                context.Draw(new ScreenPoint(left + SampleWidth / 2, middle), marker);
            if (shade is { } colour)
                context.DrawRectangle(
                    new(left, middle - ShadeHeight / 2, SampleWidth, ShadeHeight), colour, Palette.Grey, Hairline, Marks.Exact);
            if (entry.Number is { } number)
                context.Draw(Badges.Numeral(number, new(left + SampleWidth / 2, middle)));
            context.Draw(NameAt(slot, box));
        }
    }

    /// <summary>The left end of an entry's sample.</summary>
    public ScreenPoint SampleAt(LegendSlot slot, OxyRect box) =>
        new(box.Left + slot.Left, box.Top + (slot.Row + 0.5) * RowHeight);

    public Inscription NameAt(LegendSlot slot, OxyRect box)
    {
        var start = SampleAt(slot, box) + new ScreenVector(Indent(slot.Entry), Cap / 2 - 0.3);
        return new(slot.Entry.Name, start, HorizontalAlignment.Left)
        {
            Size = slot.Entry.Name.SizeWithin(box.Right - start.X + 1e-6, Size),
        };
    }

    private static double Indent(LegendEntry entry) => entry.IsRemark ? 0 : SampleWidth + SampleGap;

    private static double WidthOf(LegendEntry entry) => Indent(entry) + entry.Name.Width(Size);

    // Each column is filled from the top, and is as wide as it needs.
    private static Legend InColumns(IReadOnlyList<LegendEntry> entries, int rows)
    {
        var (slots, left) = (new List<LegendSlot>(), 0.0);
        foreach (var column in entries.Chunk(rows))
        {
            slots.AddRange(column.Select((entry, row) => new LegendSlot(entry, left, row)));
            left += column.Max(WidthOf) + ColumnGap;
        }
        return new(slots);
    }

    // Each row is filled from the left, and a long entry takes several columns. The shades begin a row of their own.
    private static Legend InGrid(IReadOnlyList<LegendEntry> entries, int columns, double width)
    {
        var (slots, pitch) = (new List<LegendSlot>(), (width + ColumnGap) / columns);
        var (row, column) = (0, 0);
        foreach (var entry in entries)
        {
            int span = (int)Math.Ceiling((WidthOf(entry) + ColumnGap) / pitch);
            bool opens = column > 0 && (entry.IsRemark || entry.Shade is not null && slots[^1].Entry.Shade is null);
            if (opens || column > 0 && column + span > columns)
                (row, column) = (row + 1, 0);
            slots.Add(new(entry, column * pitch, row));
            column += span;
        }
        return new(slots);
    }
}
