using OxyPlot;

namespace ContinuationKit;

/// <summary>What is known of a curve at one of its points.</summary>
internal enum KnotKind
{
    /// <summary>Nothing: it may be a corner.</summary>
    Plain,

    /// <summary>The curve is smooth, however sharply it turns.</summary>
    Smooth,

    /// <summary>An end at which the curve may leave another one vertically, like a square root.</summary>
    Birth,
}

/// <summary>A point of a plane curve, at a distance along the branch of which the curve is a view.</summary>
internal sealed record Knot(double Distance, double X, double Y, KnotKind Kind = KnotKind.Plain);

/// <summary>
/// A smooth curve through few points, in cubic pieces. Where the points are convex, tangents are those of the conic through five
/// of them and the pieces are parabolas, so a fold is round whatever the scales of the axes. Elsewhere each coordinate is a
/// monotone Hermite spline in the distance (Hyman 1983), which cannot overshoot.
/// </summary>
internal sealed class Spline
{
    private const int Samples = 16;

    // Knots within this part of the whole distance are one.
    private const double Coincident = 1e-6;

    // A parabola's control point must lie between these parts of a step along each tangent, or it would kink or bulge.
    private const double NearestControl = 0.05, FarthestControl = 1.5;

    // At a corner the data bend so many times as much as at either neighbour.
    private const double CornerBend = 10;

    private readonly List<Knot> knots;
    private readonly bool turnsAtKnots;
    private readonly Coordinate x, y;

    private Spline(List<Knot> knots, bool turnsAtKnots) =>
        (this.knots, this.turnsAtKnots, x, y) = (knots, turnsAtKnots, new(knots, knot => knot.X), new(knots, knot => knot.Y));

    /// <summary>For each pair of neighbouring knots, the points from one to the other.</summary>
    /// <param name="knots">Finite points, by rising distance.</param>
    /// <param name="turnsAtKnots">Whether x has its extrema at knots, as a parameter whose folds were located does.</param>
    public static DataPoint[][] Through(IReadOnlyList<Knot> knots, bool turnsAtKnots)
    {
        // Two knots that all but coincide would give a slope of rounding errors.
        var distinct = new List<Knot>();
        int[] place = new int[knots.Count];
        for (int i = 0; i < knots.Count; i++)
        {
            if (i == 0 || knots[i].Distance - distinct[^1].Distance > Coincident * (knots[^1].Distance - knots[0].Distance))
                distinct.Add(knots[i]);
            else if (knots[i].Kind > distinct[^1].Kind)
                distinct[^1] = distinct[^1] with { Kind = knots[i].Kind };
            place[i] = distinct.Count - 1;
        }

        var spline = new Spline(distinct, turnsAtKnots);
        DataPoint At(int i) => new(knots[i].X, knots[i].Y);
        DataPoint[] Piece(int i) => [At(i), .. place[i + 1] == place[i] ? [] : spline.Inside(place[i]), At(i + 1)];
        return [.. Enumerable.Range(0, Math.Max(knots.Count - 1, 0)).Select(Piece)];
    }

    // Plane vectors are complex numbers here, in units of how much each coordinate varies.
    private static double Cross(Complex a, Complex b) => a.Real * b.Imaginary - a.Imaginary * b.Real;

    // A cubic is monotone in a coordinate whose slopes are at most three times the chord's.
    private static Complex Shortened(Complex slope, Complex chord)
    {
        static double Excess(double slope, double chord) => slope * chord > 0 ? slope / (3 * chord) : 0;
        return slope / Math.Max(1, Math.Max(Excess(slope.Real, chord.Real), Excess(slope.Imaginary, chord.Imaginary)));
    }

    private Complex Offset(int from, int to) => new(x.Change(from, to), y.Change(from, to));

    private DataPoint[] Inside(int i)
    {
        double step = knots[i + 1].Distance - knots[i].Distance;
        var (chord, early, late) = (Offset(i, i + 1), step * Velocity(i, i), step * Velocity(i + 1, i));

        // If the tangents meet ahead of both ends, that is the control point of a parabola.
        var (first, second) = (Cross(chord, late) / Cross(early, late), Cross(early, chord) / Cross(early, late));
        if (first is > NearestControl and < FarthestControl && second is > NearestControl and < FarthestControl)
            (early, late) = (2 * first * early, 2 * second * late);
        else
            (early, late) = (Shortened(early, chord), Shortened(late, chord));

        var points = new DataPoint[Samples - 1];
        for (int j = 1; j < Samples; j++)
        {
            double t = (double)j / Samples;
            var offset = t * (chord + (1 - t) * ((1 - t) * (early - chord) - t * (late - chord)));
            points[j - 1] = new(knots[i].X + x.Unit * offset.Real, knots[i].Y + y.Unit * offset.Imaginary);
        }
        return points;
    }

    // At a knot, as seen from one of the two intervals beside it.
    private Complex Velocity(int i, int interval)
    {
        var velocity = new Complex(x.Slope(i, interval), y.Slope(i, interval));
        if (knots[i].Kind == KnotKind.Birth && GrowsLikeRoot(i))
            return new(0, y.Chord(interval));
        if (turnsAtKnots && velocity.Real == 0)
            return new(0, velocity.Imaginary);
        if (IsCorner(i))
            return velocity;

        // The true corner may lie just short of its knot, so the step to that knot says nothing of the slope here.
        if (knots[i].Kind == KnotKind.Plain && i > 0 && i < knots.Count - 1 && IsCorner(i - 1) != IsCorner(i + 1))
        {
            int away = IsCorner(i + 1) ? i - 1 : i;
            return new(x.SlopeAcross(i, away), y.SlopeAcross(i, away));
        }
        if (ConicTangent(i) is not { } tangent)
            return velocity;
        return velocity.Magnitude / tangent.Magnitude * tangent;
    }

    // From an end, the chord to the next knot is clearly steeper than that to the one after.
    private bool GrowsLikeRoot(int end)
    {
        if (knots.Count < 3)
            return true;
        var (near, far) = end == 0 ? (Offset(0, 1), Offset(0, 2)) : (Offset(end, end - 1), Offset(end, Math.Max(end - 2, 0)));
        return Math.Abs(near.Real * far.Imaginary) < 0.9 * Math.Abs(far.Real * near.Imaginary);
    }

    private bool IsCorner(int i) => x.IsCorner(i) || y.IsCorner(i);

    private Complex? ConicTangent(int i)
    {
        foreach (int first in new[] { i - 2, i - 1, i - 3, i, i - 4 })
        {
            if (first < 0 || first + 4 >= knots.Count || !IsConvex(first))
                continue;

            // The conics through a, b, c and d are the level sets of (ab)(cd) / (ac)(bd), with (ab) = 0 the line through a and b.
            Complex[] p = [.. Enumerable.Range(first, 5).Where(k => k != i).Select(k => Offset(i, k))];
            Complex Line(int a, int b) => (p[b] - p[a]) / Cross(p[a], p[b]);
            var tangent = Line(0, 1) + Line(2, 3) - Line(0, 2) - Line(1, 3);

            // It must lie between the chords; at an end, it must run the way of the only one.
            var before = i > 0 ? Offset(i - 1, i) : Offset(0, 1);
            var after = i < knots.Count - 1 ? Offset(i, i + 1) : before;
            bool isBetween = before == after
                ? tangent.Real * after.Real * tangent.Imaginary * after.Imaginary > 0
                : Cross(before, tangent) * Cross(tangent, after) > 0;
            double forward = before == after ? tangent.Real * after.Real : Cross(before, tangent) * Cross(before, after);
            return isBetween && Complex.IsFinite(tangent) ? Math.Sign(forward) * tangent : null;
        }
        return null;
    }

    private bool IsConvex(int first)
    {
        double Turn(int i) => Cross(Offset(i - 1, i), Offset(i, i + 1));
        return Enumerable.Range(first + 1, 3).All(i => Turn(i) * Turn(first + 1) > 0)
            && !Enumerable.Range(first, 5).Any(IsCorner);
    }

    private sealed class Coordinate(List<Knot> knots, Func<Knot, double> value)
    {
        public double Unit { get; } = Extent.Of(knots.Select(value)) is { Length: > 0 } extent ? extent.Length : 1;

        private int Last => knots.Count - 1;

        public double Change(int from, int to) => (value(knots[to]) - value(knots[from])) / Unit;

        public double Chord(int i) => Change(i, i + 1) / Step(i);

        /// <summary>That of the parabola through three knots, limited so that the cubic is monotone.</summary>
        public double Slope(int i, int interval) => i > 0 && i < Last && !IsCorner(i)
            ? Limited(Limited(Chord(i - 1) + Bend(i) * Step(i - 1), Chord(i - 1)), Chord(i))
            : OneSided(i, interval);

        /// <summary>A slope for both sides of an inner knot, from the knots on the side of one interval.</summary>
        public double SlopeAcross(int i, int interval) => Limited(OneSided(i, interval), Chord(interval == i ? i - 1 : i));

        private double OneSided(int i, int interval)
        {
            int other = interval == i ? i + 1 : i - 1;
            double chord = Chord(interval);
            return other == 0 || other == Last || IsCorner(other)
                ? chord
                : Limited(chord + (i - other) * Bend(other) * Step(interval), chord);
        }

        /// <summary>Whether the slope jumps: the data bend here, and hardly at the neighbours.</summary>
        public bool IsCorner(int i) =>
            knots[i].Kind == KnotKind.Plain && i >= 2 && i <= Last - 2
            && Math.Abs(Bend(i)) > CornerBend * Math.Max(Math.Abs(Bend(i - 1)), Math.Abs(Bend(i + 1)));

        private static double Limited(double slope, double chord) => slope * chord <= 0 ? 0 : Math.MinMagnitude(slope, 3 * chord);

        private double Step(int i) => knots[i + 1].Distance - knots[i].Distance;

        // The second divided difference.
        private double Bend(int i) => (Chord(i) - Chord(i - 1)) / (Step(i - 1) + Step(i));
    }
}
