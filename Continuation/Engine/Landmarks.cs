namespace ContinuationKit;

/// <summary>A node of a branch with all that was found there.</summary>
internal sealed record Visit(Node Node, params IReadOnlyList<Finding> Findings)
{
    public bool Ends => Findings.Any(finding => finding.End is not null);
}

/// <summary>
/// The events that every curve has: limits, values that were asked for, negative states, a user's zeros, the return to the start.
/// </summary>
internal sealed class Landmarks
{
    // A nonnegative state may fall this far below 0, in units of its scale, before it counts as negative.
    private readonly double slack;
    private readonly Node start;
    private readonly List<double>[] marks;
    private double[]? departure;

    public Landmarks(Node start)
    {
        var (curve, options) = (start.Curve, start.Curve.Options);
        (this.start, slack) = (start, 10 * Math.Max(options.Tolerance, 1e-8));
        marks = Array.ConvertAll(curve.Varied, _ => new List<double>());
        foreach (var (name, values) in options.At)
            if (Array.IndexOf(curve.Varied, curve.Model.ParameterIndex(name)) is >= 0 and var j)
                marks[j].AddRange(values);
    }

    public bool IsNegative(Node node) => Array.Exists(node.Curve.Lowest(node), lowest => lowest < -slack);

    /// <summary>The limit that the node has reached and is heading out of, if any.</summary>
    public static Ending? Exit(Node node)
    {
        for (int j = 0; j < node.Curve.Ranges.Length; j++)
        {
            var (range, value, slope) = (node.Curve.Ranges[j], node.Parameter(j), node.Slope(j));
            bool isLeaving = IsAt(node, j, range.Low) ? slope < -1e-7
                : IsAt(node, j, range.High) ? slope > 1e-7
                : value < range.Low || value > range.High;
            if (isLeaving)
                return new(BranchEnd.Range);
        }
        return null;
    }

    /// <summary>The values that were asked for and that this node has.</summary>
    public IEnumerable<Finding> MarksOn(Node node)
    {
        bool marked = false;
        for (int j = 0; j < marks.Length; j++)
            marked |= marks[j].Exists(value => IsAt(node, j, value));
        return marked ? [new(new(PointType.At, node.Curve.Kind, node.Solution.Examined(node.Curve.Options)))] : [];
    }

    /// <summary>Turning points of a parameter so near to a mark or a limit that the step could pass it twice.</summary>
    public IEnumerable<Crossing> Turns(Node a, Node b)
    {
        for (int j = 0; j < marks.Length; j++)
        {
            if (!(a.Slope(j) * b.Slope(j) < 0))
                continue;
            var (range, k, sense) = (b.Curve.Ranges[j], j, Math.Sign(a.Slope(j)));
            double furthest = Math.Max(sense * a.Parameter(j), sense * b.Parameter(j));
            double overshoot = new Arc(a, b).Length * Math.Abs(b.Tangent[b.Curve.Slot(j)] - a.Tangent[a.Curve.Slot(j)]);
            if (Stops(j, range).Exists(value => sense * value - furthest is >= 0 and var gap && gap < overshoot))
                yield return new(node => node.Slope(k), _ => new(null));
        }
    }

    /// <summary>
    /// What lies between two nodes with no bifurcation between them, in order. Null if some of it cannot be located.
    /// </summary>
    public List<Visit>? Between(Node a, Node b)
    {
        var found = new List<Visit>();
        for (int j = 0; j < marks.Length; j++)
        {
            var range = b.Curve.Ranges[j];
            foreach (double value in Stops(j, range))
            {
                bool limit = value == range.Low || value == range.High;
                bool outside = b.Parameter(j) < range.Low || b.Parameter(j) > range.High;
                if (limit && outside && IsAt(a, j, value) && !IsAt(b, j, value))
                    return [new(a, new Finding(null, new(BranchEnd.Range)))];
                if (IsAt(a, j, value) || IsAt(b, j, value) || (a.Parameter(j) - value) * (b.Parameter(j) - value) > 0)
                    continue;
                if (Locator.AtParameter(a, b, j, value) is not { } node)
                    return null;
                found.Add(new(node, [.. MarksOn(node), new(null, limit ? new(BranchEnd.Range) : null)]));
            }
        }
        foreach (var crossing in Crossings(a, b))
        {
            if (Locator.Locate(a, b, crossing.Test, crossing.IsSingular)?.Node is not { } node)
                return null;
            if (crossing.Name(node) is { } finding)
                found.Add(new(node, finding));
        }
        if (found.Count > 1)
            found.Sort((x, y) => new Arc(x.Node, a).Length.CompareTo(new Arc(y.Node, a).Length));
        return found;
    }

    private IEnumerable<Crossing> Crossings(Node a, Node b)
    {
        var curve = b.Curve;
        double[] lowest = curve.Lowest(b);
        for (int i = 0; i < lowest.Length; i++)
        {
            // A state that was at 0 already ends the branch right there, as at the branch point of an extinction.
            int state = i;
            if (lowest[i] < -slack)
                yield return new(
                    a.Curve.Lowest(a)[i] <= slack
                        ? node => ReferenceEquals(node, a) ? 0 : -1
                        : node => node.Curve.Lowest(node)[state],
                    _ => new(null, new(BranchEnd.Bound, "a nonnegative state would turn negative.")));
        }

        foreach (var (name, value) in curve.Options.TestFunctions)
            if (value(a.Solution) is not 0 and var before && before * value(b.Solution) <= 0)
                yield return new(node => value(node.Solution), node =>
                    new(new SpecialPoint(PointType.User, curve.Kind, node.Solution.Examined(curve.Options))
                        .Placed(name, 0, curve.Ranges)));

        // The branch has closed if it comes through the plane that is normal to its first step, at its first point.
        double[] from = Offset(a), to = Offset(b);
        departure ??= to;
        if (Blas.Dot(departure, from) < 0 && Blas.Dot(departure, to) >= 0
            && Blas.Norm(to) < 2 * Blas.Norm(Vectors.Combine(1, to, -1, from)))
            yield return new(
                node => Blas.Dot(departure, Offset(node)),
                node => node.Solution.Matches(start.Solution, curve.Ranges) ? new(null, new(BranchEnd.ClosedLoop)) : null)
            { IsSingular = start.IsSingular };
    }

    // The marks and the limits of a parameter, each once.
    private List<double> Stops(int j, ParameterRange range)
    {
        var stops = new List<double>();
        foreach (double value in (double[])[.. marks[j], range.Low, range.High])
            if (!stops.Exists(stop => stop == value))
                stops.Add(value);
        return stops;
    }

    private double[] Offset(Node node) => node.Solution.OffsetFrom(start.Solution, start.Curve.Ranges);

    private static bool IsAt(Node node, int j, double value) =>
        Math.Abs(node.Parameter(j) - value) <= (node.IsSingular ? 1e-9 : 1e-12) * node.Curve.Ranges[j].ScaleAt(value);
}
