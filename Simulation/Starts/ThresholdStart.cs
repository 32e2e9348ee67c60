namespace ContinuationKit;

/// <summary>Finds each threshold delay at t = 0, by integrating its rate back through the history.</summary>
internal static class ThresholdStart
{
    // Each piece of the integral is good to this part of the level. At a jump, pieces shrink to this part of the delay.
    private const double Tolerance = 1e-13, Shortest = 1e-14;

    // Enough for some hundreds of waves in the history. A rate that has died out is given up after these, or at this lag.
    private const int MostPieces = 200_000;
    private const double Endless = 1e100;

    /// <summary>The model with its thresholds as differential equations, which start at those values.</summary>
    public static Model Differentiate(Model model, SimulationStart? start)
    {
        var equations = model.Equations;
        if (equations.Thresholds.Length == 0)
            return model;
        var history = new Past(equations, model.P, start).History;
        double DelayOf(ThresholdDelay threshold) =>
            Delay(lag => history.Recall(threshold.Samples[0], -lag), threshold.Level.Evaluate(model.P), threshold.Place);
        double[] delays = Array.ConvertAll(equations.Thresholds, i => DelayOf(equations.Unknowns[i].Threshold!));
        return model.With(ThresholdDelay.Differentiated(equations, delays));
    }

    // Simpson's rule holds the ends of a piece, so no jump escapes the comparison of a piece with its halves.
    private static double Delay(Func<double, double> rate, double level, SourcePlace? place)
    {
        double Rate(double lag) => rate(lag) is >= 0 and var value ? value : double.NaN;
        double Simpson(double from, double to) => (to - from) / 6 * (Rate(from) + 4 * Rate((from + to) / 2) + Rate(to));
        double Halves(double from, double to) => Simpson(from, (from + to) / 2) + Simpson((from + to) / 2, to);

        double scale = level / Rate(0) is > 0 and < double.PositiveInfinity and var steady ? steady : 1;
        double reached = 0, sum = 0, length = Math.Min(scale, 1) / 64;
        for (int piece = 0; piece < MostPieces && reached < Endless; piece++)
        {
            double end = reached + length, part = Halves(reached, end);
            bool isShortest = length <= Shortest * Math.Max(reached, Math.Min(scale, 1));
            if (!(Math.Abs(part - Simpson(reached, end)) <= Tolerance * level) && !isShortest)
                length /= 2;
            else if (!double.IsFinite(part))
                throw new InputException(place, "the rate v of threshold(v, a) must be positive and finite, but is "
                    + $"{rate(end).Show(3)} at t = {(0 - reached).Show(3)}. Check the initial values and the history.");
            else if (sum + part >= level)
                return Bisection.First(lag => sum + Halves(reached, lag) >= level, reached, end);
            else
                (reached, sum, length) = (end, sum + part, 1.3 * length);
        }
        throw new InputException(place, $"the rate v of threshold(v, a) adds up to only {sum.Show(3)} in the history, and "
            + $"never to a = {level.Show()}. Check the initial values (0 by default) and the history.");
    }
}
