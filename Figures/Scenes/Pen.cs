using OxyPlot;

namespace ContinuationKit;

/// <summary>How a line is drawn. The width and the lengths of dashes and gaps are in points.</summary>
internal sealed record Pen(OxyColor Colour, double Width, double[]? Dashes = null)
{
    public bool Equals(Pen? other) =>
        other is not null && Colour == other.Colour && Width == other.Width && Dashes.AsSpan().SequenceEqual(other.Dashes);

    public override int GetHashCode() => HashCode.Combine(Colour, Width);
}
