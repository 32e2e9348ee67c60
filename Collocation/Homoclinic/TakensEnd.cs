namespace ContinuationKit;

/// <summary>
/// The end of a homoclinic curve at a Bogdanov–Takens point. Near it, the parameters and the loop's size are smooth functions of
/// the product of the two small roots.
/// </summary>
internal static class TakensEnd
{
    // A loop that vanishes is below the first size, and extrapolates to less than the second part of it. (With a symmetry its
    // size falls only as a square root.) Below the third, rounding soon takes over.
    private const double Small = 0.15, Vanishing = 0.7, Gone = 2e-5;

    // The point lies within a few steps along the curve of its root 0.
    private const int StepsToPoint = 7;

    public static Visit? Ahead(Node before, Node node)
    {
        static double Product(Orbit at) => SaddleRoots.Of(at) is { Unstable: [{ Imaginary: 0 } up, ..], Stable: [var down, ..] }
            ? -up.Real * down.Real
            : double.NaN;
        static double[] Size(Orbit at) => [Proximity.To(at)[0].Size];

        var (earlier, loop, curve) = ((Orbit)before.Solution, (Orbit)node.Solution, node.Curve);
        double ahead = Product(loop) / (Product(earlier) - Product(loop)), size = Size(loop)[0];
        var limit = new LoopLimit([earlier, loop], [-ahead, 1 + ahead]);
        if (!(ahead > 0 && size < Small && limit.Of(Size)[0] < Vanishing * size))
            return null;
        var guess = limit.Saddle(curve.Options.LinearAlgebra);
        if (LoopEnds.Moved(node, guess) > LoopEnds.InSight || LoopEnds.HasStop(node, guess) && size > Gone)
            return null;
        if (PointNear(guess, curve) is not { } point)
            return size > Gone ? null : new(node, new Finding(null, new(BranchEnd.Bifurcation), curve.Doubt(DoubtKind.NotLocated,
                loop, $"homoclinic loops shrink to a point near {curve.Place(loop)}, which could not be located.")));
        if (LoopEnds.HasStop(node, point.Solution) && size > Gone)
            return null;

        var rest = point.Equilibrium;
        var still = OrbitGuess.Of(rest.Model.At(rest.Model.P), loop.Grid, loop.Period, loop.Scales, (i, _) => rest.X[i]);
        var saddle = (Equilibrium)rest.With(rest.Spectrum.AsOrdinary().Marking(Role.Critical, 0, 0));
        return new(LoopEnds.EndNode(node, still.AsLoop(saddle)),
            new Finding(point, new(BranchEnd.Bifurcation, "the loops shrink to an equilibrium.")));
    }

    private static BogdanovTakensPoint? PointNear(Equilibrium guess, Curve loops)
    {
        // The search is short, and a cancellation of it would pass for an end that cannot be located.
        var options = loops.Options.NumericsOnly() with { MaxPoints = StepsToPoint, Cancellation = default };

        // The point may lie on a limit, so the search goes beyond them.
        var ranges = Array.ConvertAll(loops.Ranges, range => range with
        {
            From = range.Low - LoopEnds.InSight * range.ScaleAt(range.Low),
            To = range.High + LoopEnds.InSight * range.ScaleAt(range.High),
        });
        Func<Curve>[] kinds = [() => FoldCurve.Near(guess, ranges, options), () => BranchPointCurve.Near(guess, ranges, options)];
        return kinds.Select(kind => LoopEnds.OnCurve(kind, guess, Small)).OfType<Node>()
            .SelectMany(start => new[] { start, start.Reversed() })
            .SelectMany(start => Tracer.Follow(start)).SelectMany(step => step.SpecialPoints).OfType<BogdanovTakensPoint>()
            .FirstOrDefault(point => Identity.Distance(point.Solution, guess, ranges) < Small);
    }
}
