namespace ContinuationKit;

/// <summary>
/// Where a homoclinic curve ceases to exist. The period would have to be endless there, so each end is reached from the last
/// nodes: the loop shrinks to a Bogdanov–Takens point, its saddle bifurcates, or it comes to rest at something else.
/// </summary>
internal static class LoopEnds
{
    // An end is taken from within this distance, in the parameters' scales, since the last stretch is drawn straight.
    private const double InSight = 0.01;

    // A loop that vanishes is below the first size, and extrapolates to less than the second part of it. (With a symmetry its
    // size falls only as a square root.) Below the third, rounding soon takes over.
    private const double Small = 0.15, Vanishing = 0.7, Gone = 2e-5;

    // The Bogdanov–Takens point lies within a few steps along the curve of its root 0.
    private const int StepsToPoint = 7;

    // An extrapolation to the rate 0 uses so many nodes. It will do once its error is within this many tolerances, or once the
    // rate has fallen to this part of its largest, where nodes gain less than their noise costs.
    private const int Nodes = 6;
    private const double Tolerances = 1, Faded = 2e-3;

    // A curve that only nears its end is followed until the rate has fallen to this part: less than a figure can show.
    private const double Asymptotic = 1e-4;

    // The parameters stand still if they move by less than so many tolerances while the period must grow by this factor.
    private const double Still = 100, Longer = 1.3;

    // A value that is this near to that of an end, in its scale, is that of the end.
    private const double Same = 1e-7;

    // An error above this many tolerances is worth a doubt, as at any other point.
    private const double Inaccurate = 1000;

    public static Visit? Finish(IReadOnlyList<Node> path) =>
        path.Count < 2 || path[^1].IsSingular ? null : Shrunk(path[^2], path[^1]) ?? Bifurcated(path) ?? Merging.Finish(path) ?? Stalled(path);

    /// <summary>Whether a limit of the ranges, or a value that was asked for, lies between a node and an end.</summary>
    public static bool HasStop(Node node, Solution end) => node.Curve.Ranges.Any(range =>
    {
        double from = node.Solution.Parameters[range.Name], to = end.Parameters[range.Name];
        int index = end.Model.ParameterIndex(range.Name);
        return node.Curve.Options.At.Where(at => end.Model.ParameterIndex(at.Name) == index).SelectMany(at => at.Values)
            .Concat([range.Low, range.High])
            .Any(stop => (from - stop) * (to - stop) < 0 && Math.Abs(to - stop) > Same * range.ScaleAt(stop));
    });

    // Near a Bogdanov–Takens point, the parameters and the size are smooth functions of the product of the two small roots.
    private static Visit? Shrunk(Node before, Node node)
    {
        static double Product(Node at) => SaddleRoots.Of(at.Solution) is { HasBoth: true } roots
            && roots.Unstable[0].Imaginary == 0 ? -roots.Unstable[0].Real * roots.Stable[0].Real : double.NaN;
        static double Size(Node at) => Proximity.To((Orbit)at.Solution)[0].Size;

        double ahead = Product(node) / (Product(before) - Product(node)), size = Size(node);
        if (!(ahead > 0 && size < Small && size + ahead * (size - Size(before)) < Vanishing * size))
            return null;
        var guess = Extrapolated([before, node], [-ahead, 1 + ahead]);
        if (Identity.Distance(guess, ((Orbit)node.Solution).Saddle!, node.Curve.Ranges) > Small || !IsInSight(node, guess)
            || HasStop(node, guess) && size > Gone)
            return null;
        if (BogdanovTakens(guess, node.Curve) is not { } point)
            return size > Gone ? null : new(node, new Finding(null, new(BranchEnd.Bifurcation),
                node.Curve.Doubt(DoubtKind.NotLocated, node.Solution,
                    $"homoclinic loops shrink to a point near {node.Curve.Place(node.Solution)}, which could not be located.")));
        if (HasStop(node, point.Solution) && size > Gone)
            return null;
        var (loop, rest) = ((Orbit)node.Solution, point.Equilibrium);
        var saddle = (Equilibrium)rest.With(rest.Spectrum.AsOrdinary().Marking(Role.Critical, 0, 0));
        var limit = Orbit.Guess(rest.Model.At(rest.Model.P), loop.Grid, loop.Period, loop.Scales, (i, _) => rest.X[i]).AsLoop(saddle);
        return new(EndNode(node, limit), new Finding(point, new(BranchEnd.Bifurcation, "the loops shrink to an equilibrium.")));
    }

    // The curve is smooth in the real part of the root that reaches the axis, although it is tangent to the curve of folds.
    private static Visit? Bifurcated(IReadOnlyList<Node> path)
    {
        static double Rate(Node at) => HomoclinicCurve.WeakestRate((Orbit)at.Solution);

        var (node, curve, loop) = (path[^1], path[^1].Curve, (Orbit)path[^1].Solution);
        Node[] last = [.. path.TakeLast(Nodes)];
        double[] rates = Array.ConvertAll(last, Rate);
        if (last.Length < Nodes || !Enumerable.Range(1, Nodes - 1).All(k => rates[k - 1] / rates[k] > 1))
            return null;
        double[] weights = AtZero(rates);
        var limit = Extrapolated(last, weights);
        double error = Identity.Distance(limit, Extrapolated(last[1..], AtZero(rates[1..])), curve.Ranges);
        double left = Math.Abs(rates[^1]) / path.Select(Rate).Select(Math.Abs).Aggregate(double.MaxNumber);
        bool isAccurate = error < Tolerances * curve.Options.Tolerance;
        if (!IsInSight(node, limit) || left > Faded && (!isAccurate || HasStop(node, limit)))
            return null;

        var root = SaddleRoots.Of(loop).Weakest;
        var folds = root.Imaginary == 0 && loop.Saddles.Count == 1 ? ZeroRootCurve.Through(limit, curve.Ranges, curve.Options) : null;
        bool isFold = folds?.Kind == BranchKind.FoldCurve;

        // Where an invariant plane takes the loop's way back to the saddle, the curve only nears that of the root 0, as fast as an
        // exponential, and there is nothing to extrapolate.
        if (root.Imaginary == 0 && !isFold && !(error < Inaccurate * curve.Options.Tolerance))
            return left > Asymptotic ? null : new(node, new Finding(null, new(BranchEnd.Bifurcation,
                "the saddle has all but reached a root 0, and from here on the curve runs along that of this root.")));
        if (isFold && OnCurve(folds!, limit, Inaccurate * (error + curve.Accuracy))?.Solution is Equilibrium fold)
            limit = SaddleRoots.Saddle(fold.Model, fold.X, loop.Scales, curve.Options.LinearAlgebra, loop);
        var saddle = (Equilibrium)limit.WithCritical(
            root.Imaginary == 0 ? [0] : [new(0, root.Imaginary), new(0, -root.Imaginary)]);

        // The last orbit stands for the shape, whose extremes are extrapolated too.
        double[] Limit(Func<OrbitSummary, double[]> of) => Blend(last, weights, at => of(at.Summary));
        var summary = new OrbitSummary(Limit(s => s.Min), Limit(s => s.Max), loop.Summary.Mean, loop.Norm).Resting([saddle]);
        var end = new Orbit(saddle.Model, loop.Data, loop.Scales, () => saddle.Spectrum, summary)
        {
            Saddles = [saddle, .. loop.Saddles.Skip(1)],
        };
        error += curve.Accuracy * weights.Sum(Math.Abs);
        string cause = root.Imaginary != 0 ? "a Hopf point" : isFold ? "a fold" : "a root 0";
        return new(EndNode(node, end), new Finding(
            isFold ? curve.Within(new LoopPoint(PointType.SaddleNodeLoop, curve.Kind, end), error, error) : null,
            new(BranchEnd.Bifurcation, $"the saddle reaches {cause}."),
            error < Inaccurate * curve.Options.Tolerance ? null : curve.Doubt(DoubtKind.Inaccurate, end,
                $"the end of a homoclinic curve at {curve.Place(end)} is extrapolated, and good only to {error.Show(1)}.")));
    }

    private static Visit? Stalled(IReadOnlyList<Node> path)
    {
        var (node, curve) = (path[^1], path[^1].Curve);
        var still = path.Reverse().TakeWhile(at => Moved(node, at.Solution) < Still * curve.Options.Tolerance).Last();
        double Needed(Node at) => RestTime.Needed((Orbit)at.Solution, curve.Options.Tolerance);
        return ReferenceEquals(still, node) || Needed(node) < Longer * Needed(still) ? null : new(node, new Finding(null,
            new(BranchEnd.Homoclinic, "the loops come to rest a second time on their way, as at another saddle.")));
    }

    private static BogdanovTakensPoint? BogdanovTakens(Equilibrium guess, Curve loops)
    {
        var options = new ContinuationOptions
        {
            Tolerance = loops.Options.Tolerance,
            LinearAlgebra = loops.Options.LinearAlgebra,
            MaxPoints = StepsToPoint,
        };

        // The point may lie on a limit, so the search goes beyond them.
        var ranges = Array.ConvertAll(loops.Ranges, range => range with
        {
            From = range.Low - InSight * range.ScaleAt(range.Low),
            To = range.High + InSight * range.ScaleAt(range.High),
        });
        foreach (var near in new Func<Curve>[]
            { () => FoldCurve.Near(guess, ranges, options), () => BranchPointCurve.Near(guess, ranges, options) })
        {
            var start = OnCurve(near(), guess, Small);
            foreach (var from in start is null ? [] : new[] { start, start.Reversed() })
                if (Tracer.Follow(from).SelectMany(step => step.SpecialPoints).OfType<BogdanovTakensPoint>().FirstOrDefault()
                    is { } point && Identity.Distance(point.Solution, guess, ranges) < Small)
                    return point;
        }
        return null;
    }

    private static Node? OnCurve(Curve curve, Equilibrium guess, double reach)
    {
        try
        {
            double[] u = curve.Pack(guess);
            return Corrector.Correct(curve, u, Corrector.Start(curve, u).Tangent, guess, reach)?.Node is { IsSingular: false } node
                ? node
                : null;
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            return null;
        }
    }

    // The weights of the polynomial through values at these places, at the place 0.
    private static double[] AtZero(double[] places) => Vectors.Tabulate(places.Length, k =>
        places.Where((_, other) => other != k).Aggregate(1.0, (product, place) => product * place / (place - places[k])));

    private static double[] Blend(Node[] nodes, double[] weights, Func<Orbit, double[]> of)
    {
        // By differences, so that what does not vary stays exactly as it is.
        double[] last = of((Orbit)nodes[^1].Solution), sum = [.. last];
        for (int k = 0; k < nodes.Length - 1; k++)
            Blas.Axpy(weights[k], Vectors.Combine(1, of((Orbit)nodes[k].Solution), -1, last), sum);
        return sum;
    }

    private static Equilibrium Extrapolated(Node[] nodes, double[] weights)
    {
        var last = (Orbit)nodes[^1].Solution;
        return SaddleRoots.Saddle(last.Model.At(Blend(nodes, weights, loop => loop.Model.P)),
            Blend(nodes, weights, loop => loop.Saddles[0].X), last.Scales, nodes[^1].Curve.Options.LinearAlgebra, last);
    }

    /// <summary>The largest difference of a varied parameter, in its scale.</summary>
    public static double Moved(Node node, Solution other) => node.Curve.Ranges.Max(range =>
        Math.Abs(other.Parameters[range.Name] - node.Solution.Parameters[range.Name])
        / range.ScaleAt(node.Solution.Parameters[range.Name]));

    private static bool IsInSight(Node node, Solution end) => Moved(node, end) < InSight;

    private static Node EndNode(Node before, Orbit limit) =>
        before with { U = before.Curve.Pack(limit), Solution = limit, IsSingular = true };
}
