using OxyPlot;

namespace ContinuationKit;

/// <summary>Which parts of a frame have ink on them, to the nearest point or so.</summary>
internal sealed class Occupancy
{
    private readonly OxyRect frame;
    private readonly double cell;
    private readonly bool[,] inked;

    public Occupancy(OxyRect frame)
    {
        (this.frame, cell) = (frame, Math.Max(0.5, Math.Max(frame.Width, frame.Height) / 1000));
        inked = new bool[(int)(frame.Width / cell) + 1, (int)(frame.Height / cell) + 1];
    }

    public Occupancy Copy()
    {
        var copy = new Occupancy(frame);
        Array.Copy(inked, copy.inked, inked.Length);
        return copy;
    }

    public void Add(IReadOnlyList<ScreenPoint> line)
    {
        foreach (var point in Polyline.Walk(line, cell))
            inked[Column(point.X), Row(point.Y)] = true;
    }

    public void Add(OxyRect box)
    {
        for (int i = Column(box.Left); i <= Column(box.Right); i++)
            for (int j = Row(box.Top); j <= Row(box.Bottom); j++)
                inked[i, j] = true;
    }

    /// <summary>Whether a box lies inside the frame, and no ink is within a clearance of it.</summary>
    public bool IsFree(OxyRect box, double clearance)
    {
        box = box.Inflate(clearance, clearance);
        bool isOutside = box.Left < frame.Left || box.Right > frame.Right || box.Top < frame.Top || box.Bottom > frame.Bottom;
        return !isOutside && !HasInk(box);
    }

    /// <summary>Whether there is ink in a box, which may reach past the frame.</summary>
    public bool HasInk(OxyRect box)
    {
        var (right, top, bottom) = (Column(box.Right), Row(box.Top), Row(box.Bottom));
        for (int i = Column(box.Left); i <= right; i++)
            for (int j = top; j <= bottom; j++)
                if (inked[i, j])
                    return true;
        return false;
    }

    /// <summary>The area of the ink in a box.</summary>
    public double Area(OxyRect box)
    {
        var (right, top, bottom, count) = (Column(box.Right), Row(box.Top), Row(box.Bottom), 0);
        for (int i = Column(box.Left); i <= right; i++)
            for (int j = top; j <= bottom; j++)
                count += inked[i, j] ? 1 : 0;
        return count * cell * cell;
    }

    /// <summary>How much of a line runs over ink.</summary>
    public double Overlap(IReadOnlyList<ScreenPoint> line) =>
        cell * Polyline.Walk(line, cell).Count(at => inked[Column(at.X), Row(at.Y)]);

    private int Column(double x) => Math.Clamp((int)((x - frame.Left) / cell), 0, inked.GetLength(0) - 1);

    private int Row(double y) => Math.Clamp((int)((y - frame.Top) / cell), 0, inked.GetLength(1) - 1);
}
