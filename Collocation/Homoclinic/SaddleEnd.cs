namespace ContinuationKit;

/// <summary>
/// The end of a homoclinic curve at which a leading root of its saddle reaches the imaginary axis: a saddle-node loop, if that is
/// at a fold. The curve is smooth up to there, so it is extrapolated.
/// </summary>
internal static class SaddleEnd
{
    // The polynomial goes through so many nodes. One fewer gives the estimate of its error.
    private const int Nodes = 6;

    // Their rates differ by at least this factor, since nodes that lie close together magnify each other's errors.
    private const double Apart = 1.15;

    // It will do once its error is within the tolerance. It must do once the rate has fallen to the first part of its largest,
    // where nodes gain less than their noise costs, or once the mesh has the second part of its most points.
    private const double Faded = 2e-3, Crowded = 0.6;

    // A curve that only nears its end is followed until the rate has fallen to this part: less than a figure can show.
    private const double Asymptotic = 1e-3;

    private const double Inaccurate = Proof.Inaccurate;

    public static Visit? Ahead(IReadOnlyList<Node> path)
    {
        var (node, curve, options) = (path[^1], path[^1].Curve, path[^1].Curve.Options);
        var last = Approach(path);
        if (last.Length < Nodes)
            return null;
        var limit = LoopLimit.Where(last, HomoclinicCurve.WeakestRate, curve.Ranges);
        var saddle = limit.Saddle(options.LinearAlgebra);
        var rougher = LoopLimit.Where(last[1..], HomoclinicCurve.WeakestRate, curve.Ranges).Saddle(options.LinearAlgebra);
        double error = Identity.Distance(saddle, rougher, curve.Ranges);
        double left = Math.Abs(HomoclinicCurve.WeakestRate(last[^1]))
            / path.Select(at => Math.Abs(HomoclinicCurve.WeakestRate((Orbit)at.Solution))).Aggregate(double.MaxNumber);
        bool isSpent = left < Faded || last[^1].Grid.Count > Crowded * options.MaxMeshPoints;
        bool isInSight = LoopEnds.Moved(node, saddle) < LoopEnds.InSight;
        if (!double.IsFinite(error) || !isSpent && (!isInSight || error > options.Tolerance || LoopEnds.HasStop(node, saddle)))
            return null;

        // Where the parameters come to a halt for another reason, the polynomial is one through noise.
        var root = SaddleRoots.Of(last[^1]).Weakest;
        if (left > Asymptotic && !(saddle.Spectrum.Margins.Min(Math.Abs) < Math.Abs(root.Real) / 2))
            return null;
        var fold = root.Imaginary == 0 && last[^1].Saddles.Count == 1 ? Fold(saddle, curve, error) : null;

        // Where the way back to the saddle tends to an invariant plane, the curve nears that of the root 0 as an exponential
        // does, and there is nothing to extrapolate.
        if (root.Imaginary == 0 && fold is null && error > Inaccurate * options.Tolerance)
            return left > Asymptotic ? null : new(node, new Finding(null, new(BranchEnd.Bifurcation,
                "the saddle has all but reached a root 0, and from here on the curve runs along that of this root.")));
        if (!isInSight)
            return null;

        Complex[] critical = root.Imaginary == 0 ? [0] : [new(0, root.Imaginary), new(0, -root.Imaginary)];
        var end = Loop(limit, (Equilibrium)(fold ?? saddle).WithCritical(critical));
        error += curve.Accuracy * limit.Gain;
        string cause = root.Imaginary != 0 ? "a Hopf point" : fold is null ? "a root 0" : "a fold";
        return new(LoopEnds.EndNode(node, end), new Finding(
            fold is null ? null : curve.Within(new LoopPoint(PointType.SaddleNodeLoop, curve.Kind, end), error, error),
            new(BranchEnd.Bifurcation, $"the saddle reaches {cause}."),
            error < Inaccurate * options.Tolerance ? null : curve.Doubt(DoubtKind.Inaccurate, end,
                $"the end of a homoclinic curve at {curve.Place(end)} is extrapolated, and good only to {error.Show(1)}.")));
    }

    // The last loops, as far back as their weakest rate has been falling, without those that crowd the next.
    private static Orbit[] Approach(IReadOnlyList<Node> path)
    {
        List<Orbit> taken = [(Orbit)path[^1].Solution];
        for (int i = path.Count - 2; i >= 0 && taken.Count < Nodes; i--)
        {
            double rate = HomoclinicCurve.WeakestRate((Orbit)path[i].Solution);
            if (!(rate / HomoclinicCurve.WeakestRate((Orbit)path[i + 1].Solution) > 1))
                break;
            if (rate / HomoclinicCurve.WeakestRate(taken[0]) > Apart)
                taken.Insert(0, (Orbit)path[i].Solution);
        }
        return [.. taken];
    }

    // The fold that is within the error of an equilibrium. Null if its root 0 is that of a branch point.
    private static Equilibrium? Fold(Equilibrium near, Curve loops, double error)
    {
        var (ranges, options) = (loops.Ranges, loops.Options);
        return LoopEnds.OnCurve(() => FoldCurve.Near(near, ranges, options), near, Inaccurate * (error + loops.Accuracy))
            ?.Solution is Equilibrium fold
            && ZeroRootCurve.Through(fold, ranges, options).Kind == BranchKind.FoldCurve
            && Identity.Distance(fold, near, ranges) < Nodes * error + Inaccurate * loops.Accuracy
                ? SaddleRoots.Saddle(fold.Model, fold.X, near.Scales, options.LinearAlgebra, fold)
                : null;
    }

    // The last orbit stands for the shape. Its extremes are extrapolated.
    private static Orbit Loop(LoopLimit limit, Equilibrium saddle)
    {
        var last = limit.Loops[^1];
        Equilibrium[] saddles = [saddle, .. last.Saddles.Skip(1)];
        var summary = last.Summary with { Min = limit.Of(loop => loop.Summary.Min), Max = limit.Of(loop => loop.Summary.Max) };
        var model = saddle.Model.Advancing(last.Advance);
        return new(model, last.Data, last.Scales, () => saddle.Spectrum, summary.Resting(saddles)) { Saddles = saddles };
    }
}
