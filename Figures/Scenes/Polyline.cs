using OxyPlot;

namespace ContinuationKit;

/// <summary>The geometry of polylines on the page.</summary>
internal static class Polyline
{
    /// <summary>In points: an error well below what a printer resolves.</summary>
    public const double Unseen = 0.02;

    /// <summary>False for a point that has no place, and so breaks a line.</summary>
    public static bool IsFinite(this DataPoint point) => double.IsFinite(point.X + point.Y);

    public static double Length(IReadOnlyList<ScreenPoint> line)
    {
        double length = 0;
        for (int i = 1; i < line.Count; i++)
            length += line[i].DistanceTo(line[i - 1]);
        return length;
    }

    /// <summary>The parts inside a box (Liang and Barsky). A point that is not finite breaks the line.</summary>
    public static List<List<ScreenPoint>> Clip(IReadOnlyList<ScreenPoint> line, OxyRect box)
    {
        var parts = new List<List<ScreenPoint>>();
        bool joined = false;
        for (int i = 1; i < line.Count; i++)
        {
            var (from, step) = (line[i - 1], line[i] - line[i - 1]);
            var (across, down) = (Within(from.X, step.X, box.Left, box.Right), Within(from.Y, step.Y, box.Top, box.Bottom));
            var (enter, leave) = (Math.Max(0, Math.Max(across.Low, down.Low)), Math.Min(1, Math.Min(across.High, down.High)));
            bool visible = double.IsFinite(step.X + step.Y) && enter <= leave;
            if (visible && !joined)
                parts.Add([from + step * enter]);
            if (visible)
                parts[^1].Add(from + step * leave);
            joined = visible && leave == 1;
        }
        return parts;
    }

    /// <summary>The line with as few of its points as keep it within a tolerance (Douglas and Peucker).</summary>
    public static List<ScreenPoint> Thin(IReadOnlyList<ScreenPoint> line, double tolerance)
    {
        // Working in blocks bounds the quadratic cost of a line that winds many times.
        const int Block = 512;
        var kept = new List<ScreenPoint> { line[0] };
        var ends = new Stack<int>();
        for (int start = 0; start < line.Count - 1;)
        {
            if (ends.Count == 0)
                ends.Push(Math.Min(start + Block, line.Count - 1));
            var (end, farthest, largest) = (ends.Peek(), -1, tolerance);
            for (int i = start + 1; i < end; i++)
                if (Distance(line[i], line[start], line[end]) is var distance && distance > largest)
                    (farthest, largest) = (i, distance);
            if (farthest >= 0)
                ends.Push(farthest);
            else
                kept.Add(line[start = ends.Pop()]);
        }
        return kept;
    }

    /// <summary>Points along the line, its own among them, no further apart than a spacing.</summary>
    public static IEnumerable<ScreenPoint> Walk(IReadOnlyList<ScreenPoint> line, double spacing)
    {
        yield return line[0];
        for (int i = 1; i < line.Count; i++)
        {
            var step = line[i] - line[i - 1];
            double count = Math.Ceiling(step.Length / spacing);
            for (int j = 1; j <= count; j++)
                yield return line[i - 1] + step * (j / count);
        }
    }

    public static double Distance(ScreenPoint point, IReadOnlyList<ScreenPoint> line)
    {
        double least = double.PositiveInfinity;
        for (int i = 1; i < line.Count; i++)
            least = Math.Min(least, Distance(point, line[i - 1], line[i]));
        return least;
    }

    private static double Distance(ScreenPoint point, ScreenPoint from, ScreenPoint to)
    {
        var (step, offset) = (to - from, point - from);
        double share = step.LengthSquared == 0
            ? 0
            : Math.Clamp((offset.X * step.X + offset.Y * step.Y) / step.LengthSquared, 0, 1);
        return point.DistanceTo(from + step * share);
    }

    // The t for which start + t step lies between low and high.
    private static Extent Within(double start, double step, double low, double high)
    {
        if (step == 0)
            return start >= low && start <= high ? new(0, 1) : new(1, 0);
        var (first, second) = ((low - start) / step, (high - start) / step);
        return new(Math.Min(first, second), Math.Max(first, second));
    }
}
