namespace ContinuationKit;

/// <summary>The sizes, in millimetres, of figures that are given none.</summary>
/// <param name="Narrow">The width of one column of panels.</param>
/// <param name="Wide">The width of several.</param>
/// <param name="Row">The height of a row.</param>
/// <param name="LowRow">Its height where there are more than two rows or columns.</param>
internal sealed record Medium(double Narrow, double Wide, double Row, double LowRow)
{
    public static Medium Journal { get; } =
        new(FigureSize.SingleColumn.Width, FigureSize.DoubleColumn.Width, FigureSize.SingleColumn.Height, 52);

    /// <summary>A slide of 16 by 9 is 339 by 190 mm.</summary>
    public static Medium Slide { get; } = new(210, 330, 135, 105);

    public FigureSize SizeOf(int rows, int columns) =>
        new(columns == 1 ? Narrow : Wide, rows * (columns > 2 || rows > 2 ? LowRow : Row));
}
