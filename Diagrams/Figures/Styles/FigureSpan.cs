namespace ContinuationKit;

/// <summary>A part of an axis: <c>(1.2, 1.5)</c>, or a text such as <c>"F1:H1"</c> or <c>"1.2:"</c>.</summary>
public sealed class FigureSpan
{
    private readonly Coordinate? low, high;

    /// <summary>The part between two values.</summary>
    public FigureSpan(double low, double high) : this((Coordinate.Of(low), Coordinate.Of(high))) { }

    /// <summary>Two coordinates, as of a <see cref="FigurePlace"/>, round a colon. One may be left out.</summary>
    public FigureSpan(string text) : this(Ends(text)) { }

    private FigureSpan((Coordinate? Low, Coordinate? High) ends)
    {
        (low, high) = ends;
        if (low is { Label: null } && high is { Label: null } && low.IsShare == high.IsShare && low.Value >= high.Value)
            throw new InputException("the first end of a range must be less than the second.");
    }

    /// <summary>The part between two numbers.</summary>
    public static implicit operator FigureSpan((double Low, double High) ends) => new(ends.Low, ends.High);

    /// <summary>The part that a text gives.</summary>
    public static implicit operator FigureSpan(string text) => new(text);

    /// <summary>Whether an end is that of a special point.</summary>
    internal bool HasLabel => (low?.Label ?? high?.Label) is not null;

    /// <summary>Its values, infinite at an open end. Null, with a warning, if the panel lacks one of its points.</summary>
    internal Extent? In(StyledPanel panel, bool isAcross) =>
        (low is null ? double.NegativeInfinity : low.In(panel, isAcross)) is { } first
        && (high is null ? double.PositiveInfinity : high.In(panel, isAcross)) is { } second
            ? new(Math.Min(first, second), Math.Max(first, second))
            : null;

    private static (Coordinate?, Coordinate?) Ends(string text)
    {
        static Coordinate? End(string end) => string.IsNullOrWhiteSpace(end) ? null : Coordinate.Read(end);
        return text.Split(':') is [var first, var second] && (End(first), End(second)) is not (null, null) and var ends
            ? ends
            : throw new InputException($"{Characters.Quote(text)} is no range. Write it as 1.2:1.5, F1:H1 or 1.2:.");
    }
}
