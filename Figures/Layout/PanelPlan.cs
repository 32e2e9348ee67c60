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
    public PanelPlan(PanelContent panel, OxySize cell, string letter, IReadOnlyList<LegendEntry> explained)
    {
        var (scene, options) = (panel.Scene, panel.Options);
        (Panel, Letter, width) = (panel, letter, cell.Width);
        Title = options.Title is null ? scene.Title : Notation.Parse(options.Title);

        static Lettering TitleOf(SceneAxis axis, AxisOptions options) =>
            options.Title is null ? axis.Title : Notation.Parse(options.Title);
        var (x, y) = panel.Scales();
        double height = Math.Max(cell.Height - 32 - HeadingHeight, 10);
        Y = new(AxisPosition.Left, y, TitleOf(scene.Y, options.Y), height);
        if (scene.ColourBar is { } bar)
            ColourBar = new(AxisPosition.Right, AxisScale.Fit(bar, new(), [bar.Span!.Value.Low]), bar.Title, height);
        X = new(AxisPosition.Bottom, x, TitleOf(scene.X, options.X), Math.Max(cell.Width - Y.Depth - BarDepth - 10, 10));

        var view = new OxyRect(0, 0, 1, 1).Inflate(1e-6, 1e-6);
        ScreenPoint Share(DataPoint point) => new(x.Share(point.X), y.Share(point.Y));
        bool Crosses(Stroke stroke) => Polyline.Clip([.. stroke.Points.Select(Share)], view).Count > 0;
        Dots = [.. scene.Dots.Where(dot => view.Contains(Share(dot.At)))];
        var entries = options.Legend ? Legend.EntriesOf(scene.Strokes.Where(Crosses), Dots, scene.Shades) : [];
        if (options.Legend)
            entries.InsertRange(0, scene.Layers.Select(layer => new LegendEntry(layer.Name, layer.Pen)));
        if (options.Legend && scene.Cloud is { } cloud)
            entries.Add(new(cloud.Name, Marker: cloud.Sample));
        if (options.Legend && !scene.Remark.IsEmpty)
            entries.Insert(entries.Count(entry => entry.Shade is null), new(scene.Remark));
        Entries = entries.FindAll(entry => !explained.Any(entry.Repeats));

        // Inside, a legend would hide what a region or a colour says.
        HasLegendAbove = Entries.Count > 0 && (scene.Shades.Count > 0 || scene.Heat is not null);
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

    /// <summary>Set once it is known that the frame has no room for the legend.</summary>
    public bool HasLegendAbove { get; set; }

    public Legend? LegendAbove => HasLegendAbove ? Legend.Within(Entries, width - 2 * Border) : null;

    /// <summary>The room that the legend takes above the frame.</summary>
    public double LegendHeight => LegendAbove?.Height + LegendGap ?? 0;

    /// <summary>The room that the colour bar takes on the right. Panels above and below do not make way for it.</summary>
    public double BarDepth => ColourBar?.Depth + ColourBarGap + ColourBarWidth ?? 0;

    public OxyThickness Margins => new(
        Border + Y.Depth,
        Border + Math.Max(HeadingHeight + LegendHeight, Cap / 2 + 1),
        Border + Math.Max(X.Overhang, 3),
        Border + X.Depth);

    private double HeadingHeight => Title.IsEmpty && Letter.Length == 0 ? 0 : TitleHeight;
}
