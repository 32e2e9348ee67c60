namespace ContinuationKit;

/// <summary>
/// The parts into which polylines cut the unit square. Thin rows are cut into cells where the lines cross them, and two cells
/// of neighbouring rows are one face if a straight path joins them. No intersection of two lines is ever computed, so lines may
/// touch, coincide or be horizontal.
/// </summary>
internal sealed class Faces
{
    // A cell narrower than this lies between two lines that coincide but for their errors.
    private const double Sliver = 1e-6;

    // Parts of the square, all far below what a figure shows: a point within the first of a line is on it, an end within the
    // second of an edge is on that, and a corner within the third of a chord is none.
    private const double OnLine = 1e-7, OnEdge = 1e-9, Straight = 1e-11;

    // The widest gap that is closed: about twice the sag of a chord. An end is joined to every line within the second distance,
    // as the nearest may be its own twin.
    private const double WidestGap = 0.01, Touching = 1e-3;

    private readonly double[] levels;
    private readonly List<Cell>[] cells;
    private readonly List<Segment> segments;

    // walls[r] holds the segments that reach into row r or r + 1.
    private readonly List<Segment>[] walls;

    /// <summary>Takes the lines, and the heights from 0 to 1 between which the rows lie.</summary>
    public Faces(IReadOnlyList<Point[]> lines, double[] levels)
    {
        (this.levels, segments) = (levels, Segments(lines));
        (cells, walls) = (new List<Cell>[Rows], new List<Segment>[Rows]);
        for (int r = 0; r < Rows; r++)
            walls[r] = [];
        foreach (var segment in segments)
            for (int r = Math.Max(0, RowAt(segment.Bottom) - 1); r <= RowAt(segment.Top); r++)
                walls[r].Add(segment);

        for (int r = 0; r < Rows; r++)
            cells[r] = Cut(r);
        for (int r = 0; r + 1 < Rows; r++)
            foreach (var lower in cells[r])
                foreach (var upper in cells[r + 1])
                    if (AreJoined(lower, upper, walls[r]))
                    {
                        lower.Above.Add(upper);
                        upper.Below.Add(lower);
                    }
        foreach (var row in cells)
            foreach (var cell in row)
                if (cell.Face < 0)
                    All.Add(Flood(cell, All.Count));
    }

    /// <summary>The cells of each face.</summary>
    public List<List<Cell>> All { get; } = [];

    private int Rows => levels.Length - 1;

    /// <summary>The cells of the row at a height.</summary>
    public List<Cell> Row(double y) => cells[RowAt(y)];

    /// <summary>Whether the point at this place above or below the middle of a cell is in its face, and not on a line.</summary>
    public bool Reaches(Cell cell, double x, double y) =>
        !walls[RowAt(y)].Exists(
            new Segment(new(x, Math.Min(y, cell.Y) - OnLine), new(x, Math.Max(y, cell.Y) + OnLine)).Meets);

    /// <summary>Whether no line comes within a distance of a point, along either axis.</summary>
    public bool IsClear(Point at, double distance)
    {
        var (x, y) = at;
        Segment across = new(new(x - distance, y), new(x + distance, y)), up = new(new(x, y - distance), new(x, y + distance));
        for (int r = RowAt(y - distance); r <= RowAt(y + distance); r++)
            if (walls[r].Exists(wall => across.Meets(wall) || up.Meets(wall)))
                return false;
        return true;
    }

    /// <summary>The face that holds a point, or null if it lies in a part that is too thin for the rows.</summary>
    public int? FaceAt(Point at)
    {
        int row = RowAt(at.Y);
        bool Sees(Cell cell)
        {
            var path = new Segment(at, new(Math.Clamp(at.X, cell.At(0.01), cell.At(0.99)), cell.Y));
            return !walls[row].Exists(path.Meets);
        }

        return cells[row].OrderBy(cell => Math.Max(cell.Left - at.X, at.X - cell.Right)).FirstOrDefault(Sees)?.Face;
    }

    /// <summary>Where the lines cross a straight one that runs along an axis, 0 or 1, at a place on the other.</summary>
    public IEnumerable<double> Crossings(int axis, double place)
    {
        foreach (var segment in segments)
        {
            var (a, b) = axis == 0 ? (segment.A, segment.B) : (new(segment.A.Y, segment.A.X), new(segment.B.Y, segment.B.X));
            if (a.Y > place != b.Y > place)
                yield return double.Lerp(a.X, b.X, (place - a.Y) / (b.Y - a.Y));
        }
    }

    /// <summary>The middle of a face, which is further from its points of codimension two than its widest row may be.</summary>
    public static Point Middle(List<Cell> face)
    {
        double height = face.Sum(cell => cell.Y * cell.Area) / Area(face);
        double middle = face.MinBy(cell => Math.Abs(cell.Y - height))!.Y;
        return new(face.Where(cell => cell.Y == middle).MaxBy(cell => cell.Area)!.At(0.5), middle);
    }

    /// <summary>The part of the square that these cells cover.</summary>
    public static double Area(List<Cell> face) => face.Sum(cell => cell.Area);

    /// <summary>Simple polygons that tile a face: one for each stack of cells that does not fork.</summary>
    public static IEnumerable<List<Point>> Polygons(List<Cell> face)
    {
        static Cell? Next(Cell cell) => cell.Above is [{ Below.Count: 1 } only] ? only : null;

        foreach (var first in face.Where(cell => cell.Below is not [var below] || Next(below) is null))
        {
            var stack = new List<Cell> { first };
            while (Next(stack[^1]) is { } next)
                stack.Add(next);
            List<Point> Side(Func<Cell, double> x) =>
                [new(x(first), first.Bottom), .. stack.Select(cell => new Point(x(cell), cell.Y)),
                    new(x(stack[^1]), stack[^1].Top)];
            yield return [.. Corners(Side(cell => cell.Right)), .. Enumerable.Reverse(Corners(Side(cell => cell.Left)))];
        }
    }

    private int RowAt(double y) =>
        Math.Clamp(Array.BinarySearch(levels, y) is var found && found < 0 ? ~found - 1 : found, 0, Rows - 1);

    // A line that ends on another one misses it by the sag of that one's chord. The gap is closed.
    private static List<Segment> Segments(IReadOnlyList<Point[]> lines)
    {
        var own = lines.Select(line => line.Skip(1).Select((point, i) => new Segment(line[i], point)).ToList()).ToList();
        var all = own.SelectMany(segments => segments).ToList();
        for (int k = 0; k < lines.Count; k++)
            foreach (var end in new[] { lines[k][0], lines[k][^1] })
            {
                if (Math.Max(Math.Abs(end.X - 0.5), Math.Abs(end.Y - 0.5)) > 0.5 - OnEdge)
                    continue;
                Point[] edges = [new(0, end.Y), new(1, end.Y), new(end.X, 0), new(end.X, 1)];
                var bridges = own.Where((other, j) => j != k && other.Count > 0)
                    .Select(other => other.Select(segment => new Segment(end, segment.Nearest(end))).MinBy(each => each.Length)!)
                    .Concat(edges.Select(edge => new Segment(end, edge))).OrderBy(bridge => bridge.Length);
                all.AddRange(bridges.Where((bridge, rank) => bridge.Length < (rank == 0 ? WidestGap : Touching)));
            }
        return all;
    }

    private List<Cell> Cut(int row)
    {
        double y = (levels[row] + levels[row + 1]) / 2;
        List<double> cuts = [0, 1];
        foreach (var (a, b) in walls[row])
            if (a.Y > y != b.Y > y)
                cuts.Add(Math.Clamp(a.X + (y - a.Y) / (b.Y - a.Y) * (b.X - a.X), 0, 1));
        cuts.Sort();
        var found = new List<Cell>();
        for (int i = 1; i < cuts.Count; i++)
            if (cuts[i] - cuts[i - 1] > Sliver)
                found.Add(new(levels[row], levels[row + 1], cuts[i - 1], cuts[i]));
        return found;
    }

    private static bool AreJoined(Cell lower, Cell upper, List<Segment> walls)
    {
        bool IsFree(double from, double to) => !walls.Exists(new Segment(new(from, lower.Y), new(to, upper.Y)).Meets);

        // Two cells on either side of an upright line may overlap by rounding, and a path along that line would not cross it.
        double left = Math.Max(lower.Left, upper.Left), right = Math.Min(lower.Right, upper.Right);
        return right - left > Sliver / 2 && IsFree((left + right) / 2, (left + right) / 2)
            || IsFree(lower.At(0.5), upper.At(0.5));
    }

    private static List<Cell> Flood(Cell seed, int face)
    {
        var found = new List<Cell> { seed };
        seed.Face = face;
        for (int i = 0; i < found.Count; i++)
            foreach (var next in found[i].Above.Concat(found[i].Below))
                if (next.Face < 0)
                {
                    next.Face = face;
                    found.Add(next);
                }
        return found;
    }

    private static List<Point> Corners(List<Point> side)
    {
        bool Bends(Segment chord, Point point) => Math.Abs(chord.Side(point)) > Straight * chord.Length;

        return [.. side.Where((point, i) => i == 0 || i == side.Count - 1 || Bends(new(side[i - 1], side[i + 1]), point))];
    }

    public sealed record Point(double X, double Y);

    /// <summary>A stretch of a row between two lines.</summary>
    public sealed class Cell(double bottom, double top, double left, double right)
    {
        public double Bottom => bottom;

        public double Top => top;

        public double Y => (bottom + top) / 2;

        public double Area => (top - bottom) * (right - left);

        public double Left => left;

        public double Right => right;

        public int Face { get; set; } = -1;

        public List<Cell> Above { get; } = [];

        public List<Cell> Below { get; } = [];

        public double At(double fraction) => left + fraction * (right - left);
    }

    private sealed record Segment(Point A, Point B)
    {
        public double Bottom => Math.Min(A.Y, B.Y);

        public double Top => Math.Max(A.Y, B.Y);

        public double Length => double.Hypot(B.X - A.X, B.Y - A.Y);

        public double Side(Point p) => (B.X - A.X) * (p.Y - A.Y) - (B.Y - A.Y) * (p.X - A.X);

        public bool Meets(Segment other) => Side(other.A) > 0 != Side(other.B) > 0 && other.Side(A) * other.Side(B) <= 0;

        public Point Nearest(Point p)
        {
            double s = Length > 0
                ? Math.Clamp(((p.X - A.X) * (B.X - A.X) + (p.Y - A.Y) * (B.Y - A.Y)) / (Length * Length), 0, 1)
                : 0;
            return new(A.X + s * (B.X - A.X), A.Y + s * (B.Y - A.Y));
        }
    }
}
