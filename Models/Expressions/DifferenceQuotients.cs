namespace ContinuationKit;

/// <summary>A computed number, and about how far off it may be.</summary>
internal readonly record struct Estimate(double Value, double Error);

/// <summary>
/// The slope of a function that is known only by its values, and perhaps only near the point: it is NaN elsewhere. Difference
/// quotients of shrinking steps are extrapolated to the step 0, on one side if the other lies outside the domain.
/// </summary>
/// <param name="function">Its values, which may themselves come from differences.</param>
/// <param name="x">The point.</param>
/// <param name="centre">The value there.</param>
/// <param name="aim">The error that will do, times the step, as a part of the function's change over that step.</param>
internal sealed class DifferenceQuotients(Func<double, Estimate> function, double x, Estimate centre, double aim)
{
    // The first step and the longest, as parts of |x|, so that they stay near the point in any units.
    private const double FirstPart = 0.04, LongestPart = 0.25;

    // A point at 0 has no size of its own, and neither has one so near to 0 that the function does not change across it. These
    // steps are then tried in turn, as long as rounding hides the slope.
    private static ReadOnlySpan<double> StepsAtZero => [0.004, 0.4, 40];

    // Each step is this much shorter than the last. Halving would let values that are mere roundings agree by chance.
    private const double Shrink = 2.13;

    // Enough to find a function whose scale is 1e-20 of the first step.
    private const int MostSteps = 70;

    // A blur above this is no convergence at all.
    private const double Hopeless = 0.01;

    // A change that keeps more than this part of itself under a shorter step has saturated: the step is far too long.
    private const double Saturated = 0.85;

    // The extrapolated value is about this much better than the last correction, by which it is judged.
    private const double Gain = 0.01;

    /// <param name="Slope">The extrapolated quotient.</param>
    /// <param name="Error">Its last correction, or its rounding if that is more.</param>
    /// <param name="Rounding">What the errors of the values do to it.</param>
    /// <param name="Blur">The error in the sense of the aim.</param>
    private sealed record Trial(double Slope, double Error, double Rounding, double Blur);

    private static Trial None { get; } = new(double.NaN, double.PositiveInfinity, 0, double.PositiveInfinity);

    /// <summary>NaN if there is none.</summary>
    public Estimate Slope()
    {
        if (!double.IsFinite(centre.Value) || !double.IsFinite(x))
            return new(double.NaN, 0);
        var best = x == 0 ? None : From(FirstPart * Math.Abs(x));
        if (best.Blur > aim && x != 0)
            best = Better(best, From(LongestPart * Math.Abs(x)));
        foreach (double step in LongestPart * Math.Abs(x) < StepsAtZero[0] ? StepsAtZero : [])
        {
            bool hidden = step == StepsAtZero[0] || best.Error == best.Rounding && Math.Abs(best.Slope) > best.Error;
            if (best.Blur > aim && hidden)
                best = Better(best, From(step));
        }
        return new(best.Slope, Math.Max(best.Rounding, Gain * best.Error));
    }

    // Longer steps may have met another feature of the function, so they must confirm what the shorter ones could resolve.
    private static Trial Better(Trial shorter, Trial longer) =>
        double.IsNaN(shorter.Slope) || shorter.Blur > Hopeless && longer.Blur <= Hopeless
            || longer.Error < shorter.Error && Gain * Math.Abs(longer.Slope - shorter.Slope) <= shorter.Error
            ? longer
            : shorter;

    // Near an edge, central steps must be short and one-sided ones need not. Which are better depends on the function there.
    private Trial From(double step)
    {
        var central = Descend(step, side: 0, out int open);
        if (central.Blur <= aim || open == 0)
            return central;
        var oneSided = Descend(step, open, out _);
        return oneSided.Error < central.Error || double.IsNaN(central.Slope) ? oneSided : central;
    }

    // Richardson's table, a row for each step. The open side is the one that alone was defined at some step, else 0.
    private Trial Descend(double step, int side, out int open)
    {
        // Central quotients have only the even powers of the step in their error.
        var (columns, ratio) = side == 0 ? (4, Shrink * Shrink) : (7, Shrink);
        Span<double> row = stackalloc double[columns];
        Trial best = None, first = None, last = None;
        double before = double.PositiveInfinity;
        open = 0;
        for (int count = 0, filled = 0; count < MostSteps && x + step != x; count++, step /= Shrink)
        {
            Estimate ahead = side < 0 ? centre : function(x + step), behind = side > 0 ? centre : function(x - step);
            if (double.IsFinite(ahead.Value) != double.IsFinite(behind.Value))
                open = double.IsFinite(ahead.Value) ? 1 : -1;
            double width = (side < 0 ? x : x + step) - (side > 0 ? x : x - step);
            double slope = (ahead.Value - behind.Value) / width, rounding = (ahead.Error + behind.Error) / width;
            double change = Math.Max(Math.Abs(ahead.Value - centre.Value), Math.Abs(behind.Value - centre.Value));
            if (!double.IsFinite(slope))
            {
                filled = 0;
                continue;
            }
            if (change <= rounding * width)
            {
                // The function is flat, as far as its values can tell.
                first = first == None ? new(slope, rounding, rounding, double.PositiveInfinity) : first;
                break;
            }
            (filled, before) = (change > Saturated * before ? 0 : filled, change);
            double correction = Extend(row, Math.Min(filled++, columns - 1), ratio, ref slope);
            if (filled < 3)
                continue;

            double error = Math.Max(correction, rounding);
            last = new(slope, error, rounding, error * step / change);
            first = first == None ? last : first;
            if (last.Blur < best.Blur)
                best = last;
            else if (best.Blur < Gain * Hopeless && filled > columns)
                break;
            if (last.Blur <= aim || error == rounding)
                break;
        }

        // The quotients of x^1.5 at 0 never agree to any digit, but they do close in. Those of √x do not.
        return best.Blur <= Hopeless ? best : last.Error < first.Error ? last : first.Error == first.Rounding ? first : None;
    }

    // Puts a new quotient through the table's last row, of which this many entries are used, and gives the last correction.
    private static double Extend(Span<double> row, int used, double ratio, ref double slope)
    {
        double factor = 1, correction = 0;
        for (int k = 0; k < used; k++)
        {
            factor *= ratio;
            correction = slope - row[k];
            row[k] = slope;
            slope += correction / (factor - 1);
        }
        row[used] = slope;
        return Math.Abs(correction);
    }
}
