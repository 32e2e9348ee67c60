namespace ContinuationKit;

/// <summary>The predictor and the control of its step length. Lengths are in the curve's own norm.</summary>
internal sealed class Stepper
{
    // Below this a step is lost in the error of its own ends.
    private const double Shortest = 1e-9;

    // Nothing foretells a crossing in the first step, so it is short. Neither it nor the cut is a round number, which could
    // land on a singular point.
    private const double First = 1.37e-3, Cut = 0.43;

    // What a step aims at: Newton's first contraction, the margin guard's strain, and the correction as a part of the step.
    private const double Contraction = 0.2, Strain = 0.7, Correction = 0.15;

    // A step that turns or is corrected by these multiples of the aim may have jumped to another branch.
    private const double MostTurn = 3, MostCorrection = 2;

    // Steps shorter than this are limited by their past rather than by the curve, so they may grow faster.
    private const double Tiny = 0.006;

    // Passing one difficult point takes a few dozen steps at the resolution. More than this get nowhere.
    private const int MostCrawl = 80;

    // The first step in resolutions, so that its end is clear of the start: far clear, if the start is singular.
    private const double FirstFromSingular = 20, FirstFromRegular = 5;

    // In resolutions: the least that the longest step may be, and a step that is clear enough of a crawl to end it.
    private const double LeastResolutions = 20, Recovered = 10;

    // Steps are planned at no less than the first multiple of the shortest, to leave room for cuts. Below the second, only a few
    // cuts are left, and a step may end on a singular point or leap round a corner.
    private const double LeastPlanned = 10, LastResort = 100;

    // A step to a limit may end on a singular point from this many resolutions away: nearer nodes are poorly conditioned.
    private const double Landing = 30;

    // Newton's reach, as a part of the step: a little more than the largest correction that is accepted.
    private const double Reach = 0.4;

    // From one accepted step to the next, the length changes by no more than these factors, since the load is only a forecast.
    private const double LeastGrowth = 0.5, MostGrowth = 2, FastGrowth = 4;

    // A multiplier that has run through the whole circle may soon run back, so the next step is shorter by this factor.
    private const double AfterFlip = 0.6;

    private readonly List<Node> path;
    private readonly Rhythm rhythm = new();
    private double step, lastLength, growth;
    private int crawl;

    // The last node and the one before it, in the setting of the next step.
    private Node anchored;
    private Node? behind;

    public Stepper(Node start)
    {
        path = [start];
        anchored = start.IsSingular ? start : start.On(start.Curve.Anchor(start));
        step = start.IsSingular
            ? FirstFromSingular * start.Curve.Resolution
            : Math.Max(First, FirstFromRegular * start.Curve.Resolution);
    }

    /// <summary>The nodes of the accepted steps.</summary>
    public IReadOnlyList<Node> Path => path;

    /// <summary>Whether steps are so short that shortening them further tells nothing new.</summary>
    public bool IsAtResolution => step <= Resolution;

    public bool IsStuck => step < Shortest;

    /// <summary>Whether so many steps in a row were that short that the branch is getting nowhere.</summary>
    public bool IsCrawling => crawl > MostCrawl;

    /// <summary>Where in the proposed step a crossing was predicted and did not show, if it is too short to be refused.</summary>
    public double? Foretold { get; private set; }

    // Short steps that the user asked for are no sign of trouble.
    private double Resolution => Math.Min(path[^1].Curve.Resolution, path[^1].Curve.Options.MaxStep / LeastResolutions);

    public void Shorten() => (step, growth) = (Cut * step, Math.Min(growth, 1));

    /// <summary>Takes the step to a node, past some folds.</summary>
    public void Accept(Node node, List<Node> folds)
    {
        anchored = node.IsSingular ? node : node.On(node.Curve.Anchor(node));

        // The last step is measured in the scales of the next, which are those of every prediction from it.
        behind = path[^1].On(anchored.Curve);
        lastLength = anchored.Curve.Distance(anchored.U, behind.U);
        crawl = lastLength < Resolution ? crawl + 1 : lastLength > Recovered * Resolution ? 0 : crawl;
        path.Add(node);

        // A first node that was given says by its distance how long a step is safe there.
        step = growth > 0 ? Math.Max(step * growth, LeastPlanned * Shortest) : MostGrowth * lastLength;
        step = Math.Min(step, Math.Max(Resolution, lastLength * MarginGuard.Room(path[^2].Watched, node.Watched)));
        rhythm.Pass(lastLength, folds.ConvertAll(fold => Math.Min(new Arc(path[^2], fold).Length, lastLength)));
        if (Math.Abs(node.Slope(0)) < node.Curve.Turn)
            step = Math.Min(step, Math.Max(Recovered * Resolution, rhythm.Limit));
        Foretold = null;
    }

    /// <summary>The next node, or null if the step must be shortened.</summary>
    public Node? Propose()
    {
        var (a, curve) = (anchored, anchored.Curve);
        (step, Foretold) = (Math.Min(step, path[^1].Curve.StepLimit(path[^1])), null);
        var (guess, direction, held) = Predict();
        if (Corrector.Correct(curve, guess, direction, a.Solution, Reach * step, held) is not var (b, contraction, distance))
            return TurnCorner();

        double turn = Math.Acos(Math.Min(1, b.Curve.Inner(a.On(b.Curve).Tangent, b.Tangent))) / curve.Turn;
        double correction = (distance - curve.Noise) / (Correction * step);
        if (turn > MostTurn || correction > MostCorrection)
            return TurnCorner();

        // No test function has a sign on a singular point, so only a short step to a limit may end on one.
        if (b.IsSingular && !a.IsSingular && step > (held < 0 ? LastResort * Shortest : Landing * curve.Resolution))
            return null;

        var (strain, foretold) = a.IsSingular || b.IsSingular ? MarginGuard.Verdict.Calm : Guard(b);
        if (IsAtResolution)
            (strain, Foretold) = (0, foretold);
        else if (strain > 1 || !a.IsSingular && !b.IsSingular && !b.Curve.IsClear(path[^1], b))
            return null;
        double load = Math.Max(
            Math.Max(turn, correction), Math.Sqrt(Math.Max(contraction / Contraction, strain / Strain)));
        growth = Math.Clamp(1 / load, LeastGrowth, step < Tiny ? FastGrowth : MostGrowth);
        growth = Flips(path[^1], b) ? Math.Min(growth, AfterFlip) : growth;
        return b;
    }

    private static bool Flips(Node a, Node b) =>
        !a.IsSingular && !b.IsSingular && Reading.Of(a, null) is var from && Reading.Of(b, from) is var to
        && from.Count == to.Count && from.Flips != to.Flips;

    private MarginGuard.Verdict Guard(Node b)
    {
        // On the side of a pitchfork a value touches the boundary by right. The books look at every turn closely.
        var a = path[^1];
        if (path.Count < 2 || a.Sense * b.Sense < 0 && a.Watched?.Unstable == b.Watched?.Unstable)
            return MarginGuard.Verdict.Calm;
        var z = path[^2];
        var own = MarginGuard.Judge(z.Watched, a.Watched, b.Watched, step / lastLength);

        // A multiplier that has run through the whole circle took the precursors from one extreme to the other, which no step
        // is short enough to foresee.
        if (Flips(z, a) || Flips(a, b))
            return own with { Strain = Math.Max(own.Strain, Flips(a, b) ? 0 : Strain) };
        var early = MarginGuard.Judge(z.Curve.Precursors(z), a.Curve.Precursors(a), b.Curve.Precursors(b), step / lastLength);
        return own with { Strain = Math.Max(own.Strain, early.Strain) };
    }

    // A parabola, bent as the tangent turned in the last step. (A cubic through the nodes would magnify the drift of a moving
    // mesh.) If it leaves the range, it is cut there and that parameter is held.
    private (double[] Guess, double[] Direction, int Held) Predict()
    {
        // The bend of the last step is trusted over at most this many of its lengths.
        const double Foresight = 3;

        // Over a shorter step than this, the turn of the tangent is mostly its error.
        const double Measurable = 1e-4;

        // Slightly short of the limit counts too, so that no sliver of a step is left.
        // A parameter that hardly moves cannot be held.
        const double Stretch = 1.1, Still = 1e-3;

        var (a, curve) = (anchored, anchored.Curve);
        double[] bend = [];
        if (behind is { IsSingular: false } && !a.IsSingular && step < Foresight * lastLength && lastLength > Measurable)
            bend = Vectors.Combine(1 / lastLength, a.Tangent, -1 / lastLength, behind.Tangent);
        double[] Guess()
        {
            double[] point = Vectors.Combine(1, a.Tangent, step / 2, bend);
            Blas.Scale(step, point);
            Blas.Axpy(1, a.U, point);
            return point;
        }

        double[] guess = Guess();
        int held = -1;
        double limit = 0;
        for (int j = 0; j < curve.Ranges.Length; j++)
        {
            double from = a.Parameter(j), to = guess[curve.Slot(j)], far = from + Stretch * (to - from);
            double inside = Math.Clamp(far, curve.Ranges[j].Low, curve.Ranges[j].High), fraction = (inside - from) / (to - from);
            if (inside == far || !(fraction > 0) || Math.Abs(a.Slope(j)) < Still || a.Slope(j) * (to - from) < 0)
                continue;
            (held, limit, step) = (j, inside, step * fraction);
            guess = Guess();
        }
        if (held >= 0)
            guess[curve.Slot(held)] = limit;
        return (guess, Vectors.Combine(1, a.Tangent, step, bend), held);
    }

    // At a kink of the equations the curve has a corner, perhaps an acute one. The tangent beyond it is known up to its sign.
    // It is tried once even the shortest steps fail.
    private Node? TurnCorner()
    {
        // The cosine of an angle that is no corner, a leap that is sure to clear one, and a small part of that leap.
        const double Straight = 0.9999, Leap = 1e4 * Shortest, Nudge = Leap / 10;

        var (a, curve) = (anchored, anchored.Curve);
        if (step >= LastResort * Shortest || a.IsSingular
            || Corrector.Tangent(curve, Vectors.Combine(1, a.U, Nudge, a.Tangent), a.Tangent) is not { } beyond
            || curve.Inner(beyond, a.Tangent) > Straight)
            return null;
        foreach (double[] tangent in new[] { beyond, Vectors.Times(-1, beyond) })
            if (Corrector.Correct(curve, Vectors.Combine(1, a.U, Leap, tangent), tangent, a.Solution, Nudge)?.Node is { } b
                && b.Curve.Inner(b.Curve.Import(curve, a.U, tangent), b.Tangent) > Straight)
            {
                (step, growth) = (Leap, FastGrowth);
                return b with { IsSingular = true };
            }
        return null;
    }
}
