namespace ContinuationKit;

/// <summary>The figure that the flags ask for.</summary>
internal sealed class Drawing(Arguments arguments)
{
    private readonly List<Panel> panels = arguments.All(Flag.Plot).ConvertAll(value => new Panel(value));

    // An empty figure checks the options, before any time is spent.
    private readonly FigureOptions options = new Figure(Options(arguments)).Options;

    public Figure Of(object result) => Compose((panel, each) => panel.Draw(result, each));

    /// <summary>Draws the panels empty, which meets each fault that does not depend on the numbers.</summary>
    public void Rehearse(Prospect prospect, IEnumerable<string> paths)
    {
        var figure = Compose((panel, each) => panel.Sketch(prospect, each));
        foreach (string path in paths)
            figure.Rehearse(path);
    }

    private Figure Compose(Func<Panel, FigureOptions, Figure> draw)
    {
        if (panels.Count <= 1)
            return draw(panels.Count == 0 ? new(new(Flag.Plot, "")) : panels[0], options);
        var each = options with { Title = null, Size = null };
        return Figure.Panels(panels.Select(panel => draw(panel, each))).With(options with { X = new(), Y = new() });
    }

    private static FigureOptions Options(Arguments arguments)
    {
        AxisOptions Axis(Flag label, Flag range, Flag log)
        {
            var (low, high) = arguments[range]?.Limits() ?? default;
            return new() { Title = arguments[label]?.Text, Min = low, Max = high, Log = arguments.Has(log) };
        }

        var usual = new FigureOptions();
        return new()
        {
            Size = arguments[Flag.Size] is { } size ? Size(size) : null,
            FontSize = arguments[Flag.FontSize]?.Number() ?? usual.FontSize,
            Font = arguments[Flag.Font]?.Text,
            Dpi = arguments[Flag.Dpi]?.Integer(least: 1) ?? usual.Dpi,
            Title = arguments[Flag.Title]?.Text,
            X = Axis(Flag.XLabel, Flag.XRange, Flag.LogX),
            Y = Axis(Flag.YLabel, Flag.YRange, Flag.LogY),
            Legend = !arguments.Has(Flag.NoLegend),
            Labels = !arguments.Has(Flag.NoLabels),
        };
    }

    private static FigureSize Size(FlagValue value) => value.Text.Split('x', 'X', '×') switch
    {
        ["single"] => FigureSize.SingleColumn,
        ["double"] => FigureSize.DoubleColumn,
        [var width, var height] => new(value.Number(width), value.Number(height)),
        _ => throw value.Fault("give single, double, or millimetres as in 120x80."),
    };
}
