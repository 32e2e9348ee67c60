using System.Text;
using OxyPlot;

namespace ContinuationKit;

/// <summary>
/// A figure of one or more panels, ready for a journal. A result's <c>Plot</c> makes one, and <see cref="Save"/> writes it.
/// Immutable: each change gives a new one.
/// </summary>
public sealed class Figure
{
    private const int MostPanels = 26;

    private readonly PanelContent[] panels;
    private readonly int columns;
    private readonly FigureStyle? style;

    /// <summary>An empty frame, for curves and points of your own.</summary>
    public Figure(FigureOptions? options = null) : this(new Scene(new(""), new("")), options) { }

    internal Figure(Scene scene, FigureOptions? options) : this([new(scene, options ??= new())], 1, options, null) { }

    private Figure(PanelContent[] panels, int columns, FigureOptions options, FigureStyle? style) =>
        (this.panels, this.columns, Options, this.style) = (panels, columns, options.Checked(), style);

    /// <summary>How it looks.</summary>
    public FigureOptions Options { get; }

    /// <summary>Its printed size in millimetres: that of its style or its options, or else the one chosen for it.</summary>
    public FigureSize Size => Layout().Size;

    /// <summary>What its style asks for and does not get, such as a note at a point that it lacks.</summary>
    public IReadOnlyList<string> Warnings
    {
        get
        {
            if (NewStyling() is not { } styling)
                return [];
            var page = Layout(styling);
            return [.. styling.Warnings.Concat(page.Warnings).Distinct()];
        }
    }

    /// <summary>
    /// The OxyPlot model of its first panel, made anew at each call. To change what is saved, use <see cref="Adjust"/>.
    /// </summary>
    public PlotModel PlotModel => PanelModel.Of(Layout().Panels[0]);

    /// <summary>The OxyPlot model of each panel.</summary>
    public IReadOnlyList<PlotModel> PlotModels => [.. Layout().Panels.Select(PanelModel.Of)];

    /// <summary>What each panel shows.</summary>
    internal Scene[] Scenes => Array.ConvertAll(panels, panel => panel.Scene);

    /// <summary>
    /// Several figures in one, lettered (a), (b), … by rows. Two or four stand in two columns, any others in three.
    /// </summary>
    /// <exception cref="InputException">There are no panels, or more than 26.</exception>
    public static Figure Panels(params IEnumerable<Figure> figures)
    {
        Figure[] all = [.. figures];
        return Panels(all.Sum(figure => figure.panels.Length) is 2 or 4 ? 2 : 3, all);
    }

    /// <summary>
    /// Several figures in one, in a given number of columns. The font and the resolution are those of the first.
    /// </summary>
    /// <exception cref="InputException">There are no panels or more than 26, or there is no column.</exception>
    public static Figure Panels(int columns, params IEnumerable<Figure> figures)
    {
        Figure[] all = [.. figures];
        PanelContent[] panels = [.. all.SelectMany(figure => figure.panels)];
        if (panels.Length is 0 or > MostPanels || columns < 1)
            throw new InputException(
                $"a figure cannot have {panels.Length} panels in {columns} columns. Give 1 to {MostPanels}, in at least one.");
        var first = all[0].Options;
        StyleStep Scoped(StyleStep step, int i)
        {
            var (start, count) = step.Scope ?? (0, all[i].panels.Length);
            return step with { Scope = (start + all[..i].Sum(figure => figure.panels.Length), count) };
        }

        return panels.Length == 1
            ? all[0]
            : new(panels, Math.Min(columns, panels.Length),
                new() { FontSize = first.FontSize, Font = first.Font, Dpi = first.Dpi }, Joined(all, Scoped, keepsSize: false));
    }

    /// <summary>
    /// Several figures in one frame, each in a colour and under its own name. Styles and markers stay. The regions of charts and
    /// the labels of points are left out. The options are those of the first.
    /// </summary>
    /// <exception cref="InputException">
    /// There are no figures or more than 26, or one has several panels or a colour bar.
    /// </exception>
    public static Figure Overlay(params IEnumerable<(string Name, Figure Figure)> figures)
    {
        (string Name, Figure Figure)[] all = [.. figures];
        if (all.Length is 0 or > MostPanels)
            throw new InputException($"{all.Length} figures cannot share a frame. Give 1 to {MostPanels}.");
        var layers = Array.ConvertAll(all, each => (Notation.Parse(each.Name), each.Figure.Single().Scene));
        if (Array.Exists(layers, layer => layer.Scene.ColourBar is not null))
            throw new InputException("a figure with a colour bar cannot share its frame. Put the figures side by side.");
        var scene = Superposition.Of(layers) with { HasEqualScales = layers[0].Scene.HasEqualScales };
        return new([all[0].Figure.panels[0] with { Scene = scene }], 1, all[0].Figure.Options,
            Joined([.. all.Select(each => each.Figure)], (step, i) => step with { Run = i + 1 }, keepsSize: true));
    }

    /// <summary>Whether a path ends in .svg, .pdf, .png or .tex.</summary>
    public static bool IsFigurePath(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".SVG" or ".PDF" or ".PNG" or ".TEX";

    /// <summary>
    /// The same figure with these options in place of its own. Among several panels, each keeps what these leave at the default.
    /// </summary>
    /// <exception cref="InputException">An option is outside its limits, or a formula in a title cannot be set.</exception>
    public Figure With(FigureOptions options) =>
        new(panels.Length == 1 ? [panels[0] with { Options = options }] : panels, columns, options, style);

    /// <summary>The figure in a style, after any that it has already.</summary>
    public Figure WithStyle(FigureStyle style) => new(panels, columns, Options, this.style?.Then(style) ?? style);

    /// <summary>The figure with straight lines through these points laid over it.</summary>
    /// <param name="points">The points, in order. One that is NaN breaks the line.</param>
    /// <param name="name">Its name in the legend. What stands between dollar signs is mathematics.</param>
    /// <exception cref="InputException">The figure has several panels.</exception>
    public Figure WithCurve(IEnumerable<(double X, double Y)> points, string? name = null) =>
        WithStroke(_ => [.. points.Select(point => new DataPoint(point.X, point.Y))], NameOf(name), setsLimits: true);

    /// <summary>
    /// The figure with the graph of a function laid over it, from one side to the other. The limits do not widen for it.
    /// </summary>
    /// <param name="function">The function. It may be NaN where it has no value.</param>
    /// <param name="name">Its name in the legend.</param>
    /// <exception cref="InputException">The figure has several panels.</exception>
    public Figure WithCurve(Func<double, double> function, string? name = null)
    {
        const int Steps = 1000;
        var scale = Single().Scales().X;
        var xs = Enumerable.Range(0, Steps + 1).Select(i => scale.Value((double)i / Steps));
        bool isAlone = Single().Scene is { Strokes: [], Dots: [] };
        return WithStroke(_ => [.. xs.Select(x => new DataPoint(x, function(x)))], NameOf(name), setsLimits: isAlone);
    }

    /// <summary>A diagram or a chart with a series of Theorem A laid over it. The limits do not widen for it.</summary>
    /// <param name="series">The series.</param>
    /// <param name="until">The largest ε. If left out, twice the series' reach, so that it is seen to leave the branch.</param>
    /// <param name="name">Its name in the legend. If left out, its order.</param>
    /// <exception cref="InputException">
    /// The figure is no single diagram or chart of the model, or the largest ε is not positive.
    /// </exception>
    public Figure WithSeries(OrbitSeries series, double? until = null, string? name = null)
    {
        if (until is not (null or > 0 and < double.PositiveInfinity))
            throw new InputException($"a series cannot be drawn up to ε = {until.Value.Show()}. Give a positive number.");
        return WithStroke(scene => SeriesScene.Curve(scene, series, until ?? 2 * series.Reach),
            NameOf(name ?? $"series of order {series.Order}"), setsLimits: Single().Scene.Strokes is []);
    }

    /// <summary>The figure with these points marked on it, such as a paper's values or measurements.</summary>
    /// <param name="points">The points.</param>
    /// <param name="name">Their name in the legend.</param>
    /// <exception cref="InputException">The figure has several panels.</exception>
    public Figure WithPoints(IEnumerable<(double X, double Y)> points, string? name = null) =>
        Overlaid(DataScene.Over(Single().Scene, points.Select(at => new Observation(at.X, at.Y)), NameOf(name)));

    /// <summary>The figure with measured points and their error bars laid over it. The limits widen for them.</summary>
    /// <param name="data">The points: your own, or those of <see cref="Observations.Load"/>.</param>
    /// <param name="name">Their name in the legend.</param>
    /// <exception cref="InputException">The figure has several panels.</exception>
    public Figure WithData(IEnumerable<Observation> data, string? name = null) =>
        Overlaid(DataScene.Widened(DataScene.Over(Single().Scene, data, NameOf(name))));

    /// <summary>
    /// The figure with a change that is made to the OxyPlot model of each panel, after the layout and before it is drawn. Such a
    /// figure cannot be saved as TeX.
    /// </summary>
    public Figure Adjust(Action<PlotModel> change) =>
        new(Array.ConvertAll(panels, panel => panel with { Adjust = panel.Adjust + change }), columns, Options, style);

    /// <summary>The figure as the text of an SVG file. This needs no installed font.</summary>
    public string ToSvg() => SvgCanvas.Write(Layout());

    /// <summary>
    /// Writes the figure as SVG, PDF, PNG or TeX, by the path's extension. The file is written whole or not at all. The heat maps
    /// of NAME.tex are written beside it, as NAME-image1.png and so on.
    /// </summary>
    /// <exception cref="InputException">The extension is another one, or the file cannot be written.</exception>
    /// <exception cref="ComputationException">This machine lacks a font or the native library that PDF and PNG need.</exception>
    public void Save(string path)
    {
        byte[] bytes = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".SVG" => Encoding.UTF8.GetBytes(ToSvg()),
            ".PDF" => SkiaFiles.Pdf(Layout()),
            ".PNG" => SkiaFiles.Png(Layout()),
            ".TEX" => TexWithImages(path),
            _ => throw Misnamed(path),
        };
        AtomicFile.Write(path, stream => stream.Write(bytes));
    }

    /// <summary>
    /// Throws what <see cref="Save"/> would for the size, the font or the resolution, but writes nothing. Call it on an empty
    /// figure to try the options before a long computation.
    /// </summary>
    public void Rehearse(string path)
    {
        var page = Layout();
        string extension = IsFigurePath(path) ? Path.GetExtension(path).ToUpperInvariant() : throw Misnamed(path);
        if (extension == ".TEX")
            _ = new TexFigure(page, "");
        else if (extension != ".SVG")
            SkiaFiles.Rehearse(page, isPng: extension == ".PNG");
    }

    internal PageLayout Layout() => Layout(NewStyling());

    /// <summary>The figure with a curve laid over it, whose points may depend on what the axes measure.</summary>
    internal Figure WithStroke(Func<Scene, DataPoint[]> points, Lettering? name, bool setsLimits)
    {
        var panel = Single();
        int earlier = panel.Scene.Strokes.Count(stroke => stroke.IsOverlay);

        // A colour that the branches have already, as paths of fixed period do, is passed over.
        bool isTaken = panel.Scene.Strokes.Any(line => !line.IsOverlay && line.Pen.Colour == Palette.OverlaidCurve(0).Colour);
        var pen = earlier == panel.Scene.Strokes.Count
            ? Palette.Nth(earlier)
            : Palette.OverlaidCurve(earlier + (isTaken ? 1 : 0));
        var stroke = new Stroke(points(panel.Scene), pen, name)
        {
            SetsLimits = setsLimits,
            IsOverlay = true,
            Subject = new("overlay"),
        };
        return Overlaid(panel.Scene with { Strokes = [.. panel.Scene.Strokes, stroke] });
    }

    private static InputException Misnamed(string path) =>
        new($"{path}: the name of a figure must end in .svg, .pdf, .png or .tex.");

    private static Lettering? NameOf(string? name) => name is null ? null : Notation.Parse(name);

    // Each figure's style stays with its own part of the whole. The font is that of the first.
    private static FigureStyle? Joined(Figure[] figures, Func<StyleStep, int, StyleStep> confine, bool keepsSize)
    {
        if (Array.TrueForAll(figures, figure => figure.style is null))
            return null;
        var page = figures[0].style?.Page ?? new();
        return new([.. figures.SelectMany((figure, i) => figure.style?.Steps.Select(step => confine(step, i)) ?? [])],
            keepsSize ? page : page with { Size = null });
    }

    // The images come first, so that no code names one that is missing.
    private byte[] TexWithImages(string path)
    {
        var tex = new TexFigure(Layout(), Path.GetFileNameWithoutExtension(path));
        foreach (var (name, png) in tex.Images)
            AtomicFile.Write(Path.Combine(Path.GetDirectoryName(path) ?? "", name), stream => stream.Write(png));
        return Encoding.UTF8.GetBytes(tex.Code);
    }

    private Styling? NewStyling() => style is null ? null : new(style, panels.Length, style.Page.FontSize ?? Options.FontSize);

    private PageLayout Layout(Styling? styling) => new(
        [
            .. panels.Select((panel, i) => panel with
            {
                Options = panel.Options.Under(Options),
                Style = styling is null ? null : content => styling.Apply(content, i),
            }),
        ],
        columns, style?.Page.Over(Options) ?? Options);

    private Figure Overlaid(Scene scene) => new([panels[0] with { Scene = scene }], 1, Options, style);

    private PanelContent Single() => panels is [var only]
        ? only
        : throw new InputException(
            "this figure has several panels. Lay curves and points over each figure before they are put together.");
}
