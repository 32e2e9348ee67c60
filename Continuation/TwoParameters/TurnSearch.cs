namespace ContinuationKit;

/// <summary>
/// Puts the extremes of each parameter among the steps of a finished curve, so that its points span its true range, and lists
/// them if that is asked for. An extreme is judged on the whole curve: the parameter must come and go by more than its errors,
/// and the tangents must agree. So a straight or noisy curve has none, and one that lies on a point is not lost.
/// </summary>
internal sealed class TurnSearch
{
    // A parameter of a regular point is within this many accuracies of the true curve. That of an end which was extrapolated, or
    // of another singular point, is within the second part of its scale.
    private const double Accuracies = 100, SingularError = 1e-5;

    // A tangent comes from differences, and has about half the digits of its point: slopes below this many accuracies are noise.
    // At a coarse tolerance it is still no worse than the second.
    private const double FlatAccuracies = 1e4, Flattest = 1e-3;

    // At a cusp both parameters stop: their pace falls below this part of that at the points beside it.
    private const double Stopped = 2e-3;

    private readonly List<BranchStep> steps;
    private readonly Curve curve;
    private readonly bool isLoop;

    private TurnSearch(Curve curve, IReadOnlyList<BranchStep> steps) =>
        (this.curve, this.steps, isLoop) = (curve, [.. steps], steps[^1].End?.Reason == BranchEnd.ClosedLoop);

    /// <summary>A parameter at a step, or between that one and the next, with its error.</summary>
    private sealed record Sample(int Step, Node? Node, double Value, double Error)
    {
        public bool IsBetween { get; init; }

        /// <summary>Whether its tangent, or those of its step, show the parameter going this way, or cannot deny it.</summary>
        public bool Heads(int j, int sense) => IsBetween || Node is not { } node || sense * node.Slope(j) > Flat(node);
    }

    /// <summary>The steps with the turns among them. Those that have no node are of an earlier run, and have theirs.</summary>
    public static IReadOnlyList<BranchStep> Through(Curve curve, IReadOnlyList<BranchStep> steps)
    {
        var search = new TurnSearch(curve, steps);
        for (int j = 0; j < curve.Ranges.Length; j++)
        {
            // From the last back, so that the steps before each keep their numbers.
            foreach (var (sample, sense) in Enumerable.Reverse(search.Extremes(search.Samples(j), j)))
                if (sample.Node is not null && !curve.Options.Cancellation.IsCancellationRequested)
                    search.Attempt(sample.Step, () => search.Take(sample, j, sense));
        }
        return search.steps;
    }

    private static double Flat(Node node) => Math.Min(FlatAccuracies * node.Curve.Accuracy, Flattest);

    // The places in (0, 1) at which Hermite's cubic has an extreme.
    private static IEnumerable<double> Stationary(double rise, double first, double second)
    {
        double a = 3 * (first + second - 2 * rise), b = 3 * rise - 2 * first - second;
        double q = -(b + Math.CopySign(Math.Sqrt(b * b - a * first), b));
        return new[] { q / a, first / q }.Where(s => s is > 0 and < 1).Order();
    }

    // Whether the parameter is a monotone function of the other over a step. That needs no length of the step, which is unsure
    // where a mesh moves much.
    private static bool IsMonotoneGraph(Node a, Node b, int j)
    {
        double rise = b.Parameter(j) - a.Parameter(j), run = b.Parameter(1 - j) - a.Parameter(1 - j);
        double Slope(Node node) => run * node.Tangent[node.Curve.Slot(j)] / node.Tangent[node.Curve.Slot(1 - j)];
        return a.Slope(1 - j) * run > 0 && b.Slope(1 - j) * run > 0 && !Stationary(rise, Slope(a), Slope(b)).Any();
    }

    private Sample SampleOf(int step, Node? node, Solution solution, int j)
    {
        var (on, value) = (node?.Curve ?? curve, solution.Model.P[curve.Varied[j]]);
        double error = Math.Max(on.Noise, Accuracies * on.Accuracy);
        bool isSharp = node is { IsSingular: false, IsInterpolated: false };
        return new(step, node, value, (isSharp ? error : Math.Max(error, SingularError)) * curve.Ranges[j].ScaleAt(value));
    }

    // The steps, and between them the points of the curve at which their cubic has an extreme.
    private List<Sample> Samples(int j)
    {
        var samples = new List<Sample>();
        for (int i = 0; i < steps.Count; i++)
        {
            int step = i;
            samples.Add(SampleOf(i, steps[i].Node, steps[i].Solution, j));
            if (i + 1 < steps.Count && steps[i].Node is { IsSingular: false } a && steps[i + 1].Node is { IsSingular: false } b)
                Attempt(i, () => samples.AddRange(Between(step, a, b, j)
                    .Select(node => SampleOf(step, node, node.Solution, j) with { IsBetween = true })));
        }
        return samples;
    }

    // A node's setting was made for the step that led to it, so each step is taken the way that it was traced.
    private IEnumerable<Node> Between(int step, Node a, Node b, int j) => steps[step].IsReversed
        ? Along(b.Reversed(), a.Reversed(), j).Reverse().Select(node => node.Reversed())
        : Along(a, b, j);

    private IEnumerable<Node> Along(Node a, Node b, int j)
    {
        if (Math.Max(Math.Abs(a.Slope(j)), Math.Abs(b.Slope(j))) <= Flat(b) || IsMonotoneGraph(a, b, j)
            || curve.Options.Cancellation.IsCancellationRequested)
            yield break;
        var (from, slot) = (a.On(b.Curve), b.Curve.Slot(j));
        var arc = new Arc(from, b);
        double rise = b.U[slot] - from.U[slot], least = b.Curve.Accuracy * curve.Ranges[j].ScaleAt(b.U[slot]);
        foreach (double s in Stationary(rise, arc.Length * from.Tangent[slot], arc.Length * b.Tangent[slot]))
        {
            // An end that is as good as the extreme stands for it.
            if (Math.Abs(arc.Parameter(j, s) - (s < 0.5 ? from : b).U[slot]) <= least)
                continue;
            var node = arc.At(s) ?? throw new ComputationException("Newton's method does not converge there.");

            // What the cubic has missed, one step of Newton's method on the slope makes good.
            double Slope(double at) => arc.Direction(at)[slot] / arc.Length;
            double way = -node.Tangent[node.Curve.Slot(j)] * arc.Length / (Slope(s + 0.5) - Slope(s - 0.5));
            if (Math.Abs(way * node.Tangent[node.Curve.Slot(j)]) / 2 > least
                && s + way / arc.Length is > 0 and < 1 and var better)
                node = arc.Solve(better) ?? node;
            yield return node;
        }
    }

    // Each with 1 for a maximum and −1 for a minimum. A loop is run through three times, and the middle round counts.
    private List<(Sample Sample, int Sense)> Extremes(List<Sample> samples, int j)
    {
        int count = isLoop ? samples.Count - 1 : samples.Count, first = isLoop ? count : 0;
        Sample At(int k) => samples[k % count];
        bool Goes(int from, int to, int sense) => sense * (At(to).Value - At(from).Value) > At(from).Error + At(to).Error
            && Enumerable.Range(from, to - from + 1).Any(k => At(k).Heads(j, sense));

        var extremes = new List<(Sample, int)>();
        var (lowest, highest, heading) = (0, 0, 0);
        for (int k = 1; k < count + 2 * first; k++)
        {
            lowest = At(k).Value < At(lowest).Value ? k : lowest;
            highest = At(k).Value > At(highest).Value ? k : highest;
            int next = heading <= 0 && Goes(lowest, k, 1) ? 1 : heading >= 0 && Goes(highest, k, -1) ? -1 : 0;
            if (next == 0)
                continue;
            if (heading != 0 && (next > 0 ? lowest : highest) is var turn && turn >= first && turn < first + count)
                extremes.Add((At(turn), heading));
            (lowest, highest, heading) = (k, k, next);
        }
        return extremes;
    }

    private void Take(Sample sample, int j, int sense)
    {
        var node = sample.Node!;
        if (!curve.Options.Turns)
        {
            if (sample.IsBetween)
                Place(node, sample.Step, []);
            return;
        }
        Node[] beside = [.. Enumerable.Range(sample.Step - 1, sample.IsBetween ? 4 : 3)
            .Where(i => i >= 0 && i < steps.Count).Select(i => steps[i].Node).OfType<Node>()];
        if (!sample.IsBetween && steps[sample.Step].SpecialPoints.Any(point => point.Type == PointType.Cusp))
            return;
        var zero = TurnLocator.Locate(node, j, sense, reach: beside.Max(other => new Arc(other, node).Length));
        if (zero.Node.Pace < Stopped * beside.Max(other => other.Pace))
        {
            Place(zero.Node, sample.Step, []);
            return;
        }
        var solution = zero.Node.Curve.Examine(zero.Node.Solution);
        var point = new TurnPoint(curve.Kind, solution, curve.Ranges[j].Name, isMaximum: sense > 0);
        Place(zero.Node with { Solution = solution }, sample.Step, Proof.Estimated(new(point), zero));
    }

    // Puts a node that lies near a step in its place along the curve, unless it is a step already.
    private void Place(Node node, int near, Finding[] findings)
    {
        bool IsBefore(int i) => steps[i].Node is { } other
            ? node.Curve.Inner(Vectors.Combine(1, node.U, -1, node.Curve.Import(other.Curve, other.U)), node.Tangent) > 0
            : i < near;
        BranchStep With(BranchStep step) => step with
        {
            SpecialPoints = [.. step.SpecialPoints, .. findings.Select(finding => finding.Point).OfType<SpecialPoint>()],
            Doubts = [.. step.Doubts, .. findings.Select(finding => finding.Doubt).OfType<Doubt>()],
        };

        int place = near;
        while (place < steps.Count && IsBefore(place))
            place++;
        while (place <= near && place > 0 && !IsBefore(place - 1))
            place--;
        for (int i = Math.Max(place - 1, 0); i <= Math.Min(place, steps.Count - 1); i++)
            if (Identity.AreSame(steps[i].Solution, node.Solution, curve.Ranges))
            {
                steps[i] = With(steps[i]);
                return;
            }
        if (isLoop)
            place = place == 0 ? steps.Count - 1 : place == steps.Count ? 1 : place;
        if (place > 0 && place < steps.Count && node.Curve.IsInside(node.U))
            steps.Insert(place, With(new(node.Solution) { Node = node, IsReversed = steps[place - 1].IsReversed }));
    }

    // Without the list, a failure costs only the last digits of a range.
    private void Attempt(int step, Action work)
    {
        try
        {
            work();
        }
        catch (Exception fault) when (fault.IsFailure() || curve.Options.Draft is not null && fault.IsAccident())
        {
            if (curve.Options.Turns)
                steps[step] = steps[step] with
                {
                    Doubts = [.. steps[step].Doubts, Landmarks.Lost(steps[step].Node!, "a turn of the curve").Doubt!],
                };
        }
    }
}
