using OxyPlot;
using static ContinuationKit.TexStyles;

namespace ContinuationKit;

/// <summary>A panel or an inset as an axis of pgfplots. All that lies in its frame has the coordinates of its data.</summary>
internal sealed class TexPanel(PanelLayout layout, TexFigure figure)
{
    // While pgfplots reads a plot, each point takes ten times the memory that it keeps afterwards.
    private const int LongestPlot = 1000;

    private readonly TexStyles styles = figure.Styles;
    private readonly PanelPlan plan = layout.Plan;
    private readonly OxyRect frame = layout.Frame;
    private readonly TexAxis x = new(layout.Plan.X, layout.Frame), y = new(layout.Plan.Y, layout.Frame);

    /// <param name="plots">Its data.</param>
    /// <param name="painted">Those among them that go into an image.</param>
    public IEnumerable<string> Lines(List<TexPlot> plots, List<TexPlot> painted)
    {
        var (letter, title) = Captions.Heading(plan, layout.Cell, frame);
        var (legend, box) = layout.Legend ?? default;
        bool isPlain = legend is not null && TexLegend.IsPlain(legend, box);
        string[] keys =
        [
            $"ck axis, at={{{figure.Place(frame.BottomLeft)}}}, width={styles.Millimetres(frame.Width)}, "
                + $"height={styles.Millimetres(frame.Height)},",
            .. plan.IsInset ? [$"tick label style={{{styles.Font(plan.X.TextSize)}}},"] : Title(title),
            x.Limits(), .. x.Keys(styles), y.Limits(), .. y.Keys(styles), .. ColourBar(),
            .. isPlain ? [TexLegend.Placement(legend!, box, layout, styles)] : Array.Empty<string>(),
        ];
        string[] body =
        [
            .. isPlain ? TexLegend.Entries(legend!, styles) : [], .. Images(painted),
            .. plots.Where(plot => !painted.Contains(plot)).SelectMany(plot => plot.Split(LongestPlot)).SelectMany(Plot),
            .. Windows(), .. Notes(), .. Labels(),
        ];
        return
        [
            .. letter.Text.IsEmpty ? [] : new[] { figure.Node(letter) },
            @"\begin{axis}[", .. keys.Select(Indented), "]", .. body.Select(Indented), @"\end{axis}",
            .. legend is null || isPlain ? [] : Backing(box).Concat(TexLegend.Drawn(legend, box, figure)),
        ];
    }

    private static string Indented(string line) => line.Length == 0 ? "" : "  " + line;

    private static string Tip(bool hasHead) => hasHead ? "latex" : "";

    private string Place(ScreenPoint at) =>
        $"({x.At((at.X - frame.Left) / frame.Width)},{y.At((frame.Bottom - at.Y) / frame.Height)})";

    private string[] Title(Inscription title) => title.Text.IsEmpty ? [] :
    [
        $"title={{{TexLettering.Of(title.Text)}}},",
        $"title style={{{Keys(figure.Shift(title.At - new ScreenPoint(frame.Center.X, frame.Top)), styles.Font(title.Size))}}},",
    ];

    private IEnumerable<string> Backing(OxyRect box)
    {
        if (layout.IsLegendBoxed || layout.IsLegendOpaque)
            yield return $"\\path[{Keys(layout.IsLegendBoxed ? "draw=gray" : "", layout.IsLegendOpaque ? "fill=white" : "")}] "
                + $"{figure.Place(Legend.Backing(box).BottomLeft)} rectangle {figure.Place(Legend.Backing(box).TopRight)};";
    }

    private string[] ColourBar()
    {
        if (plan.ColourBar is not { } ruler || plan.IsInset)
            return [];
        var bar = new TexAxis(ruler, frame);
        var stops = plan.Panel.Scene.Ramp.Select(stop => $"rgb255=({stop.R},{stop.G},{stop.B})");
        return
        [
            $"colorbar, point meta min={bar.Low}, point meta max={bar.High},",
            $"colormap={{ck}}{{{string.Join(' ', stops)}}},",
            $"colorbar shift/.style={{xshift={styles.Points(Typography.ColourBarGap)}}},",
            $"colorbar style={{ck ticks, at={{(parent axis.north east)}}, ytick pos=right, "
                + $"width={styles.Points(Typography.ColourBarWidth)},",
            .. bar.Keys(styles).Select(Indented), "},",
        ];
    }

    private IEnumerable<string> Images(List<TexPlot> painted)
    {
        string Image(byte[] png) =>
            $"\\addplot graphics[xmin={x.Low}, xmax={x.High}, ymin={y.Low}, ymax={y.High}] {{\\ckfolder {figure.Attach(png)}}};";
        if (plan.Panel.Scene.Heat is not null)
            yield return Image(HeatImage.Of(plan, plan.X.Scale, plan.Y.Scale, frame, figure.Resolution));
        if (painted.Count == 0)
            yield break;
        yield return $"% {painted.Sum(plot => plot.Parts.Sum(part => part.Count))} points, too many for TeX, are in this image.";
        yield return Image(SkiaFiles.Layer(frame, figure.Resolution, context => painted.ForEach(plot => plot.Draw(context))));
    }

    // An empty line between coordinates lifts the pen.
    private IEnumerable<string> Plot(TexPlot plot)
    {
        string style = plot.Pen is { } pen ? styles.Of(pen, plot.Name)
            : plot.Marker is { } marker ? styles.Of(marker, plot.Name)
            : Keys("draw=none", styles.Of(plot.Shade, plot.Name));
        IEnumerable<string> Rows(IEnumerable<ScreenPoint> part) =>
            part.Select(Place).Chunk(5).Select(row => string.Join(' ', row));
        string[] rows = [.. plot.Parts.SelectMany(part => Rows(part).Prepend("")).Skip(1)];
        return rows is [var only]
            ? [$"\\addplot[{style}] coordinates {{{only}}};"]
            : [$"\\addplot[{style}] coordinates {{", .. rows.Select(Indented), "};"];
    }

    private string Line(IEnumerable<ScreenPoint> points, Pen pen, string name, string tips = "") =>
        $"\\draw[{Keys(styles.Of(pen, name), tips)}] {string.Join(" -- ", points.Select(Place))};";

    private IEnumerable<string> Windows() => layout.Insets.SelectMany(inset => (string[])
    [
        $"\\fill[white] {Place(inset.Panel.Cell.BottomLeft)} rectangle {Place(inset.Panel.Cell.TopRight)};",
        $"\\draw[{styles.Of(PlacedInset.Outline, "window")}] "
            + $"{Place(inset.Window.BottomLeft)} rectangle {Place(inset.Window.TopRight)};",
        .. inset.Links.Select(link => Line(link, PlacedInset.Outline, "window")),
    ]);

    private IEnumerable<string> Notes() =>
    [
        .. layout.Arrows.Where(arrow => arrow.From.DistanceTo(arrow.To) > 0).Select(arrow =>
            Line([arrow.From, arrow.To], arrow.Pen, "arrow", $"{Tip(arrow.HasTailHead)}-{Tip(arrow.HasHead)}")),
        .. layout.Notes.SelectMany(note => note.Lines).Select(line => figure.Node(line, Place(line.At))),
    ];

    // A label is set off from its point, so that it follows when the author changes the limits.
    private IEnumerable<string> Labels()
    {
        foreach (var label in layout.Labels)
        {
            if (label.Leader is { } leader)
                yield return Line(leader, Palette.Leader, "leader");
            var text = Captions.Of(label);
            yield return figure.Node(text, Place(label.Anchor), text.At - label.Anchor);
        }
        foreach (var (shade, at, target) in layout.Badges)
        {
            if (target is { } end)
                yield return Line([at, end], Palette.Leader, "leader");
            string ring = styles.Named("ring", "", Keys("circle, draw", $"line width={styles.Points(Typography.Hairline)}",
                $"minimum size={styles.Points(2 * Badges.Radius)}", styles.Font(Badges.Numeral(shade.Number!.Value, at).Size)));
            yield return $"\\node[{ring}, {styles.Of(shade.Colour, shade.Name)}] at {Place(at)} {{{shade.Number}}};";
        }
    }
}
