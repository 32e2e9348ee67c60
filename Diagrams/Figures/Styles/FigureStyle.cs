namespace ContinuationKit;

/// <summary>
/// An author's changes to a figure, for <see cref="Figure.WithStyle"/>. Immutable: each call gives a new style, in which the
/// later change wins. Widths and sizes are in points as printed. A mistake throws an
/// <see cref="InputException"/> at once.
/// </summary>
public sealed class FigureStyle
{
    private const int MostSteps = 1000;

    /// <summary>A style that changes nothing.</summary>
    public FigureStyle() : this([], new()) { }

    internal FigureStyle(IReadOnlyList<StyleStep> steps, PageStyle page) => (Steps, Page) = (steps, page);

    /// <summary>For print without colour. Dashes, shapes and numbers carry every meaning.</summary>
    public static FigureStyle Grey => new FigureStyle().With(new(panel => Greys.Of(panel.Scene)), null);

    /// <summary>For a talk: large text, and heavier lines and markers.</summary>
    public static FigureStyle Slides => new FigureStyle([], new() { FontSize = 18, Dpi = 200, Medium = Medium.Slide })
        .WithLines("all", scale: 1.2).WithPoints("all", scale: 1.15);

    internal IReadOnlyList<StyleStep> Steps { get; }

    internal PageStyle Page { get; }

    /// <summary>The style in a file, or the built-in one of the name <c>grey</c> or <c>slides</c>.</summary>
    /// <exception cref="InputException">The file cannot be read, or has a mistake. The message gives its line.</exception>
    public static FigureStyle Load(string path) => StyleReader.Load(path);

    /// <summary>The style that a text in the form of a style file describes.</summary>
    public static FigureStyle Parse(string text) => StyleReader.Read(new(text), "style", folder: "");

    /// <summary>This style, followed by another.</summary>
    public FigureStyle Then(FigureStyle later) => Steps.Count + later.Steps.Count <= MostSteps
        ? new([.. Steps, .. later.Steps], later.Page.Over(Page))
        : throw new InputException($"a style may make up to {MostSteps} changes.");

    /// <summary>The style with other lines.</summary>
    /// <param name="which">Such as <c>unstable orbits</c>, <c>branch 2, branch 3</c>, <c>'prey'</c> or <c>all</c>.</param>
    /// <param name="colour">A name such as <c>blue</c>, or <c>#0072b2</c>.</param>
    /// <param name="width">Their width, from 0.05 to 20 points.</param>
    /// <param name="scale">A factor for their width, from 0.1 to 10.</param>
    /// <param name="dashes">A name such as <c>solid</c> or <c>dotted</c>, or lengths of dashes and gaps: <c>4, 2</c>.</param>
    /// <param name="name">What the legend calls them, with &lt;name&gt; for the usual name. If empty, nothing.</param>
    /// <param name="show">Whether they are drawn.</param>
    /// <param name="panel">The panel, from 1. If left out, all.</param>
    public FigureStyle WithLines(string which, string? colour = null, double? width = null, double? scale = null,
        string? dashes = null, string? name = null, bool? show = null, int? panel = null) =>
        With(new LineRule(which, colour, width, scale, dashes, name, show).Step, panel);

    /// <summary>The style with other markers and labels.</summary>
    /// <param name="which">Such as <c>subcritical hopf</c>, <c>H1, F2</c>, <c>data</c> or <c>all</c>.</param>
    /// <param name="colour">The colour inside them, or <c>none</c>.</param>
    /// <param name="edge">The colour of their outline.</param>
    /// <param name="shape">Such as <c>circle</c> or <c>triangle-down</c>.</param>
    /// <param name="size">Their diameter, from 0.2 to 50 points.</param>
    /// <param name="scale">A factor for their diameter, from 0.1 to 10.</param>
    /// <param name="label">Whether they carry their labels.</param>
    /// <param name="text">Their labels, in which &lt;label&gt;, &lt;n&gt;, &lt;x&gt; and &lt;y&gt; are filled in.</param>
    /// <param name="digits">The significant digits of &lt;x&gt; and &lt;y&gt;: 4 if left out.</param>
    /// <param name="side">Where their labels stand, such as <c>left</c> or <c>top-right</c>.</param>
    /// <param name="name">What the legend calls them, with &lt;name&gt; for the usual name. If empty, nothing.</param>
    /// <param name="show">Whether they are drawn.</param>
    /// <param name="panel">The panel, from 1. If left out, all.</param>
    public FigureStyle WithPoints(string which, string? colour = null, string? edge = null, string? shape = null,
        double? size = null, double? scale = null, bool? label = null, string? text = null, int? digits = null,
        string? side = null, string? name = null, bool? show = null, int? panel = null) =>
        With(new PointRule(which, new(colour, edge, shape, size, scale), new(label, text, digits, side), name, show).Step, panel);

    /// <summary>The style with other shades for regions, stable intervals and bars.</summary>
    /// <param name="which">Their numbers in the key, their names in quotes, or <c>all</c>.</param>
    /// <param name="colour">Their colour.</param>
    /// <param name="name">What the legend calls them, with &lt;name&gt; for the usual name.</param>
    /// <param name="show">Whether they are drawn.</param>
    /// <param name="panel">The panel, from 1. If left out, all.</param>
    public FigureStyle WithRegions(string which, string? colour = null, string? name = null, bool show = true,
        int? panel = null) => With(Fills.Regions(which, colour, name, show), panel);

    /// <summary>The style with other colours for heat maps and the paths of roots.</summary>
    /// <param name="colours">Two or more between commas, from that of the lowest value: <c>white, navy</c>.</param>
    /// <param name="panel">The panel, from 1. If left out, all.</param>
    public FigureStyle WithRamp(string colours, int? panel = null) => With(Fills.Ramp(colours), panel);

    /// <summary>The style with another legend.</summary>
    /// <param name="place">
    /// In the frame, such as <c>top-left</c>; <c>above</c>, <c>below</c> or <c>beside</c> it; <c>auto</c>; or <c>none</c>.
    /// </param>
    /// <param name="columns">How many columns it has.</param>
    /// <param name="box">Whether a line runs round it.</param>
    /// <param name="panel">The panel, from 1. If left out, all.</param>
    public FigureStyle WithLegend(string? place = null, int? columns = null, bool? box = null, int? panel = null) =>
        With(Markup.Legend(place, columns, box), panel);

    /// <summary>The style with a text in the frame. It needs a place, or a target, or both.</summary>
    /// <param name="text">Mathematics stands between dollar signs, and two backslashes end a line.</param>
    /// <param name="at">Where it stands. If left out, in a free place near its target.</param>
    /// <param name="to">Where an arrow from it points.</param>
    /// <param name="align">Which part of it lies at its place: <c>left</c>, <c>centre</c> or <c>right</c>.</param>
    /// <param name="colour">Its colour.</param>
    /// <param name="size">The size of its letters, from 3 to 72 points.</param>
    /// <param name="panel">The panel, from 1. If left out, the first.</param>
    public FigureStyle WithNote(string text, FigurePlace? at = null, FigurePlace? to = null, string? align = null,
        string? colour = null, double? size = null, int? panel = null) =>
        With(Markup.Note(text, at, to, align, colour, size), panel ?? 1);

    /// <summary>The style with an arrow, or a straight line.</summary>
    /// <param name="from">Where it begins.</param>
    /// <param name="to">Where it ends.</param>
    /// <param name="heads">1, or 2 for one at each end, or 0 for a line.</param>
    /// <param name="colour">Its colour.</param>
    /// <param name="width">Its width, from 0.05 to 20 points.</param>
    /// <param name="dashes">As for <see cref="WithLines"/>.</param>
    /// <param name="panel">The panel, from 1. If left out, the first.</param>
    public FigureStyle WithArrow(FigurePlace from, FigurePlace to, int heads = 1, string? colour = null, double? width = null,
        string? dashes = null, int? panel = null) => With(Markup.Arrow(from, to, heads, colour, width, dashes), panel ?? 1);

    /// <summary>The style with a shaded range of one axis, or a box if both are given.</summary>
    /// <param name="x">Its extent across.</param>
    /// <param name="y">Its extent upwards.</param>
    /// <param name="text">What is written in it.</param>
    /// <param name="name">What the legend calls it.</param>
    /// <param name="colour">Its colour.</param>
    /// <param name="opacity">From 0.01 to 1: 0.2 if left out.</param>
    /// <param name="panel">The panel, from 1. If left out, the first.</param>
    public FigureStyle WithRange(FigureSpan? x = null, FigureSpan? y = null, string? text = null, string? name = null,
        string? colour = null, double? opacity = null, int? panel = null) =>
        With(Markup.Range(x, y, text, name, colour, opacity), panel ?? 1);

    /// <summary>The style with an inset, which shows a part of the figure enlarged.</summary>
    /// <param name="x">Its limits across.</param>
    /// <param name="y">Its limits upwards. If left out, they fit what it shows.</param>
    /// <param name="place">Such as <c>top-left</c>. If left out, where it covers nothing.</param>
    /// <param name="width">As a share of the frame's, from 0.15 to 0.9. If both are left out, about a half or less.</param>
    /// <param name="height">The same upwards. If only one of the two is given, it holds for both.</param>
    /// <param name="panel">The panel, from 1. If left out, the first.</param>
    public FigureStyle WithInset(FigureSpan? x = null, FigureSpan? y = null, string? place = null, double? width = null,
        double? height = null, int? panel = null) => With(Markup.Inset(x, y, place, width, height), panel ?? 1);

    /// <summary>The style with another font, which comes before that of the figure's options.</summary>
    /// <param name="family">Its family. A file or a folder with only one needs none.</param>
    /// <param name="size">As <see cref="FigureOptions.FontSize"/>.</param>
    /// <param name="path">A TrueType or OpenType file, or a folder of them. If left out, the font is an installed one.</param>
    public FigureStyle WithFont(string? family = null, double? size = null, string? path = null) => With(new PageStyle
    {
        Font = path is not null ? new(SkiaFiles.FamilyIn(path, family), Path.GetFullPath(path))
            : family is not null ? new(family, null)
            : null,
        FontSize = size,
    });

    /// <summary>The style with a printed size or a resolution, which come before those of the figure's options.</summary>
    public FigureStyle WithSize(FigureSize? size = null, int? dpi = null) => With(new PageStyle { Size = size, Dpi = dpi });

    private FigureStyle With(StyleStep step, int? panel) => panel is null or >= 1
        ? Then(new([step with { Panel = panel }], new()))
        : throw new InputException("the panels are numbered from 1.");

    private FigureStyle With(PageStyle page)
    {
        page.Over(new FigureOptions()).Checked();
        return Then(new([], page));
    }
}
