using OxyPlot;

namespace ContinuationKit;

/// <summary>What a style adds to a panel, and where it puts the legend. Each checks its arguments, and gives a step.</summary>
internal static class Markup
{
    private const int MostNotes = 100, MostLines = 8, MostInsets = 4;

    // An inset between special points shows this share more on each side, so that they are not on its frame.
    private const double RoundPoints = 0.2;

    // The part that an inset shows, as a share of the axis. A narrower one would magnify rounding.
    private const double Narrowest = 1e-9, Widest = 1e3;

    private static readonly Extent Everything = new(double.NegativeInfinity, double.PositiveInfinity);

    private static readonly (string, HorizontalAlignment)[] Alignments =
        [("left", HorizontalAlignment.Left), ("centre", HorizontalAlignment.Center), ("right", HorizontalAlignment.Right)];

    public static StyleStep Legend(string? place, int? columns, bool? box)
    {
        StyleText.Within(columns, 1, 20, "the number of columns");
        (string, LegendForm?)[] places =
        [
            .. StyleWords.Places.Select(each => (each.Name, new LegendForm { Side = LegendSide.Inside, Place = each.Anchor })),
            ("above", new() { Side = LegendSide.Above }), ("below", new() { Side = LegendSide.Below }),
            ("beside", new() { Side = LegendSide.Beside }), ("auto", new()), ("none", null),
        ];
        var placed = place is null ? null : StyleWords.Among(places, place, "place of a legend");
        return new(panel =>
        {
            var old = panel.Scene.Legend;
            var form = (placed ?? old) with
            {
                Columns = columns ?? old.Columns,
                IsBoxed = box ?? old.IsBoxed,
                IsHidden = place is null ? old.IsHidden : placed is null,
                Origin = panel.Step.Origin,
            };
            return panel.Scene with { Legend = form };
        });
    }

    public static StyleStep Note(string text, FigurePlace? at, FigurePlace? to, string? align, string? colour, double? size)
    {
        if (string.IsNullOrWhiteSpace(text))
            throw new InputException("a note needs a text.");
        if ((at ?? to) is null)
            throw new InputException("a note needs a place (at), or something to point to (to).");
        StyleText.Within(size, 3, 72, "the size of a note");
        var note = new Note(StyleText.Lines(text))
        {
            Alignment = StyleWords.Among(Alignments, align ?? "centre", "alignment"),
            Colour = StyleWords.Colour(colour) ?? Palette.Black,
        };
        StyleText.Within(note.Lines.Count, 1, MostLines, "the number of lines in a note");
        return Addition(panel =>
        {
            var (place, target) = (at?.In(panel), to?.In(panel));
            if (at is not null && place is null || to is not null && target is null)
                return null;
            double letters = size is { } points ? panel.Length(points) : note.Size;
            var placed = note with { At = place, Target = target, Size = letters, Origin = panel.Step.Origin };
            return panel.Scene with { Notes = Added(panel.Scene.Notes, placed, MostNotes, "notes") };
        });
    }

    public static StyleStep Arrow(FigurePlace from, FigurePlace to, int heads, string? colour, double? width, string? dashes)
    {
        StyleText.Within(heads, 0, 2, "the number of heads");
        StyleText.Within(width, 0.05, 20, "the width of a line");
        var (ink, pattern) = (StyleWords.Colour(colour) ?? Palette.Black, StyleWords.Dashes(dashes));
        return Addition(panel =>
        {
            if (from.In(panel) is not { } start || to.In(panel) is not { } end)
                return null;
            double thickness = width is { } points ? panel.Length(points) : NoteLayout.ArrowWidth;
            var arrow = new Arrow(start, end, new(ink, thickness, pattern?.Invoke(thickness, panel)))
            {
                HasHead = heads > 0,
                HasTailHead = heads > 1,
                Origin = panel.Step.Origin,
            };
            return panel.Scene with { Arrows = Added(panel.Scene.Arrows, arrow, MostNotes, "arrows") };
        });
    }

    public static StyleStep Range(FigureSpan? x, FigureSpan? y, string? text, string? name, string? colour, double? opacity)
    {
        if ((x ?? y) is null)
            throw new InputException("a range needs its ends, as in x=1.2:1.5.");
        double alpha = StyleText.Within(opacity, 0.01, 1, "the opacity") ?? 0.2;
        var shade = OxyColor.FromAColor((byte)Math.Round(255 * alpha), StyleWords.Colour(colour) ?? Palette.Grey);
        var (written, keyed) = (StyleText.Lettering(text ?? ""), StyleText.Lettering(name ?? ""));
        return Addition(panel =>
        {
            if (Extents(x, y, panel) is not var (across, up))
                return null;

            // Far ends are brought in, as no format holds coordinates of any size.
            static Extent? Seen(Extent extent, AxisScale scale) => extent.High > scale.Low && extent.Low < scale.High
                ? new(extent.Low > scale.Value(-1) ? extent.Low : Everything.Low,
                    extent.High < scale.Value(2) ? extent.High : Everything.High)
                : null;
            var scales = panel.Scales.Value;
            if (Seen(across, scales.X) is { Length: > 0 } wide && Seen(up, scales.Y) is { Length: > 0 } high)
            {
                var band = new Band(wide, high, shade) { Text = written, Name = keyed };
                return panel.Scene with { Bands = Added(panel.Scene.Bands, band, MostNotes, "ranges") };
            }
            panel.Warn("the range is empty or lies outside the limits of the figure, and is left out.");
            return null;
        });
    }

    public static StyleStep Inset(FigureSpan? x, FigureSpan? y, string? place, double? width, double? height)
    {
        if ((x ?? y) is null)
            throw new InputException("an inset needs its limits, as in x=1.2:1.5.");
        Anchor? anchor = place is null ? null : StyleWords.Among(StyleWords.Places, place, "place of an inset");
        StyleText.Within(width, 0.15, 0.9, "the width of an inset, as a share of the frame,");
        StyleText.Within(height, 0.15, 0.9, "the height of an inset, as a share of the frame,");
        OxySize? size = (width ?? height) is { } either ? new(width ?? either, height ?? either) : null;
        return Addition(panel =>
        {
            if (Extents(x, y, panel) is not var (across, up))
                return null;
            var (scales, origin) = (panel.Scales.Value, panel.Step.Origin);
            if ((Limits(x, across, scales.X, "horizontal"), Limits(y, up, scales.Y, "vertical")) is ({ } wide, { } high))
                return panel.Scene with
                {
                    Insets = Added(panel.Scene.Insets, new(wide, high) { Place = anchor, Size = size, Origin = origin },
                        MostInsets, "insets"),
                };
            panel.Warn("the inset shows next to nothing of the figure, or far more than all, and is left out.");
            return null;
        });
    }

    private static AxisOptions? Limits(FigureSpan? span, Extent extent, AxisScale scale, string axis)
    {
        if (span is null)
            return new() { Log = scale.Log };
        double low = extent.Low == Everything.Low ? scale.Low : extent.Low;
        double high = extent.High == Everything.High ? scale.High : extent.High;
        if (!span.HasLabel && low < high)
            new AxisOptions { Min = low, Max = high, Log = scale.Log }.Check(axis);
        if (scale.Share(high) - scale.Share(low) is not (>= Narrowest and <= Widest) || scale.Log && low <= 0)
            return null;
        var (own, more) = (new AxisScale(low, high, scale.Log), span.HasLabel ? RoundPoints : 0);
        return new()
        {
            Min = more > 0 && extent.Low != Everything.Low ? own.Value(-more) : low,
            Max = more > 0 && extent.High != Everything.High ? own.Value(1 + more) : high,
            Log = scale.Log,
        };
    }

    private static (Extent X, Extent Y)? Extents(FigureSpan? x, FigureSpan? y, StyledPanel panel) =>
        (x is null ? Everything : x.In(panel, isAcross: true), y is null ? Everything : y.In(panel, isAcross: false))
            is ({ } across, { } up) ? (across, up) : null;

    private static StyleStep Addition(Func<StyledPanel, Scene?> add) =>
        new(panel => add(panel) ?? panel.Scene) { IsAddition = true };

    private static T[] Added<T>(IReadOnlyList<T> earlier, T item, int most, string what) =>
        earlier.Count < most ? [.. earlier, item] : throw new InputException($"a panel may have up to {most} {what}.");
}
