namespace ContinuationKit;

/// <summary>The figure that the flags ask for.</summary>
internal sealed class Drawing(Arguments arguments, Terminal terminal)
{
    private readonly List<Panel> panels = Panels(arguments);

    // An empty figure checks the options, before any time is spent.
    private readonly FigureOptions options = new Figure(Options(arguments)).Options;

    private readonly FigureStyle? style = Style(arguments);

    private readonly DataLayers data = new(arguments, terminal);

    public Figure Of(object result) => Warned(Compose((panel, each) => panel.Draw(result, each)));

    /// <summary>The results together in each panel.</summary>
    public Figure Of(List<(string Name, object Result)> results) => Warned(Compose((panel, each) =>
        Figure.Overlay(results.Select(run => (run.Name, Blamed(run.Name, () => panel.Draw(run.Result, each)))))));

    /// <summary>Draws the panels empty, which meets each fault that does not depend on the numbers.</summary>
    public void Rehearse(Prospect prospect, IEnumerable<string> paths)
    {
        var figure = Compose((panel, each) => panel.Sketch(prospect, each));
        foreach (string path in paths)
            figure.Rehearse(path);
    }

    private static List<Panel> Panels(Arguments arguments)
    {
        var axes = new Axes(arguments[Flag.X], arguments[Flag.Y]);
        return [.. arguments.All(Flag.Plot).DefaultIfEmpty(new(Flag.Plot, "")).Select(value => new Panel(value, axes))];
    }

    private static Figure Blamed(string name, Func<Figure> draw)
    {
        try
        {
            return draw();
        }
        catch (InputException fault)
        {
            throw new InputException($"{name}: {fault.Message}", fault);
        }
    }

    // The data belong to the first panel.
    private Figure Compose(Func<Panel, FigureOptions, Figure> draw)
    {
        var each = panels.Count == 1 ? options : options with { Title = null, Size = null };
        var figures = panels.ConvertAll(panel => draw(panel, each));
        terminal.Warn(panels.SelectMany(panel => panel.Warnings), "in the figure, ");
        if (arguments[Flag.X] is { } x && !panels.Exists(panel => panel.IsAlongBranches))
            throw x.Fault("no panel runs along branches. For an orbit or a simulation, give --plot phase:X,Y.");
        if (arguments[Flag.Y] is { } y && !panels.Exists(panel => panel is { IsAlongBranches: true, HasNames: false }))
            throw y.Fault("no panel along branches is left for it. Name the quantity with --plot.");
        if (arguments.Has(Flag.Data))
            figures[0] = data.Over(figures[0]);
        var whole = figures is [var only] ? only : Figure.Panels(figures).With(options with { X = new(), Y = new() });
        return style is null ? whole : whole.WithStyle(style);
    }

    private Figure Warned(Figure figure)
    {
        terminal.Warn(figure.Warnings);
        return figure;
    }

    // The flags come after the files, and so win.
    private static FigureStyle? Style(Arguments arguments)
    {
        var (files, font) = (arguments.Texts(Flag.Style), arguments[Flag.Font]);
        bool isPath = font is not null && (font.Text.AsSpan().ContainsAny('/', Path.DirectorySeparatorChar)
            || Path.GetExtension(font.Text).ToUpperInvariant() is ".TTF" or ".OTF" or ".TTC");
        if (files.Count == 0 && !isPath)
            return null;
        OutputFile.RequireNoInput(arguments.Texts(Flag.Out), files);
        var options = Options(arguments);
        return files.Select(FigureStyle.Load).Aggregate(new FigureStyle(), (earlier, later) => earlier.Then(later))
            .WithFont(isPath ? null : options.Font, arguments[Flag.FontSize]?.Number(), isPath ? options.Font : null)
            .WithSize(options.Size, arguments.Has(Flag.Dpi) ? options.Dpi : null);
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
