namespace ContinuationKit;

/// <summary>
/// The events that every curve has: limits, values that were asked for, negative states, a user's zeros, the return to the start.
/// </summary>
internal sealed class Landmarks
{
    // A parameter this near to a value, in its scale, has it. A singular point cannot be solved for again at the exact value.
    private const double Exact = 1e-12, ExactIfSingular = 1e-9;

    // On a limit, a parameter with a smaller slope than this is not leaving: the branch may only touch the limit.
    private const double Tangential = 1e-7;

    // The slack is this many tolerances, to be clear of a state's own error. It stops shrinking at the finest.
    private const double SlackTolerances = 10, FinestTolerance = 1e-8;

    // A regular start is sharper than a singular one, so a loop must close on it this many times nearer than the resolution.
    private const double Sharper = 10;

    // A nonnegative state may fall this far below 0, in units of its scale, before it counts as negative.
    private readonly double slack;
    private readonly Node start;
    private readonly List<double>[] marks;
    private double[]? departure;

    public Landmarks(Node start)
    {
        var (curve, options) = (start.Curve, start.Curve.Options);
        (this.start, slack) = (start, SlackTolerances * Math.Max(options.Tolerance, FinestTolerance));
        marks = Array.ConvertAll(curve.Varied, _ => new List<double>());
        foreach (var (name, values) in options.At)
            if (Array.IndexOf(curve.Varied, curve.Model.ParameterIndex(name)) is >= 0 and var j)
                foreach (double value in values)
                    if (!marks[j].Exists(mark => mark == value))
                        marks[j].Add(value);
    }

    /// <summary>The limit that the node has reached and is heading out of, if any.</summary>
    public static Ending? Exit(Node node)
    {
        for (int j = 0; j < node.Curve.Ranges.Length; j++)
        {
            var (range, value, slope) = (node.Curve.Ranges[j], node.Parameter(j), node.Slope(j));
            bool isLeaving = IsAt(node, j, range.Low) ? slope < -Tangential
                : IsAt(node, j, range.High) ? slope > Tangential
                : value < range.Low || value > range.High;
            if (isLeaving)
                return new(BranchEnd.Range);
        }
        return null;
    }

    /// <summary>Whether the node is heading for a limit that is within the tolerance.</summary>
    public static bool IsAboutToExit(Node node)
    {
        for (int j = 0; j < node.Curve.Ranges.Length; j++)
        {
            // A parameter that runs along its limit is not heading for it.
            var (range, slope) = (node.Curve.Ranges[j], node.Slope(j));
            double limit = slope > 0 ? range.High : range.Low;
            double distance = Math.Abs(node.Parameter(j) - limit) / range.ScaleAt(limit);
            if (distance <= node.Curve.Options.Tolerance && distance < Math.Abs(slope) && Math.Abs(slope) > node.Curve.Vertical)
                return true;
        }
        return false;
    }

    /// <summary>The doubt about something just before a node that could not be located.</summary>
    public static Finding Lost(Node node, string what) => new(null, null, node.Curve.Doubt(DoubtKind.NotLocated, node.Solution,
        $"{what} near {node.Curve.Place(node.Solution)} is missing, since Newton's method does not converge there. " +
        "Try another tolerance."));

    public bool IsNegative(Node node) => Array.Exists(node.Curve.Lowest(node), lowest => lowest < -slack);

    /// <summary>The point of the type "at" on this node, if it has a value that was asked for.</summary>
    public Finding[] MarksOn(Node node)
    {
        var curve = node.Curve;
        bool isMarked = false;
        for (int j = 0; j < marks.Length; j++)
            isMarked |= marks[j].Exists(value => IsAt(node, j, value));
        if (!isMarked)
            return [];
        double[] errors = new double[marks.Length];
        for (int j = 0; j < marks.Length; j++)
            if (!marks[j].Exists(value => IsAt(node, j, value)))
                errors[j] = curve.Accuracy * curve.Ranges[j].ScaleAt(node.Parameter(j));
        return [new(curve.Within(new(PointType.At, curve.Kind, curve.Examine(node.Solution)), errors, 0))];
    }

    /// <summary>
    /// What lies between a node and the next visit, in order, and then that visit. Null if some of it cannot be located, unless
    /// the search must end with a doubt.
    /// </summary>
    public List<Visit>? Through(Node a, Visit next, bool mustEnd)
    {
        var (found, b) = (new List<Visit>(), next.Node);
        var lost = new List<Finding>();
        foreach (var turn in Turns(a, b, lost))
        {
            if (!Between(a, turn, found, lost))
                break;
            found.Add(new(a = turn, MarksOn(turn)));
        }
        if (!Between(a, b, found, lost) && !mustEnd)
            return null;
        found.Add(new(b, [.. lost, .. next.Findings, .. MarksOn(b)]));
        return found;
    }

    // Turning points of a parameter so near to a mark or a limit that the step could pass it twice. With one parameter, the
    // books have located every turn already.
    private List<Node> Turns(Node a, Node b, List<Finding> lost)
    {
        var turns = new List<Node>();
        for (int j = 0; j < marks.Length && marks.Length > 1 && !a.IsSingular && !b.IsSingular; j++)
        {
            if (!(a.Slope(j) * b.Slope(j) < 0))
                continue;
            var (k, sense) = (j, Math.Sign(a.Slope(j)));
            double furthest = Math.Max(sense * a.Parameter(j), sense * b.Parameter(j));
            double overshoot = new Arc(a, b).Length * Math.Abs(b.Tangent[b.Curve.Slot(j)] - a.Tangent[a.Curve.Slot(j)]);
            if (!Stops(j).Exists(value => sense * value - furthest is >= 0 and var gap && gap < overshoot))
                continue;
            if (Locator.Locate(a, b, node => node.Slope(k)) is not { } zero)
                lost.Add(Lost(b, "a turn of the curve"));
            else if (zero.S is > 0 and < 1)
                turns.Add(zero.Node);
        }
        turns.Sort((x, y) => new Arc(x, a).Length.CompareTo(new Arc(y, a).Length));
        return turns;
    }

    // Adds what lies between two nodes over which no parameter turns. False if some of it is lost.
    private bool Between(Node a, Node b, List<Visit> visits, List<Finding> lost)
    {
        var found = new List<Visit>();
        for (int j = 0; j < marks.Length; j++)
        {
            var range = b.Curve.Ranges[j];
            bool isOutside = b.Parameter(j) < range.Low || b.Parameter(j) > range.High;
            foreach (double value in Stops(j))
            {
                bool isLimit = value == range.Low || value == range.High;
                if (isLimit && isOutside && IsAt(a, j, value) && !IsAt(b, j, value))
                    found.Add(new(a, new Finding(null, new(BranchEnd.Range))));
                if ((a.Parameter(j) - value) * (b.Parameter(j) - value) > 0 || IsAt(a, j, value) || IsAt(b, j, value))
                    continue;
                if (Locator.AtParameter(a, b, j, value) is { } node)
                    found.Add(new(node, [.. MarksOn(node), new(null, isLimit ? new(BranchEnd.Range) : null)]));
                else
                    lost.Add(Lost(b, $"the solution with {range.Name} = {value.Show()}"));
            }
        }
        foreach (var crossing in Crossings(a, b))
        {
            if (Locator.Locate(a, b, crossing.Test, crossing.IsSingular) is not { } zero)
                lost.Add(Lost(b, "an end of the branch or a zero of a test function"));
            else if (crossing.Name(zero.Node) is { } finding)
                found.Add(new(zero.Node, Proof.Estimated(finding, zero)));
        }
        if (found.Count > 1)
            found.Sort((x, y) => new Arc(x.Node, a).Length.CompareTo(new Arc(y.Node, a).Length));
        visits.AddRange(found);
        return lost.Count == 0;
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

        foreach (var (name, function) in curve.Options.TestFunctions)
        {
            double Value(Node node) => Failures.Calling(() => function(node.Solution));
            if (Value(a) is not 0 and var before && before * Value(b) <= 0)
                yield return new(Value, node =>
                    new(new SpecialPoint(PointType.User, curve.Kind, curve.Examine(node.Solution))
                        .Placed(name, 0, curve.Ranges)));
        }

        // The branch has closed if it comes through the plane that is normal to its first step, at its first point. With
        // angles, that is the copy of the point which is nearest to this step.
        double[] Offset(Node node) => node.Solution.OffsetFrom(start.Solution, start.Curve.Ranges, b.Solution);
        double[] from = Offset(a), to = Offset(b);
        double blur = start.IsSingular ? curve.Resolution : curve.Resolution / Sharper;

        // Beside a singular start the features move as the square of the way, so that at first their direction is noise.
        departure ??= start.IsSingular && Blas.Norm(to) < blur / Sharper ? null : to;
        bool IsNearStart() => Blas.Norm(to) < 2 * Blas.Norm(Vectors.Combine(1, to, -1, from));
        if (departure is not null && Blas.Dot(departure, from) < 0 && Blas.Dot(departure, to) >= 0 && IsNearStart())
            yield return new(
                node => Blas.Dot(departure, Offset(node)),
                node => Identity.AreSame(node.Solution, start.Solution, curve.Ranges, blur)
                    ? new(null, new(BranchEnd.ClosedLoop))
                    : null)
            { IsSingular = start.IsSingular };
    }

    // The marks and the limits of a parameter, each once.
    private List<double> Stops(int j)
    {
        var (stops, range) = (new List<double>(marks[j]), start.Curve.Ranges[j]);
        foreach (double limit in (ReadOnlySpan<double>)[range.Low, range.High])
            if (!stops.Exists(stop => stop == limit))
                stops.Add(limit);
        return stops;
    }

    private static bool IsAt(Node node, int j, double value) => Math.Abs(node.Parameter(j) - value)
        <= (node.IsSingular || node.IsInterpolated ? ExactIfSingular : Exact) * node.Curve.Ranges[j].ScaleAt(value);
}
