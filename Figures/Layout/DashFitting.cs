namespace ContinuationKit;

/// <summary>Keeps dashed lines looking dashed.</summary>
internal static class DashFitting
{
    // Lines this close are one line to the eye.
    private const double Touching = 0.7;

    /// <summary>
    /// The pen with its pattern stretched a little, so that a line of this length begins and ends with the first dash.
    /// </summary>
    public static Pen Fit(Pen pen, double length)
    {
        if (pen.Dashes is not { } dashes)
            return pen;
        double periods = Math.Max(Math.Round((length - dashes[0]) / dashes.Sum()), 1);
        double stretch = Math.Max(length / (periods * dashes.Sum() + dashes[0]), 0.4);
        return pen with { Dashes = Array.ConvertAll(dashes, dash => dash * stretch) };
    }

    /// <summary>
    /// Fits every pattern, and drops a dashed line that runs along a longer one of its kind, as mirror images do in many views:
    /// the dashes of one would fill the gaps of the other.
    /// </summary>
    public static List<PlacedStroke> Fit(List<PlacedStroke> strokes)
    {
        var kept = new List<PlacedStroke>();
        var dashed = strokes.Where(stroke => stroke.Pen.Dashes is not null);
        foreach (var stroke in dashed.OrderByDescending(stroke => Polyline.Length(stroke.Points)))
        {
            var alike = kept.FindAll(other => other.Pen == stroke.Pen);
            if (!Polyline.Walk(stroke.Points, 4)
                .All(point => alike.Exists(other => Polyline.Distance(point, other.Points) < Touching)))
                kept.Add(stroke);
        }
        return
        [
            .. strokes.Where(stroke => stroke.Pen.Dashes is null || kept.Contains(stroke))
                .Select(stroke => stroke with { Pen = Fit(stroke.Pen, Polyline.Length(stroke.Points)) }),
        ];
    }
}
