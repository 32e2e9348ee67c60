namespace ContinuationKit;

/// <summary>Reads a style file. Each line is one call of <see cref="FigureStyle"/>, which checks it.</summary>
internal static class StyleReader
{
    private const int LongestLine = 2000;

    private static readonly string[] Keywords =
        ["use", "font", "size", "line", "point", "region", "ramp", "legend", "note", "arrow", "range", "inset"];

    private static readonly string[] BuiltIn = ["grey", "slides"];

    public static FigureStyle Load(string path)
    {
        if (Named(path) is { } style)
            return style;
        if (!Path.Exists(path))
            throw new InputException($"{path}: there is no such file.{Spelling.Suggest(path, BuiltIn)} "
                + $"The built-in styles are {string.Join(" and ", BuiltIn)}.");
        return Read(TextFile.Read(path), path, Path.GetDirectoryName(path) ?? "");
    }

    /// <param name="text">What it says.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="folder">Where the paths of fonts begin.</param>
    public static FigureStyle Read(TextFile text, string name, string folder)
    {
        var style = new FigureStyle();
        foreach (var (i, line) in text.Lines().Index())
        {
            var statement = new StyleLine(line);
            try
            {
                if (line.Length > LongestLine)
                    throw new InputException($"a line may have up to {LongestLine} characters.");
                statement.Read();
                if (statement.Keyword.Length == 0)
                    continue;
                var call = Call(statement, folder);
                statement.RequireAllUsed();
                style = style.Then(From(call(new()), $"{name}:{i + 1}: "));
            }
            catch (InputException fault)
            {
                throw new InputException(new SourcePlace(name, i + 1, statement.Column), fault.Message);
            }
        }
        return style;
    }

    private static FigureStyle? Named(string name) =>
        name switch { "grey" or "gray" => FigureStyle.Grey, "slides" => FigureStyle.Slides, _ => null };

    private static FigureStyle From(FigureStyle style, string origin) => new(
        [.. style.Steps.Select(step => step with { Origin = origin })],
        style.Page with { Font = style.Page.Font is { } font ? font with { Origin = origin } : null });

    // The call is made once the keys are known to be right: a misspelt one explains more than the lack of the true one.
    private static Func<FigureStyle, FigureStyle> Call(StyleLine line, string folder)
    {
        string word = line.Keyword.ToLowerInvariant();
        string keyword = Array.Find(Keywords, known => word == known || word == known + "s")
            ?? throw InputException.Unknown("keyword", line.Keyword, Keywords, $"Give one of {string.Join(", ", Keywords)}.");
        if (keyword is "line" or "point" or "region" && !line.HasSettings)
            throw new InputException($"say what is to change, as in '{keyword} all: colour=blue'.");
        return keyword switch
        {
            "use" => _ => Named(line.Text ?? "")
                ?? throw InputException.Unknown("style", line.Text ?? "", BuiltIn, $"Give {string.Join(" or ", BuiltIn)}."),
            "font" => Font(line, folder),
            "size" => Size(line),
            "line" => Lines(line),
            "point" => Points(line),
            "region" => Regions(line),
            "ramp" => Ramp(line),
            "legend" => Legend(line),
            "note" => Note(line),
            "arrow" => Arrow(line),
            "range" => Range(line),
            _ => Inset(line),
        };
    }

    private static Func<FigureStyle, FigureStyle> Font(StyleLine line, string folder)
    {
        var (size, path) = (line.Number("size"), line.Word("path"));
        if (path is ['~', '/' or '\\', .. var rest])
            path = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), rest);
        return style => line.Text is null && !line.HasSettings
            ? throw new InputException("name a font, or give its path or size.")
            : style.WithFont(line.Text, size, path is null ? null : Path.Combine(folder, path));
    }

    private static Func<FigureStyle, FigureStyle> Size(StyleLine line)
    {
        int? dpi = line.Integer("dpi");
        var size = line.Text?.Split('x', 'X', '×') switch
        {
            null when line.HasSettings => null,
            ["single"] => FigureSize.SingleColumn,
            ["double"] => FigureSize.DoubleColumn,
            [var first, var second] when (StyleText.Number(first), StyleText.Number(second)) is ({ } width, { } height) =>
                new(width, height),
            _ => throw new InputException("give the size as single, double, or millimetres as in 120x80."),
        };
        return style => style.WithSize(size, dpi);
    }

    private static Func<FigureStyle, FigureStyle> Lines(StyleLine line)
    {
        var (colour, width, scale) = (line.Word("colour"), line.Number("width"), line.Number("scale"));
        var (dashes, name, show, panel) = (line.Word("dashes"), line.Word("name"), line.Flag("show"), line.Integer("panel"));
        return style => style.WithLines(line.Subject, colour, width, scale, dashes, name, show, panel);
    }

    private static Func<FigureStyle, FigureStyle> Points(StyleLine line)
    {
        var (colour, edge, shape) = (line.Word("colour"), line.Word("edge"), line.Word("shape"));
        var (size, scale) = (line.Number("size"), line.Number("scale"));
        var (label, text, digits, side) = (line.Flag("label"), line.Word("text"), line.Integer("digits"), line.Word("side"));
        var (name, show, panel) = (line.Word("name"), line.Flag("show"), line.Integer("panel"));
        return style =>
            style.WithPoints(line.Subject, colour, edge, shape, size, scale, label, text, digits, side, name, show, panel);
    }

    private static Func<FigureStyle, FigureStyle> Regions(StyleLine line)
    {
        var (colour, name, show, panel) = (line.Word("colour"), line.Word("name"), line.Flag("show"), line.Integer("panel"));
        return style => style.WithRegions(line.Subject, colour, name, show ?? true, panel);
    }

    private static Func<FigureStyle, FigureStyle> Ramp(StyleLine line)
    {
        int? panel = line.Integer("panel");
        return style => style.WithRamp(line.Subject, panel);
    }

    private static Func<FigureStyle, FigureStyle> Legend(StyleLine line)
    {
        var (columns, box, panel) = (line.Integer("columns"), line.Flag("box"), line.Integer("panel"));
        return style => line.Text is null && !line.HasSettings
            ? throw new InputException("say where the legend goes, as in 'legend top-left'.")
            : style.WithLegend(line.Text, columns, box, panel);
    }

    private static Func<FigureStyle, FigureStyle> Note(StyleLine line)
    {
        var (at, to, align) = (Place(line, "at"), Place(line, "to"), line.Word("align"));
        var (colour, size, panel) = (line.Word("colour"), line.Number("size"), line.Integer("panel"));
        return style => style.WithNote(line.Text ?? "", at, to, align, colour, size, panel);
    }

    private static Func<FigureStyle, FigureStyle> Arrow(StyleLine line)
    {
        var (from, to, heads, colour) = (Place(line, "from"), Place(line, "to"), line.Integer("heads"), line.Word("colour"));
        var (width, dashes, panel) = (line.Number("width"), line.Word("dashes"), line.Integer("panel"));
        return style => line.Text is not null ? throw new InputException("an arrow has no text. Write a note, with at and to.")
            : from is null || to is null ? throw new InputException("an arrow needs both its ends, as in from=(1, 2), to=H1.")
            : style.WithArrow(from, to, heads ?? 1, colour, width, dashes, panel);
    }

    private static Func<FigureStyle, FigureStyle> Range(StyleLine line)
    {
        var (x, y, name) = (Span(line, "x"), Span(line, "y"), line.Word("name"));
        var (colour, opacity, panel) = (line.Word("colour"), line.Share("opacity"), line.Integer("panel"));
        return style => style.WithRange(x, y, line.Text, name, colour, opacity, panel);
    }

    private static Func<FigureStyle, FigureStyle> Inset(StyleLine line)
    {
        var (x, y) = (Span(line, "x"), Span(line, "y"));
        var (width, height, panel) = (line.Share("width"), line.Share("height"), line.Integer("panel"));
        return style => style.WithInset(x, y, line.Text, width, height, panel);
    }

    private static FigurePlace? Place(StyleLine line, string key) => line.Get(key, text => new FigurePlace(text));

    private static FigureSpan? Span(StyleLine line, string key) => line.Get(key, text => new FigureSpan(text));
}
