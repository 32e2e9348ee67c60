using OxyPlot;
using static ContinuationKit.Typography;

namespace ContinuationKit;

/// <summary>What one style of line, marker or shading means.</summary>
internal sealed record LegendEntry(Lettering Name, Pen? Pen = null, Marker? Marker = null, OxyColor? Shade = null)
{
    public bool Repeats(LegendEntry other) => Name.Runs.SequenceEqual(other.Name.Runs) && this == other with { Name = Name };
}

/// <summary>Entries in columns, each filled from the top.</summary>
internal sealed record Legend(IReadOnlyList<LegendEntry> Entries, int Rows)
{
    private const double SampleWidth = 16, SampleGap = 3.5, ColumnGap = 8;

    // A legend must not be taken for the label of a curve nearby.
    private const double Clearance = 5;

    public double Width => Entries.Chunk(Rows).Sum(column => ColumnWidth(column) + ColumnGap) - ColumnGap;

    public double Height => Rows * LineHeight;

    /// <summary>The named styles of a scene, each once.</summary>
    public static List<LegendEntry> EntriesOf(IEnumerable<Stroke> strokes, IEnumerable<Dot> dots, IEnumerable<Shade> shades)
    {
        var all = strokes.Where(stroke => stroke.Name is not null)
            .Select(stroke => new LegendEntry(stroke.Name!, Pen: stroke.Pen))
            .Concat(dots.Where(dot => dot.Name is not null).Select(dot => new LegendEntry(dot.Name!, Marker: dot.Marker)))
            .Concat(shades.Select(shade => new LegendEntry(shade.Name, Shade: shade.Colour)));
        var entries = new List<LegendEntry>();
        foreach (var entry in all)
            if (!entries.Exists(entry.Repeats))
                entries.Add(entry);
        return entries;
    }

    /// <summary>The flattest legend that is no wider than this, or else one column.</summary>
    public static Legend Within(IReadOnlyList<LegendEntry> entries, double width) => Enumerable.Range(1, entries.Count)
        .Select(rows => new Legend(entries, rows)).First(legend => legend.Width <= width || legend.Rows == entries.Count);

    /// <summary>A legend in the free place nearest to a corner of the frame, or null if there is none.</summary>
    public static (Legend Legend, OxyRect Box)? Inside(IReadOnlyList<LegendEntry> entries, OxyRect frame, Occupancy ink)
    {
        const int Steps = 16;
        var inner = frame.Inflate(-Clearance - 0.01, -Clearance - 0.01);
        var places =
            from j in Enumerable.Range(0, Steps + 1)
            from i in Enumerable.Range(0, Steps + 1)
            let fromCorner = (Across: Math.Min(i, Steps - i), Down: Math.Min(j, Steps - j))
            where fromCorner.Across == 0 || fromCorner.Down == 0
            orderby fromCorner.Across + fromCorner.Down
            select new ScreenVector((double)i / Steps, (double)j / Steps);
        foreach (int rows in new[] { entries.Count, (entries.Count + 1) / 2, 1 }.Distinct())
        {
            var legend = new Legend(entries, rows);
            var (width, height) = (legend.Width, legend.Height);
            foreach (var place in places)
            {
                var box = new OxyRect(inner.Left + place.X * (inner.Width - width),
                    inner.Top + place.Y * (inner.Height - height), width, height);
                if (ink.IsFree(box, Clearance))
                    return (legend, box);
            }
        }
        return null;
    }

    /// <summary>Draws it into a box. Names too long for that are set smaller.</summary>
    public void Draw(IRenderContext context, OxyRect box)
    {
        double left = box.Left;
        foreach (var column in Entries.Chunk(Rows))
        {
            double middle = box.Top + LineHeight / 2;
            foreach (var (name, pen, marker, shade) in column)
            {
                if (pen is not null)
                    context.Draw([new(left, middle), new(left + SampleWidth, middle)], DashFitting.Fit(pen, SampleWidth));
                if (marker is not null)
                    context.Draw(new ScreenPoint(left + SampleWidth / 2, middle), marker);
                if (shade is { } colour)
                    context.DrawRectangle(new(left, middle - 3.2, SampleWidth, 6.4), colour, Palette.Grey, 0.3, Marks.Exact);
                double start = left + SampleWidth + SampleGap;
                context.Draw(new Inscription(name, new(start, middle + Cap / 2 - 0.3), HorizontalAlignment.Left)
                {
                    Size = name.SizeWithin(box.Right - start + 1e-6, Size),
                });
                middle += LineHeight;
            }
            left += ColumnWidth(column) + ColumnGap;
        }
    }

    private static double ColumnWidth(LegendEntry[] column) =>
        SampleWidth + SampleGap + column.Max(entry => entry.Name.Width(Size));
}
