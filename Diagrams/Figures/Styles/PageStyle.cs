namespace ContinuationKit;

/// <summary>A family of fonts, and the user's file or folder that holds it, if it is not an installed one.</summary>
internal sealed record FontChoice(string Family, string? Path, string Origin = "");

/// <summary>What a style sets for a whole figure. What is null is left to the options.</summary>
internal sealed record PageStyle
{
    public FontChoice? Font { get; init; }

    public double? FontSize { get; init; }

    public FigureSize? Size { get; init; }

    public int? Dpi { get; init; }

    public Medium? Medium { get; init; }

    public PageStyle Over(PageStyle earlier) => new()
    {
        Font = Font ?? earlier.Font,
        FontSize = FontSize ?? earlier.FontSize,
        Size = Size ?? earlier.Size,
        Dpi = Dpi ?? earlier.Dpi,
        Medium = Medium ?? earlier.Medium,
    };

    public FigureOptions Over(FigureOptions options) => options with
    {
        Font = Font?.Family ?? options.Font,
        FontPath = Font?.Path,
        FontOrigin = Font?.Origin ?? "",
        FontSize = FontSize ?? options.FontSize,
        Size = Size ?? options.Size,
        Dpi = Dpi ?? options.Dpi,
        Medium = Medium ?? options.Medium,
    };
}
