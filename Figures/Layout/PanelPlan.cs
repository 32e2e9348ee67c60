using OxyPlot;
using OxyPlot.Axes;
using static ContinuationKit.Typography;

namespace ContinuationKit;

/// <summary>What stands around the frame of a panel, and so how wide its margins must be.</summary>
internal sealed class PanelPlan
{
    // Between a legend and the frame below it, so that the label of the top tick is clear of it.
    private const double LegendGap = 4;

    private readonly double width;

    /// <param name="panel">What it shows.</param>
    /// <param name="cell">The room for the panel with its margins.</param>
    /// <param name="letter">Such as "(a)", or empty.</param>
    /// <param name="explained">Legend entries of earlier panels, which are not repeated.</param>
    /// <param name="insetText">If it is an inset, the size of its numbers.</param>
    public PanelPlan(PanelContent panel, OxySize cell, string letter, IReadOnlyList<LegendEntry> explained,
        double? insetText = null)
    {
        var (scene, options) = (panel.Scene, panel.Options);
        (Panel, Letter, width, IsInset) = (panel, letter, cell.Width, insetText is not null);
        Title = options.Title is null ? scene.Title : Notation.Parse(options.Title);

        static Lettering TitleOf(SceneAxis axis, AxisOptions options) =>
            options.Title is null ? axis.Title : Notation.Parse(options.Title);
        var (x, y) = panel.Scales();

        var view = new OxyRect(0, 0, 1, 1).Inflate(1e-6, 1e-6);
        ScreenPoint Share(DataPoint point) => new(x.Share(point.X), y.Share(point.Y));
        bool Crosses(Stroke stroke) => Polyline.Clip([.. stroke.Points.Select(Share)], view).Count > 0;
        Dots = [.. scene.Dots.Where(dot => view.Contains(Share(dot.At)))];
        bool hasLegend = options.Legend && !scene.Legend.IsHidden;
        var entries = hasLegend ? Legend.EntriesOf(scene with { Strokes = [.. scene.Strokes.Where(Crosses)], Dots = Dots }) : [];
        Entries = entries.FindAll(entry => !explained.Contains(entry));

        // Inside, a legend would hide what a region or a colour says.
        bool isFilled = scene.Shades.Count > 0 || scene.Heat is not null;
        LegendSide = Entries.Count == 0 ? LegendSide.Inside
            : scene.Legend.Side ?? (isFilled ? LegendSide.Above : LegendSide.Inside);

        double height = Math.Max(cell.Height - (IsInset ? 16 : 32) - HeadingHeight, 10), size = insetText ?? Size;
        Y = new(AxisPosition.Left, y, TitleOf(scene.Y, options.Y), height) { TextSize = size };
        if (scene.ColourBar is { } bar)
            ColourBar = new(AxisPosition.Right, AxisScale.Fit(bar, new(), [bar.Span!.Value.Low]), bar.Title, height);
        double length = Math.Max(cell.Width - Y.Depth - BarDepth - LegendWidth - 10, 10);
        X = new(AxisPosition.Bottom, x, TitleOf(scene.X, options.X), length) { TextSize = size };
    }

    public PanelContent Panel { get; }

    public string Letter { get; }

    public Lettering Title { get; }

    public Ruler X { get; }

    public Ruler Y { get; }

    public Ruler? ColourBar { get; }

    /// <summary>The dots within the limits.</summary>
    public IReadOnlyList<Dot> Dots { get; }

    public IReadOnlyList<LegendEntry> Entries { get; }

    /// <summary>Whether it lies in another panel, whose colour bar serves it too.</summary>
    public bool IsInset { get; }

    /// <summary>Becomes <see cref="LegendSide.Above"/> once it is known that the frame has no room for the legend.</summary>
    public LegendSide LegendSide { get; set; }

    /// <summary>The legend, unless it is inside the frame.</summary>
    public Legend? OuterLegend => (LegendSide, Panel.Scene.Legend.Columns) switch
    {
        (LegendSide.Inside, _) => null,
        (LegendSide.Beside, var columns) => Legend.Of(Entries, columns ?? 1),
        (_, { } columns) => Legend.Of(Entries, columns),
        _ => Legend.Within(Entries, width - 2 * Border),
    };

    /// <summary>The room that the legend takes above or below the frame.</summary>
    public double LegendHeight => LegendSide is LegendSide.Above or LegendSide.Below ? OuterLegend!.Height + LegendGap : 0;

    /// <summary>The room that it takes beside the frame: at most half of the panel.</summary>
    public double LegendWidth => LegendSide == LegendSide.Beside ? Math.Min(OuterLegend!.Width + 2 * LegendGap, width / 2) : 0;

    /// <summary>The room that the colour bar takes on the right. Panels above and below do not make way for it.</summary>
    public double BarDepth => IsInset ? 0 : ColourBar?.Depth + ColourBarGap + ColourBarWidth ?? 0;

    public OxyThickness Margins => new(
        Border + Y.Depth,
        Border + Math.Max(HeadingHeight + (LegendSide == LegendSide.Above ? LegendHeight : 0), Cap / 2 + 1),
        Border + Math.Max(X.Overhang, 3),
        Border + X.Depth + (LegendSide == LegendSide.Below ? LegendHeight : 0));

    /// <summary>The box of a legend that is not inside the frame.</summary>
    public OxyRect OuterLegendBox(OxyRect cell, OxyRect frame)
    {
        var legend = OuterLegend!;
        if (LegendSide == LegendSide.Beside)
            return new(frame.Right + BarDepth + 2 * LegendGap, frame.Top, LegendWidth - 2 * LegendGap, legend.Height);
        double across = Math.Min(legend.Width, cell.Width - 2 * Border);
        double left = Math.Min(frame.Center.X - across / 2, Math.Max(frame.Right, cell.Left + Border + across) - across);
        double top = LegendSide == LegendSide.Above ? frame.Top - LegendHeight - 1 : frame.Bottom + X.Depth + LegendGap;
        return new(Math.Max(left, cell.Left + Border), top, across, legend.Height);
    }

    private double HeadingHeight => Title.IsEmpty && Letter.Length == 0 ? 0 : TitleHeight + Title.Excess(TitleSize);
}
