namespace ContinuationKit;

/// <summary>Finds where a condition starts to hold, with no smoothness assumed.</summary>
internal static class Bisection
{
    // More halvings than a double has bits.
    private const int Halvings = 64;

    /// <summary>The point, to rounding, between one where the condition fails and a later one where it holds.</summary>
    public static double First(Func<double, bool> condition, double fails, double holds)
    {
        for (int i = 0; i < Halvings; i++)
        {
            double middle = (fails + holds) / 2;
            if (condition(middle))
                holds = middle;
            else
                fails = middle;
        }
        return holds;
    }

    /// <summary>Where a condition begins to hold, between two positive numbers, or up to the ratio beyond that.</summary>
    public static double Least(Func<double, bool> holds, double low, double high, double ratio)
    {
        while (high > ratio * low)
        {
            double middle = Math.Sqrt(low) * Math.Sqrt(high);
            (low, high) = holds(middle) ? (low, middle) : (middle, high);
        }
        return high;
    }
}
