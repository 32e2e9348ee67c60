using OxyPlot;

namespace ContinuationKit;

/// <summary>A stroke, or a part of one, as it lies on the page.</summary>
internal sealed record PlacedStroke(Stroke Source, List<ScreenPoint> Points, Pen Pen)
{
    /// <summary>Higher ones are drawn later: solid lines over dashed ones, and overlays over both.</summary>
    public int Layer => Pen == Palette.Guide || Source.IsPale ? 0 : Source.IsOverlay ? 3 : Pen.Dashes is null ? 2 : 1;

    /// <summary>An arrowhead on its straightest early part, where a winding line is not yet crowded.</summary>
    public (ScreenPoint At, Marker Marker) Arrowhead()
    {
        var early = Polyline.Walk(Points, 2).Take(120).ToList();
        ScreenVector Chord(int k) => early[Math.Min(k + 3, early.Count - 1)] - early[Math.Max(k - 3, 0)];
        int i = Enumerable.Range(early.Count / 4, early.Count - early.Count / 4).MaxBy(k => Math.Round(Chord(k).Length));
        double turn = double.RadiansToDegrees(Math.Atan2(Chord(i).X, -Chord(i).Y));
        return (early[i], new(3, turn, 2, Pen.Colour, Pen.Colour) { Slenderness = 1.5 });
    }
}
