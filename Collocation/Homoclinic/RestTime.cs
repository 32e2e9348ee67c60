namespace ContinuationKit;

/// <summary>
/// The period that an orbit needs to stand for a loop. One that passes its saddle at the distance d misses the loop's parameters
/// by about d^(1 + r), where r ≤ 1 is the ratio of the leading real parts. So d is kept below the tolerance.
/// </summary>
internal static class RestTime
{
    // The distance that is aimed at, as a part of the tolerance times the loop's size; but no less than rounding lets one see.
    private const double OfTolerance = 0.1, LeastDistance = 1e-12;

    // A cycle is missed by no less than this, unless logarithms keep the digits of d. Its reciprocal is the condition number.
    private const double LeastMiss = 1e-9;

    // Within this part of the loop's size, the flow is as good as linear.
    private const double Linear = 1e-3;

    // The parts of the period that are kept in reserve for the next step: the least, the aim and the most. A cycle can afford
    // less.
    private static readonly (double Least, double Aim, double Most) OfLoop = (0.24, 0.35, 0.55), OfCycle = (0.04, 0.1, 0.2);

    // The need is only foretold, so the period changes by no more than this factor at a time.
    private const double MostChange = 2;

    /// <summary>A longer period if the loop misses the tolerance, else null.</summary>
    public static double? Required(Orbit loop, double tolerance) => Choose(loop, tolerance, 0, 1);

    /// <summary>A better period for the next step, if the reserve is too small or too large, else null.</summary>
    public static double? Advised(Orbit loop, double tolerance) =>
        Choose(loop, tolerance, Reserve(loop).Least, Reserve(loop).Most);

    /// <summary>The least period that meets the tolerance.</summary>
    public static double Needed(Orbit loop, double tolerance)
    {
        var proximities = Proximity.To(loop);
        return loop.Period * proximities.Max(proximity =>
        {
            double own = proximity.TimeWhere(
                j => Array.TrueForAll(proximities, other => proximity.Distances[j] <= other.Distances[j]));
            return 1 - Surplus(loop, proximity, own, tolerance) / own;
        });
    }

    private static (double Least, double Aim, double Most) Reserve(Orbit loop) => loop.Saddles.Count > 1 ? OfCycle : OfLoop;

    private static double? Choose(Orbit loop, double tolerance, double least, double most)
    {
        double needed = Needed(loop, tolerance), reserve = 1 - needed / loop.Period;
        return reserve >= least && reserve <= most || double.IsNaN(reserve)
            ? null
            : Math.Clamp(needed / (1 - Reserve(loop).Aim), loop.Period / MostChange, loop.Period * MostChange);
    }

    // By how much the time that belongs to a saddle is longer than it need be.
    private static double Surplus(Orbit loop, Proximity proximity, double own, double tolerance)
    {
        var roots = SaddleRoots.Of(proximity.Saddle);
        double part = Math.Max(OfTolerance * tolerance, LeastDistance);
        if (loop.Saddles.Count > 1 && loop.Shape.Logarithms.AreNone)
            part = Math.Pow(Math.Max(part, LeastMiss), 1 / roots.Exponent);
        double aim = part * proximity.Size, depth = Math.Max(1, Math.Log(proximity.Size / proximity.Closest));

        // The state is at rest only once all that its lags read is.
        double lag = proximity.Saddle.Matrix.Delays.Select(delay => delay.Atom?.Lag ?? 0).Append(0).Max();
        double seen = proximity.Closest < aim ? proximity.TimeWithin(aim) : -own * Math.Log(proximity.Closest / aim) / depth;

        // Noise may hide how close the orbit comes, and the roots then tell. They alone would ask too much where the leading one
        // points out of an invariant plane in which the loop lies.
        double linear = Math.Max(Linear, part);
        double foretold = proximity.Closest < linear * proximity.Size
            ? proximity.TimeWithin(linear * proximity.Size) - Math.Log(linear / part) * roots.PassageTime
            : double.NaN;
        return double.MaxNumber(seen - lag, foretold);
    }
}
