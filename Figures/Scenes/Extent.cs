namespace ContinuationKit;

/// <summary>The values from one number to a larger one.</summary>
internal readonly record struct Extent(double Low, double High)
{
    public double Length => High - Low;

    /// <summary>The extent with a share of its length added at each end.</summary>
    public Extent Widened(double share) => new(Low - share * Length, High + share * Length);

    /// <summary>The least extent that holds the finite values, or null if there are none.</summary>
    public static Extent? Of(IEnumerable<double> values)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values)
            if (double.IsFinite(value))
                (low, high) = (Math.Min(low, value), Math.Max(high, value));
        return low <= high ? new(low, high) : null;
    }
}
