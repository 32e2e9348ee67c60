namespace ContinuationKit;

/// <summary>The printed size of a figure, in millimetres.</summary>
/// <param name="Width">Its width.</param>
/// <param name="Height">Its height.</param>
public sealed record FigureSize(double Width, double Height)
{
    /// <summary>One column of a journal: 85 by 64 mm.</summary>
    public static FigureSize SingleColumn { get; } = new(85, 64);

    /// <summary>The width of a page: 175 by 105 mm.</summary>
    public static FigureSize DoubleColumn { get; } = new(175, 105);
}
