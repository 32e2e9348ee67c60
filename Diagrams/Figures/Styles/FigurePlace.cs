using OxyPlot;

namespace ContinuationKit;

/// <summary>A place in a figure: <c>(1.2, 0.5)</c>, or a text such as <c>"H1"</c>, <c>"10%, 90%"</c> or <c>"H1, 0"</c>.</summary>
public sealed class FigurePlace
{
    private readonly Coordinate x, y;

    /// <summary>A place in the units of the axes.</summary>
    public FigurePlace(double x, double y) => (this.x, this.y) = (Coordinate.Of(x), Coordinate.Of(y));

    /// <summary>A special point, or two coordinates. Each is a number, a percentage of the frame, or a point's label.</summary>
    public FigurePlace(string text) => (x, y) = Array.ConvertAll(StyleText.Items(text), Coordinate.Read) switch
    {
        [{ Label: not null } point] => (point, point),
        [var across, var up] => (across, up),
        _ => throw new InputException(
            $"{Characters.Quote(text)} is no place. Give a label such as H1, or two coordinates as in (1.2, 0.5)."),
    };

    /// <summary>The place of two numbers.</summary>
    public static implicit operator FigurePlace((double X, double Y) at) => new(at.X, at.Y);

    /// <summary>The place that a text gives.</summary>
    public static implicit operator FigurePlace(string text) => new(text);

    internal DataPoint? In(StyledPanel panel) =>
        x.In(panel, isAcross: true) is { } across && y.In(panel, isAcross: false) is { } up ? new(across, up) : null;
}
