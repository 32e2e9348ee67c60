namespace ContinuationKit;

/// <summary>
/// The breaks of a density as series in ε. The lags between two of them move with them, affinely, and those after the last
/// move with that one. Integrals then have fixed limits, and no jump or singularity is ever differentiated.
/// </summary>
internal sealed class MovingBreaks(double[] breaks, double[][] series)
{
    public bool StandStill { get; } = Array.TrueForAll(series, Taylor.IsConstant);

    /// <summary>The series of a zero of a switching function, by Newton's method, which gains an order at each step.</summary>
    public static double[] Follow(TaylorTape function, double zero, int count, Func<int, double[]> parameter)
    {
        double slope = function.Evaluate(2, symbol => symbol.Op == Op.Lag ? [zero, 1] : [parameter(symbol.Index)[0], 0])[0][1];
        double[] lag = Taylor.Constant(zero, count);
        for (int k = 1; k < count && slope != 0; k++)
            lag[k] -= function.Evaluate(count, symbol => symbol.Op == Op.Lag ? lag : parameter(symbol.Index))[0][k] / slope;
        return lag;
    }

    /// <summary>The index of the break before the lag anchor + offset.</summary>
    public int Segment(double anchor, double offset)
    {
        int i = Array.BinarySearch(breaks, anchor + offset);
        return Math.Max(0, i < 0 ? ~i - 1 : anchor - breaks[i] + offset < 0 ? i - 1 : i);
    }

    /// <summary>Coefficient k of the factor by which a segment stretches.</summary>
    public double Stretch(int segment, int k) => k == 0 ? 1
        : segment + 1 < breaks.Length
            ? (series[segment + 1][k] - series[segment][k]) / (breaks[segment + 1] - breaks[segment])
            : 0;

    /// <summary>Coefficient k of a lag in a segment. A break keeps its own series exactly.</summary>
    public double Position(int segment, double lag, int k) => k == 0 ? lag
        : segment + 1 < breaks.Length && lag == breaks[segment + 1] ? series[segment + 1][k]
        : series[segment][k] + (lag - breaks[segment]) * Stretch(segment, k);
}
