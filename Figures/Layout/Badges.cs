using OxyPlot;

namespace ContinuationKit;

/// <summary>The number of a shade, in a ring. One that stands outside its shade has a line to a target in it.</summary>
internal sealed record Badge(Shade Shade, ScreenPoint At, ScreenPoint? Target = null);

/// <summary>
/// Puts the number of a shade into each of its patches, as far from all ink as can be. The frame is laid out in cells for that,
/// each with its shade and its distance from the nearest ink or other shade.
/// </summary>
internal sealed class Badges
{
    public const double Radius = 4.6;

    private const double NumeralSize = 7;

    // A patch with no room for its number gets one with a line if it covers this many square points, or if its shade has none.
    private const double LeastPatch = 60;

    // The longest line, and how much more a point of it costs where it runs over ink.
    private const double LongestLeader = 45, OverInk = 6;

    private readonly OxyRect frame;
    private readonly Occupancy ink;
    private readonly double cell;
    private readonly int columns, rows;

    // For each cell, row by row: the index of its shade or −1, and the free distance round it.
    private readonly int[] owners;
    private double[] room = [];

    private Badges(OxyRect frame, Occupancy ink)
    {
        (this.frame, this.ink, cell) = (frame, ink, Math.Max(1, Math.Max(frame.Width, frame.Height) / 400));
        (columns, rows) = ((int)(frame.Width / cell), (int)(frame.Height / cell));
        owners = new int[columns * rows];
        Array.Fill(owners, -1);
    }

    /// <summary>Places them and inks their boxes.</summary>
    public static List<Badge> Place(
        IReadOnlyList<Shade> shades, Func<DataPoint, ScreenPoint> place, OxyRect frame, Occupancy ink) =>
        shades.Any(shade => shade.Number is not null) ? new Badges(frame, ink).Place(shades, place) : [];

    public static Inscription Numeral(int number, ScreenPoint centre) => new(
        $"{number}", centre + new ScreenVector(0, Lettering.CapHeight * NumeralSize / 2 - 0.1), HorizontalAlignment.Center)
    {
        Size = number < 10 ? NumeralSize : NumeralSize - 1,
    };

    private List<Badge> Place(IReadOnlyList<Shade> shades, Func<DataPoint, ScreenPoint> place)
    {
        for (int k = 0; k < shades.Count; k++)
            foreach (var polygon in shades[k].Polygons)
                Fill(Array.ConvertAll(polygon, at => place(at)), k);
        room = Distances(avoidsInk: true);

        // A patch with a narrow neck is read as two, so each of its wide parts gets the number.
        double[] depth = Distances(avoidsInk: false);
        int[] centres = [.. Patches(index => depth[index] > Radius).Select(Deepest).Where(index => room[index] > Radius + 1)];
        var (badges, crowded) = (new List<Badge>(), new List<(Shade Shade, ScreenPoint Target, double Reach)>());
        var patches = Patches(_ => true);
        for (int k = 0; k < shades.Count; k++)
        {
            var own = patches.Where(patch => owners[patch[0]] == k).OrderByDescending(patch => patch.Count).ToList();
            int[] roomy = Array.FindAll(centres, index => owners[index] == k);
            badges.AddRange(roomy.Select(index => Inked(new(shades[k], Centre(index)))));
            foreach (var patch in own.Where(patch => !patch.Intersect(roomy).Any()))
                if (patch == own[0] && roomy.Length == 0)
                    crowded.Add((shades[k], Centre(Deepest(patch)), LongestLeader));
                else if (patch.Count * cell * cell > LeastPatch)
                    crowded.Add((shades[k], Centre(Deepest(patch)), LongestLeader / 2));
            if (own.Count == 0 && frame.Contains(place(shades[k].Inside)))
                crowded.Add((shades[k], place(shades[k].Inside), LongestLeader));
        }
        foreach (var (shade, target, reach) in crowded)
            if (Beside(target, reach) is { } at)
                badges.Add(Inked(new(shade, at, target)));
        return badges;
    }

    private Badge Inked(Badge badge)
    {
        ink.Add(Box(badge.At, Radius));
        if (badge.Target is { } target)
            ink.Add([badge.At, target]);
        return badge;
    }

    private static OxyRect Box(ScreenPoint centre, double half) => new(centre.X - half, centre.Y - half, 2 * half, 2 * half);

    private ScreenPoint Centre(int index) =>
        new(frame.Left + (index % columns + 0.5) * cell, frame.Top + (index / columns + 0.5) * cell);

    // Of the cells that have nearly the most room, the one nearest to the middle of the patch.
    private int Deepest(List<int> patch)
    {
        double most = patch.Max(index => room[index]);
        var middle = new ScreenPoint(patch.Average(index => Centre(index).X), patch.Average(index => Centre(index).Y));
        return patch.Where(index => room[index] >= Math.Max(0.9 * most, Math.Min(most, Radius + 2)))
            .MinBy(index => Centre(index).DistanceTo(middle));
    }

    private ScreenPoint? Beside(ScreenPoint target, double reach)
    {
        const int Directions = 24;
        var (best, least) = ((ScreenPoint?)null, double.PositiveInfinity);
        for (double length = Radius + 7; length < Math.Min(least, reach); length *= 1.15)
            for (int k = 0; k < Directions; k++)
            {
                var (sin, cos) = Math.SinCos(Math.Tau * k / Directions);
                var at = target + new ScreenVector(cos, sin) * length;
                if (ink.IsFree(Box(at, Radius), 1.5) && length + OverInk * ink.Overlap([target, at]) is var cost && cost < least)
                    (best, least) = (at, cost);
            }
        return best;
    }

    // A corner that a logarithmic axis has no place for lies beyond the frame.
    private void Fill(ScreenPoint[] polygon, int owner)
    {
        const double Far = 1e3;
        polygon = Array.ConvertAll(polygon, at => new ScreenPoint(
            double.IsFinite(at.X) ? at.X : frame.Left - Far, double.IsFinite(at.Y) ? at.Y : frame.Bottom + Far));
        int First(double offset, int count) => (int)Math.Clamp(Math.Ceiling(offset / cell - 0.5), 0, count);

        var crossings = new List<double>?[rows];
        for (int i = 0; i < polygon.Length; i++)
        {
            var (a, b) = (polygon[i], polygon[(i + 1) % polygon.Length]);
            for (int r = First(Math.Min(a.Y, b.Y) - frame.Top, rows); r < First(Math.Max(a.Y, b.Y) - frame.Top, rows); r++)
                (crossings[r] ??= []).Add(double.Lerp(a.X, b.X, (Centre(r * columns).Y - a.Y) / (b.Y - a.Y)) - frame.Left);
        }
        for (int r = 0; r < rows; r++)
        {
            crossings[r]?.Sort();
            for (int i = 1; i < crossings[r]?.Count; i += 2)
                for (int c = First(crossings[r]![i - 1], columns); c < First(crossings[r]![i], columns); c++)
                    owners[r * columns + c] = owner;
        }
    }

    // Two passes of the chamfer distance, from the frame, the edges of the shades and perhaps the ink.
    private double[] Distances(bool avoidsInk)
    {
        double[] free = new double[owners.Length];
        for (int index = 0; index < free.Length; index++)
        {
            var (c, r) = (index % columns, index / columns);
            bool isEdge = c == 0 || r == 0 || c == columns - 1 || r == rows - 1
                || owners[index - 1] != owners[index] || owners[index - columns] != owners[index];
            free[index] = isEdge || avoidsInk && ink.HasInk(Box(Centre(index), cell / 4)) ? 0 : double.PositiveInfinity;
        }
        foreach (int way in (ReadOnlySpan<int>)[1, -1])
            for (int index = way > 0 ? 0 : free.Length - 1; index >= 0 && index < free.Length; index += way)
                if (free[index] > 0)
                    free[index] = Math.Min(free[index], Math.Min(
                        cell + Math.Min(free[index - way], free[index - way * columns]),
                        cell * Math.Sqrt(2) + Math.Min(free[index - way * columns - 1], free[index - way * columns + 1])));
        return free;
    }

    // The connected sets of cells of one shade, among those that pass a test.
    private List<List<int>> Patches(Func<int, bool> counts)
    {
        var (patches, isSeen) = (new List<List<int>>(), new bool[owners.Length]);
        for (int seed = 0; seed < owners.Length; seed++)
        {
            if (isSeen[seed] || owners[seed] < 0 || !counts(seed))
                continue;
            List<int> patch = [seed];
            isSeen[seed] = true;
            for (int k = 0; k < patch.Count; k++)
                for (int r = Math.Max(patch[k] / columns - 1, 0); r <= Math.Min(patch[k] / columns + 1, rows - 1); r++)
                    for (int c = Math.Max(patch[k] % columns - 1, 0); c <= Math.Min(patch[k] % columns + 1, columns - 1); c++)
                        if (r * columns + c is var next && !isSeen[next] && owners[next] == owners[seed] && counts(next))
                        {
                            isSeen[next] = true;
                            patch.Add(next);
                        }
            patches.Add(patch);
        }
        return patches;
    }
}
