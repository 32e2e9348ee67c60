namespace ContinuationKit;

/// <summary>
/// The small loops beside a Bogdanov–Takens point, at the ends of the orbits that are born on each of its Hopf curves. That needs
/// no normal form, and so serves at a branch point and under a symmetry too.
/// </summary>
internal static class TakensLoops
{
    // The distances from the point at which the orbits are taken up, until they lead to a loop inside the ranges.
    private static readonly double[] Distances = [0.04, 0.012, 0.003, 0.12];

    // Orbits whose parameters have moved this many times as far lead to no loop of this point.
    private const double Strayed = 5;

    // Two starts whose tangents have a larger cosine than this lie on one Hopf curve.
    private const double Parallel = 0.99;

    public static List<Orbit> Beside(BogdanovTakensPoint point, ParameterRange[] ranges, ContinuationOptions options)
    {
        var (loops, taken) = (new List<Orbit>(), new List<Node>());
        foreach (var start in CurveStarts.HopfBesideZeroRoot(point.Equilibrium, 0, ranges, options))
        {
            double[] offset = start.Solution.OffsetFrom(point.Solution, ranges)[^2..];
            var outwards = Blas.Dot(offset, [start.Slope(0), start.Slope(1)]) < 0 ? start.Reversed() : start;
            if (taken.Exists(other => other.Curve.Inner(other.Tangent, other.Curve.Unit(outwards.Tangent)) > Parallel))
                continue;
            taken.Add(outwards);
            loops.AddRange(FromHopfCurve(outwards, point, ranges, options));
        }
        return loops;
    }

    private static List<Orbit> FromHopfCurve(
        Node start, BogdanovTakensPoint point, ParameterRange[] ranges, ContinuationOptions options)
    {
        var (cause, isOutside) = ("the orbits beside it lead to no homoclinic loop.", false);
        foreach (double distance in Distances)
        {
            var hopf = LoopStarts.Search(start, distance / 2)
                .TakeWhile(node => node.Curve.IsInside(node.U)
                    && Identity.Distance(node.Solution, point.Solution, ranges) < distance)
                .LastOrDefault(start);
            try
            {
                var across = ranges[Math.Abs(hopf.Slope(0)) < Math.Abs(hopf.Slope(1)) ? 0 : 1];
                var small = OrbitStarts.AtHopfPoint(new(BranchKind.HopfCurve, hopf.Solution), [across], options).First!;
                bool HasStrayed(Node node) => LoopEnds.Moved(node, hopf.Solution) > Strayed * distance;
                if (LoopStarts.Search(small).FirstOrDefault(node => HasStrayed(node) || LoopStarts.IsNearSaddle(node))
                    is not { } last)
                    continue;

                // Only at a fold must there be a loop. At a branch point the orbits of one sheet may just grow.
                if (HasStrayed(last) && ZeroRootCurve.Through(point.Equilibrium, ranges, options).Kind != BranchKind.FoldCurve)
                    return [];
                if (HasStrayed(last))
                    continue;
                var loops = LoopStarts.Near((Orbit)last.Solution, ranges, options)
                    .FindAll(loop => Array.TrueForAll(ranges, range => range.Contains(loop.Parameters[range.Name])));
                if (loops.Count > 0)
                    return loops;
                isOutside = true;
            }
            catch (Exception fault) when (fault.IsFailure())
            {
                cause = fault.Message;
            }
        }
        return isOutside ? [] : throw new ComputationException(cause);
    }
}
