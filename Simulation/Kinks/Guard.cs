using static ContinuationKit.Radau;

namespace ContinuationKit;

/// <summary>Where in a step a guarded function leaves its interval.</summary>
/// <param name="Guard">Its guard.</param>
/// <param name="Theta">The place in the step; 0 if it is outside from the start.</param>
/// <param name="Direction">+1 through the upper bound, −1 through the lower, 0 onto a switch.</param>
internal sealed record GuardCrossing(Guard Guard, double Theta, int Direction);

/// <summary>What a guarded function is.</summary>
internal enum GuardKind
{
    /// <summary>The argument of a switch.</summary>
    Switch,

    /// <summary>The argument of a floor.</summary>
    Floor,

    /// <summary>t − τ, for a lag that moves, between two breaking points.</summary>
    LaggedTime,

    /// <summary>A lag that moves, which must not be negative.</summary>
    Lag,
}

/// <summary>A function of the solution, and the interval in which it must stay for the step's equations to hold.</summary>
internal sealed class Guard(GuardKind kind, int index)
{
    private const int Samples = 24;

    public GuardKind Kind => kind;

    /// <summary>The number of the switch or floor, or of the memory term.</summary>
    public int Index => index;

    public double[] Values { get; } = new double[Points];
    public double Low { get; set; }
    public double High { get; set; } = double.PositiveInfinity;

    /// <summary>How far outside the function may be without notice: about its own error.</summary>
    public double Slack { get; set; }

    /// <summary>More slack, for a function that has just crossed and has yet to get well inside its new interval.</summary>
    public double Grace { get; set; }

    /// <summary>The largest size that the function has had.</summary>
    public double Peak { get; set; }

    /// <summary>How often it has turned back since it was last well inside, and the direction in which it last crossed.</summary>
    public (int Count, int Direction) Reversals { get; set; }

    /// <summary>The largest of the values less the least.</summary>
    public double Range
    {
        get
        {
            double least = Values[0], most = least;
            foreach (double value in Values)
                (least, most) = (double.MinNative(least, value), double.MaxNative(most, value));
            return most - least;
        }
    }

    public bool IsSliding => kind == GuardKind.Switch && double.IsFinite(High - Low) && High > Low;

    /// <summary>How far a value is inside the bound on this side.</summary>
    public double Margin(double value, int direction) => direction > 0 ? High - value : value - Low;

    /// <summary>The first crossing in the step, if there is one.</summary>
    public GuardCrossing? Find()
    {
        if (!Blas.IsFinite(Values))
            return null;

        // Exactly 0 is a side of its own, on which a condition made of comparisons often stays.
        if (kind == GuardKind.Switch && double.IsInfinity(High - Low) && !Values.AsSpan().ContainsAnyExcept(0.0))
            return new(this, 0, 0);
        var (least, most) = Hull(Values);
        var below = Margin(least, -1) < -Slack - Grace ? Search(-1) : null;
        var above = Margin(most, 1) < -Slack - Grace ? Search(1) : null;
        return above is null || below?.Theta <= above.Theta ? below : above;
    }

    private GuardCrossing? Search(int direction)
    {
        double Inside(double theta) => Margin(Interpolate(Values, theta), direction);
        double lastInside = -1;
        foreach (double theta in SamplesAndExtremes())
        {
            double margin = Inside(theta);
            if (margin < -Slack - Grace)
                return new(this, lastInside < 0 ? 0 : Bisection.First(at => Inside(at) < 0, lastInside, theta), direction);
            if (margin > Slack)
                lastInside = theta;
        }
        return null;
    }

    // With the extremes among them, a brief excursion cannot slip between the samples.
    private IEnumerable<double> SamplesAndExtremes()
    {
        yield return 0;
        bool wasRising = Slope(Values, 0) > 0;
        for (int i = 1; i <= Samples; i++)
        {
            double theta = (double)i / Samples;
            bool isRising = Slope(Values, theta) > 0;
            if (isRising != wasRising)
                yield return Bisection.First(at => Slope(Values, at) > 0 == isRising, (i - 1.0) / Samples, theta);
            yield return theta;
            wasRising = isRising;
        }
    }
}
