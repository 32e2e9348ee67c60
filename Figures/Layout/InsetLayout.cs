using OxyPlot;

namespace ContinuationKit;

/// <summary>An inset as it lies on the page.</summary>
/// <param name="Panel">A panel of its own. Its cell is white, and hides what lies under it.</param>
/// <param name="Window">The box round what it shows, in the large frame.</param>
/// <param name="Links">Lines from corners of the window to those of its frame, unless those are far.</param>
internal sealed record PlacedInset(PanelLayout Panel, OxyRect Window, IReadOnlyList<ScreenPoint[]> Links)
{
    public static Pen Outline { get; } = new(OxyColor.FromRgb(90, 90, 90), 0.35);
}

/// <summary>Gives an inset the largest place that covers nothing, and ties it to the part that it shows.</summary>
internal static class InsetLayout
{
    private const double TextSize = 6.5, Margin = 3, LeastWindow = 5;

    private const int Steps = 12;

    // As a share of the frame's width. Longer lines to the window would be read as curves, and the numbers tie the two anyway.
    private const double LongestLink = 0.55;

    // As shares of the frame, from the most wanted.
    private static readonly OxySize[] Sizes =
        [new(0.5, 0.5), new(0.45, 0.45), new(0.55, 0.36), new(0.36, 0.55), new(0.4, 0.4), new(0.48, 0.3), new(0.35, 0.35)];

    /// <summary>The box in a panel round the part that an inset shows. Null if the panel shows none of it.</summary>
    public static OxyRect? Window(Inset inset, PanelLayout panel)
    {
        var (x, y) = Content(inset, panel.Plan.Panel).Scales();
        var (box, frame) = (new OxyRect(panel.Place(new(x.Low, y.Low)), panel.Place(new(x.High, y.High))), panel.Frame);
        if (!(box.Left < frame.Right && box.Right > frame.Left && box.Top < frame.Bottom && box.Bottom > frame.Top))
            return null;
        return box.Inflate(Math.Max(LeastWindow - box.Width, 0) / 2, Math.Max(LeastWindow - box.Height, 0) / 2).Intersect(frame);
    }

    /// <summary>Places it and inks it. Null if the frame is too small to hold it.</summary>
    public static PlacedInset? Place(Inset inset, OxyRect window, PanelLayout panel, Occupancy ink, List<string> warnings)
    {
        var room = panel.Frame.Inflate(-Margin, -Margin);
        var anchors = inset.Place is { } given ? [given] : Enumerable.Range(0, (Steps + 1) * (Steps + 1))
            .Select(k => new Anchor((double)(k % (Steps + 1)) / Steps, (double)(k / (Steps + 1)) / Steps))
            .OrderBy(at => Math.Min(at.Across, 1 - at.Across) + Math.Min(at.Down, 1 - at.Down))
            .ThenBy(at => at.Box(room, 0, 0).Center.DistanceTo(window.Center)).ToList();
        var cells = (inset.Size is { } chosen ? [chosen] : Sizes)
            .SelectMany(size => anchors.Select(anchor => anchor.Box(room, size.Width * room.Width, size.Height * room.Height)));
        var cell = cells.FirstOrDefault(box => !ink.HasInk(box.Inflate(1, 1))) is { Width: > 0 } free
            ? free
            : cells.MinBy(box => ink.Area(box));

        var plan = new PanelPlan(Content(inset, panel.Plan.Panel), new(cell.Width, cell.Height), "", [], TextSize);
        var margins = plan.Margins;
        if (!PanelLayout.HasRoom(cell, margins))
        {
            warnings.Add($"{inset.Origin}the inset has no room for its numbers, and is left out. Make it or the figure larger.");
            return null;
        }
        if (ink.HasInk(cell))
            warnings.Add($"{inset.Origin}the inset hides a part of the figure. Move or shrink it, or widen the limits.");
        var small = new PanelLayout(plan, cell, cell.Deflate(margins));
        var links = Links(window, small);
        if (links.Exists(link => Polyline.Length(link) > LongestLink * panel.Frame.Width))
            links.Clear();
        ink.Add(cell);
        links.ForEach(ink.Add);
        return new(small, window, links);
    }

    private static PanelContent Content(Inset inset, PanelContent panel) => new(
        panel.Scene with
        {
            X = panel.Scene.X with { Title = "" },
            Y = panel.Scene.Y with { Title = "" },
            Title = "",
            Notes = [],
            Arrows = [],
            Insets = [],
            Bands = [.. panel.Scene.Bands.Select(band => band with { Text = "" })],
        },
        new() { X = inset.X, Y = inset.Y, Legend = false, Labels = panel.Options.Labels });

    // The two sides of the convex hull of both boxes that join like corners. One that would strike out a number of the inset
    // goes to another of its corners.
    private static List<ScreenPoint[]> Links(OxyRect window, PanelLayout inset)
    {
        var frame = inset.Frame;
        static ScreenPoint[] Corners(OxyRect box) => [box.TopLeft, box.TopRight, box.BottomRight, box.BottomLeft];
        ScreenPoint[] all = [.. Corners(window), .. Corners(frame)];
        bool IsOnHull(ScreenPoint[] link)
        {
            var along = link[1] - link[0];
            var sides = all.Select(at => along.X * (at.Y - link[0].Y) - along.Y * (at.X - link[0].X)).ToList();
            return sides.Min() > -1e-6 || sides.Max() < 1e-6;
        }

        OxyRect[] obstacles = [frame.Inflate(-0.5, -0.5), .. Numbers(inset)];
        ScreenPoint[]? Clear(ScreenPoint[] link) => Corners(frame).OrderBy(link[1].DistanceTo).Select(to => new[] { link[0], to })
            .FirstOrDefault(line => Array.TrueForAll(obstacles, box => Polyline.Clip(line, box).Count == 0));
        return [.. Corners(window).Zip(Corners(frame), (from, to) => new[] { from, to }).Where(IsOnHull)
            .OrderBy(Polyline.Length).Take(2).Select(Clear).OfType<ScreenPoint[]>().DistinctBy(link => link[1])];
    }

    private static IEnumerable<OxyRect> Numbers(PanelLayout inset)
    {
        const double Gap = Typography.TickRoom * TextSize / Typography.Size, Height = Lettering.CapHeight * TextSize;
        var (x, y, frame) = (inset.Plan.X, inset.Plan.Y, inset.Frame);
        foreach (var (value, label) in x.Ticks.Major)
            yield return new(frame.Left + x.Scale.Share(value) * frame.Width - label.Width(TextSize) / 2, frame.Bottom + Gap,
                label.Width(TextSize), Height);
        foreach (var (value, label) in y.Ticks.Major)
            yield return new(frame.Left - Gap - label.Width(TextSize),
                frame.Bottom - y.Scale.Share(value) * frame.Height - Height / 2, label.Width(TextSize), Height);
    }
}
