using OxyPlot;
using static ContinuationKit.TexStyles;

namespace ContinuationKit;

/// <summary>A legend in TeX: that of pgfplots, which fits itself to the paper's font, or else entry by entry.</summary>
internal static class TexLegend
{
    /// <summary>Whether pgfplots can set it. It has no entries that span columns, as those in the key of a chart do.</summary>
    public static bool IsPlain(Legend legend, OxyRect box) =>
        legend.Entries.All(entry => entry.Number is null) && legend.Width <= box.Width + 1e-6;

    /// <summary>The keys of the axis. The legend keeps to the side of the frame that it is nearest to.</summary>
    public static string Placement(Legend legend, OxyRect box, PanelLayout layout, TexStyles styles)
    {
        const double Centred = 0.01;
        var frame = layout.Frame;
        var backing = Legend.Backing(box);
        double across = (box.Center.X - frame.Left) / frame.Width;
        var (x, side) = Math.Abs(across - 0.5) < Centred ? (box.Center.X, "") : across < 0.5 || box.Left > frame.Right
            ? (backing.Left, " west")
            : (backing.Right, " east");
        bool isAbove = box.Center.Y < frame.Top, isLowInside = box.Center.Y > frame.Center.Y && box.Center.Y < frame.Bottom;
        var (y, end) = isAbove || isLowInside ? (backing.Bottom, "south") : (backing.Top, "north");
        var (right, up) = (Math.Round((x - frame.Left) / frame.Width, 3), Math.Round((frame.Bottom - y) / frame.Height, 3));
        string at = $"({right.Show()}, {up.Show()})";
        string keys = Keys($"at={{{at}}}", $"anchor={end}{side}",
            styles.Paint("draw", layout.IsLegendBoxed ? Palette.Grey : OxyColors.Undefined),
            styles.Paint("fill", layout.IsLegendOpaque ? Palette.White : OxyColors.Undefined));
        return $"legend style={{{keys}}},"
            + (legend.Rows == legend.Slots.Count ? ""
                : legend.Rows == 1 ? $" legend columns={legend.Slots.Count},"
                : $" legend columns={legend.Rows}, transpose legend,");
    }

    /// <summary>Its entries. They stand before all plots, so that pgfplots pairs them with their own samples.</summary>
    public static IEnumerable<string> Entries(Legend legend, TexStyles styles) => legend.Entries.Select(entry =>
        $"\\addlegendimage{{{Keys(entry.Shade is null ? "" : "area legend, draw=gray", Style(entry, styles))}}}"
        + $" \\addlegendentry{{{TexLettering.Of(entry.Name)}}}");

    /// <summary>Each entry at its own place on the page.</summary>
    public static IEnumerable<string> Drawn(Legend legend, OxyRect box, TexFigure figure)
    {
        const double Wide = Legend.SampleWidth;
        var styles = figure.Styles;
        foreach (var slot in legend.Slots)
        {
            var (entry, left) = (slot.Entry, legend.SampleAt(slot, box));
            string At(double across, double down = 0) => figure.Place(left + new ScreenVector(across, down));
            if (entry.Pen is not null)
                yield return $"\\draw[{Style(entry, styles)}] {At(0)} -- {At(Wide)};";
            else if (entry.Marker is not null)
                yield return $"\\path plot[{Style(entry, styles)}] coordinates {{{At(Wide / 2)}}};";
            else if (entry.Shade is not null)
                yield return $"\\draw[draw=gray, {Style(entry, styles)}, line width={styles.Points(Typography.Hairline)}] "
                    + $"{At(0, Legend.ShadeHeight / 2)} rectangle {At(Wide, -Legend.ShadeHeight / 2)};";
            if (entry.Number is { } number)
                yield return figure.Node(Badges.Numeral(number, left + new ScreenVector(Wide / 2, 0)));
            yield return figure.Node(legend.NameAt(slot, box));
        }
    }

    private static string Style(LegendEntry entry, TexStyles styles) => entry.Pen is { } pen ? styles.Of(pen, entry.Name)
        : entry.Marker is { } marker ? styles.Of(marker, entry.Name)
        : entry.Shade is { } shade ? styles.Of(shade, entry.Name)
        : "empty legend";
}
