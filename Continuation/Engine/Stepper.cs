namespace ContinuationKit;

/// <summary>The predictor and the control of its step length.</summary>
internal sealed class Stepper
{
    private const double Shortest = 1e-9;

    private readonly List<Node> path;
    private double step, lastStep, lastLength, growth;
    private int crawl;
    private Node anchored;

    public Stepper(Node start)
    {
        path = [start];
        anchored = start.IsSingular ? start : start.On(start.Curve.Anchor(start));

        // Test functions start only after a singular point, so the step that leaves one is short.
        step = start.IsSingular ? 20 * start.Curve.Resolution : 0.0137;
    }

    /// <summary>The nodes of the accepted steps.</summary>
    public IReadOnlyList<Node> Path => path;

    /// <summary>Whether steps are so short that doubts about what happens inside one must be set aside.</summary>
    public bool IsAtResolution => step <= path[^1].Curve.Resolution;

    public bool IsStuck => step < Shortest;

    /// <summary>Whether so many steps in a row were that short that the branch is getting nowhere.</summary>
    public bool IsCrawling => crawl > 80;

    public void Shorten() => (step, growth) = (0.43 * step, Math.Min(growth, 1));

    public void Accept(Node node)
    {
        (lastStep, lastLength) = (step, new Arc(path[^1], node).Length);
        crawl = lastLength < node.Curve.Resolution ? crawl + 1 : lastLength > 10 * node.Curve.Resolution ? 0 : crawl;
        path.Add(node);
        anchored = node.IsSingular ? node : node.On(node.Curve.Anchor(node));
        step = growth > 0 ? Math.Max(step * growth, 10 * Shortest) : 0.0137;
    }

    /// <summary>The next node, or null if the step must be shortened.</summary>
    public Node? Propose()
    {
        var (a, curve) = (anchored, anchored.Curve);
        step = Math.Min(step, path[^1].Curve.StepLimit(path[^1]));
        var (guess, direction, held) = Predict();
        if (Corrector.Correct(curve, guess, direction, a.Solution, 0.4 * step, held) is not var (b, contraction, distance))
            return step < 100 * Shortest ? TurnCorner() : null;

        // A long correction or a sharp turn may be a jump to another branch.
        double angle = Math.Acos(Math.Min(1, b.Curve.Inner(a.On(b.Curve).Tangent, b.Tangent)));
        if (angle > 3 * curve.Turn || distance > 0.3 * step + 1e3 * curve.Precision)
            return step < 100 * Shortest ? TurnCorner() : null;

        // Nothing is seen in a step that ends on a singular point, so it must be short.
        if (b.IsSingular && !a.IsSingular && step > 30 * curve.Resolution)
            return null;

        double strain = 0;
        if (!a.IsSingular && !b.IsSingular && !IsAtResolution)
        {
            if (path.Count > 1 && !b.Curve.MayTouch(a, b))
                strain = Math.Max(
                    MarginGuard.Strain(path[^2].Curve.Watched(path[^2]), curve.Watched(a), b.Curve.Watched(b), step / lastStep),
                    MarginGuard.Strain(path[^2].Curve.Precursors(path[^2]), curve.Precursors(a), b.Curve.Precursors(b), step / lastStep));
            if (strain > 1 || !b.Curve.IsClear(path[^1], b))
                return null;
        }
        double load = Math.Max(
            Math.Max(angle / curve.Turn, Math.Sqrt(contraction / 0.2)),
            Math.Max(Math.Sqrt(strain / 0.7), (distance - 1e3 * curve.Precision) / (0.15 * step)));
        growth = Math.Clamp(1 / load, 0.5, step < 0.003 ? 4 : 2);
        return b;
    }

    // A parabola, bent as the tangent turned in the last step. (A cubic through the nodes would magnify the drift of a moving
    // mesh.) If it leaves the range, it is cut there and that parameter is held.
    private (double[] Guess, double[] Direction, int Held) Predict()
    {
        var (a, curve) = (anchored, anchored.Curve);
        double[] bend = new double[curve.Size];
        if (path.Count > 1 && !path[^2].IsSingular && !a.IsSingular && step < 3 * lastLength && lastLength > 1e-4)
            bend = Vectors.Combine(1 / lastLength, a.Tangent, -1 / lastLength, path[^2].On(curve).Tangent);
        double[] Guess() => Vectors.Combine(1, a.U, step, Vectors.Combine(1, a.Tangent, step / 2, bend));

        double[] guess = Guess();
        int held = -1;
        double limit = 0;
        for (int j = 0; j < curve.Ranges.Length; j++)
        {
            // Slightly short of the limit counts too, so that no sliver of a step is left.
            double from = a.Parameter(j), to = guess[curve.Slot(j)], far = from + 1.1 * (to - from);
            double inside = Math.Clamp(far, curve.Ranges[j].Low, curve.Ranges[j].High), fraction = (inside - from) / (to - from);
            if (inside == far || !(fraction > 0) || Math.Abs(a.Slope(j)) < 1e-3 || a.Slope(j) * (to - from) < 0)
                continue;
            (held, limit, step) = (j, inside, step * fraction);
            guess = Guess();
        }
        if (held >= 0)
            guess[curve.Slot(held)] = limit;
        return (guess, Vectors.Combine(1, a.Tangent, step, bend), held);
    }

    // At a kink of the equations the curve has a corner, perhaps an acute one. The tangent beyond it is known up to its sign.
    private Node? TurnCorner()
    {
        var (a, curve) = (anchored, anchored.Curve);
        double leap = 1e4 * Shortest;
        if (a.IsSingular || Corrector.Tangent(curve, Vectors.Combine(1, a.U, leap / 10, a.Tangent), a.Tangent) is not { } beyond
            || curve.Inner(beyond, a.Tangent) > 0.9999)
            return null;
        foreach (double[] tangent in new[] { beyond, Vectors.Times(-1, beyond) })
            if (Corrector.Correct(curve, Vectors.Combine(1, a.U, leap, tangent), tangent, a.Solution, leap / 10)?.Node is { } b
                && b.Curve.Inner(b.Curve.Import(curve, a.U, tangent), b.Tangent) > 0.9999)
            {
                (step, growth) = (leap, 4);
                return b with { IsSingular = true };
            }
        return null;
    }
}
