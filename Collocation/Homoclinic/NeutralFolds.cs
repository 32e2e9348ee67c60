namespace ContinuationKit;

/// <summary>
/// The folds of orbits that leave a neutral saddle, or the period doublings if the loop is twisted. Beside the loop a multiplier
/// is ±C e^(σT), with the saddle quantity σ. So on the orbits of one period it passes ±1 at σ = −ln C/T.
/// </summary>
internal static class NeutralFolds
{
    // The orbits pass the saddle at about these parts of their size: first the shortest, whose fold is easiest to follow. Past
    // the last, the folds in the ranges cannot be told from the loops.
    private static readonly double[] Depths = [3e-3, 3e-5, 1e-7];

    // An orbit that no longer comes within this part of its size has folds for other reasons.
    private const double Beside = 0.1;

    // Each cut leaves this part of the period, so that the rest is cut and little else.
    private const double Cut = 0.85;

    // Enough steps to cross the ranges, and enough cuts to take any period to a thousandth.
    private const int MostSteps = 30, MostCuts = 45;

    // A cut changes the depth by a large factor, so an orbit is taken that is about this many times deeper than its aim.
    private const double Deeper = 3;

    /// <summary>A fold or a period doubling on that curve. Null if none lies in the ranges, or the saddle is a focus.</summary>
    public static OrbitPoint? Near(Orbit loop, ParameterRange[] ranges, ContinuationOptions options)
    {
        if (SaddleRoots.Of(loop) is not { Unstable: [{ Imaginary: 0 }, ..], Stable: [{ Imaginary: 0 }, ..] })
            return null;
        options = options.NumericsOnly() with { MaxPoints = MostSteps };
        Ending? failure = null;
        foreach (var start in Shortened(loop, ranges, options).Reverse())
        {
            // Both ways in turn, so that the nearest point is met first.
            var ways = new List<IEnumerator<BranchStep>>
                { Tracer.Follow(start).GetEnumerator(), Tracer.Follow(start.Reversed()).GetEnumerator() };
            for (int turn = 0; ways.Count > 0; turn++)
            {
                var way = ways[turn % ways.Count];
                way.MoveNext();
                if (way.Current.SpecialPoints.FirstOrDefault(point => point is OrbitFoldPoint or PeriodDoublingPoint)
                    is { } found)
                    return (OrbitPoint)found;
                if (way.Current.End is not null || !(Depth((Orbit)way.Current.Solution, options) < Beside))
                    ways.Remove(way);
                failure = way.Current.End is { Reason: not BranchEnd.PointLimit, IsPremature: true } end ? end : failure;
            }
        }
        return failure is null ? null : throw new ComputationException($"the orbits beside it stop early: {failure.Message}");
    }

    // A node of the orbits of fixed period at each depth, the deepest first.
    private static IEnumerable<Node> Shortened(Orbit loop, ParameterRange[] ranges, ContinuationOptions options)
    {
        var orbits = new CollocationProblem(loop, ranges, options, BranchKind.FixedPeriod);
        var (u, next) = (orbits.Pack(loop), Depths.Length - 1);
        for (int cuts = 0; next >= 0; cuts++)
        {
            if (cuts == MostCuts || Retiming.Of(orbits, u, loop, Cut * loop.Period, null) is not var (shorter, solved, _))
                throw new ComputationException("Newton's method finds no orbit beside the loop.");
            (orbits, u, loop) = (shorter, solved, ((Orbit)shorter.Describe(solved, null)).AsLoop([.. loop.Saddles]));
            if (Depth(loop, options) < Cut * Depths[next] / Deeper)
                continue;
            next--;
            var along = Corrector.Start(orbits, u);
            yield return Corrector.Correct(orbits, u, along.Tangent, null, Beside)?.Node ?? along;
        }
    }

    private static double Depth(Orbit orbit, ContinuationOptions options) =>
        Proximity.Of(orbit, options.LinearAlgebra, 1) is [var near] ? near.Closest / near.Size : double.NaN;
}
