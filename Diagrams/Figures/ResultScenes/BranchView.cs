using OxyPlot;

namespace ContinuationKit;

/// <summary>A branch as seen in a plane.</summary>
internal sealed class BranchView(Branch branch)
{
    private readonly BranchStyle[] styles = BranchStyle.Along(branch);
    private readonly bool[] bifurcates = branch.Bifurcations();
    private readonly double[] distances = Distances(branch);

    /// <summary>The curve of (x, y), cut at every bifurcation and change of style, and where either is not finite.</summary>
    /// <param name="x">Any quantity.</param>
    /// <param name="y">Any quantity.</param>
    /// <param name="isExtreme">
    /// Whether y is an extreme of an orbit, which grows like a square root from where the orbits are born.
    /// </param>
    public List<Stretch> In(Func<Solution, double> x, Func<Solution, double> y, bool isExtreme)
    {
        var points = branch.Points;
        Knot At(Solution? point, int i) =>
            new(distances[i], point is null ? double.NaN : x(point), point is null ? double.NaN : y(point), KindAt(i, isExtreme));
        bool Wraps(int i) =>
            points[i].ReportedBeside(points[i - 1]) is var copy && copy != points[i] && At(copy, i) != At(points[i], i);

        // Where an angle wraps, the line is cut. The step between is drawn on both sides, so that each reaches the edge.
        int[] cuts = [0, .. Enumerable.Range(1, Math.Max(0, points.Count - 1)).Where(Wraps), points.Count];
        Solution? Seen(int i, int first, int end) => i >= first && i < end ? points[i]
            : i == first - 1 || i == end ? points[i].ReportedBeside(points[i < first ? first : end - 1])
            : null;
        List<Knot> Knots(int first, int end) => [.. points.Select((_, i) => At(Seen(i, first, end), i))];
        return [.. cuts.Zip(cuts[1..], Knots).SelectMany(Through)];
    }

    private List<Stretch> Through(List<Knot> knots)
    {
        var stretches = new List<Stretch>();
        for (int first = 0, end; first < knots.Count; first = end + 1)
        {
            end = knots.FindIndex(first, knot => !double.IsFinite(knot.X + knot.Y)) is >= 0 and int gap ? gap : knots.Count;
            var pieces = Pieces(knots[first..end], TurnsWithParameter(knots));
            for (int i = first; i < end - 1; i++)
            {
                if (i == first || bifurcates[i] || styles[i] != styles[i - 1])
                    stretches.Add(new(styles[i], [pieces[i - first][0]]));
                stretches[^1].Points.AddRange(pieces[i - first][1..]);
            }
        }
        return stretches;
    }

    /// <summary>
    /// The distance along a branch, in its parameters and the extremes of its states, each measured by how much it varies. A view
    /// may turn back or stand still where the branch does not, so its own length would not do.
    /// </summary>
    public static double[] Distances(Branch branch)
    {
        var points = branch.Points;
        double[] steps = new double[points.Count];
        Solution[] ahead = [.. points.Select((point, i) => point.ReportedBeside(points[Math.Max(0, i - 1)]))];
        void Add(Func<Solution, double> coordinate, double scale, double weight)
        {
            for (int i = 1; i < points.Count; i++)
            {
                double change = (coordinate(ahead[i]) - coordinate(points[i - 1])) / scale;
                steps[i] += double.IsFinite(change * change) ? weight * change * change : 0;
            }
        }

        foreach (var range in branch.Ranges)
        {
            double varied = Extent.Of(points.Select(point => point.Parameters[range.Name]))?.Length ?? 0;
            Add(point => point.Parameters[range.Name], Math.Max(varied, 0.1 * (range.High - range.Low)), 1);
        }
        int states = points.Count == 0 ? 0 : points[0].Model.Definition.States.Length;
        foreach (int k in Enumerable.Range(0, states))
        {
            double varied = Extent.Of(points.SelectMany(point => new[] { point.Min[k], point.Max[k] }))?.Length ?? 0;
            double scale = Math.Max(varied, 1e-3 * points.Max(point => point.Scales[k]));
            Add(point => point.Min[k], scale, 0.5 / states);
            Add(point => point.Max[k], scale, 0.5 / states);
        }

        double distance = 0;
        return Array.ConvertAll(steps, square => distance += Math.Sqrt(square));
    }

    // The folds of the one varied parameter were located. So were those of an x that always moves with it, or against it.
    private bool TurnsWithParameter(List<Knot> knots)
    {
        if (branch.Ranges is not [var range])
            return false;
        double Sense(int i) => (knots[i + 1].X - knots[i].X)
            * (branch.Points[i + 1].Parameters[range.Name] - branch.Points[i].Parameters[range.Name]);
        var senses = Enumerable.Range(0, knots.Count - 1).Select(Sense).ToList();
        return !(senses.Exists(sense => sense > 0) && senses.Exists(sense => sense < 0));
    }

    private DataPoint[][] Pieces(List<Knot> knots, bool turnsAtKnots)
    {
        if (branch.End.Reason != BranchEnd.ClosedLoop || knots.Count < Math.Max(branch.Points.Count, 4))
            return Spline.Through(knots, turnsAtKnots);

        // A loop is smooth where it closes: it overlaps itself by two steps each way.
        double length = distances[^1];
        return Spline.Through(
        [
            .. knots[^3..^1].Select(knot => knot with { Distance = knot.Distance - length }), .. knots,
            .. knots[1..3].Select(knot => knot with { Distance = knot.Distance + length }),
        ], turnsAtKnots)[2..^2];
    }

    private KnotKind KindAt(int i, bool isExtreme)
    {
        if (isExtreme && branch.IsBirth(i))
            return KnotKind.Birth;
        return bifurcates[i] ? KnotKind.Smooth : KnotKind.Plain;
    }
}
