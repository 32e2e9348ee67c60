namespace ContinuationKit;

/// <summary>Finds where a condition starts to hold, with no smoothness assumed.</summary>
internal static class Bisection
{
    /// <summary>The point, to rounding, between one where the condition fails and a later one where it holds.</summary>
    public static double First(Func<double, bool> condition, double fails, double holds)
    {
        for (int i = 0; i < 64; i++)
        {
            double middle = (fails + holds) / 2;
            if (condition(middle))
                holds = middle;
            else
                fails = middle;
        }
        return holds;
    }
}
