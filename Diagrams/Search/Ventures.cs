namespace ContinuationKit;

/// <summary>Computations at states that the user has not asked about, where their own code may throw anything.</summary>
internal static class Ventures
{
    /// <summary>The result, or the default if there is a failure.</summary>
    public static T? Try<T>(Func<T?> compute)
    {
        try
        {
            return compute();
        }
        catch (Exception fault) when (fault.IsAccident() && fault is not OutOfMemoryException)
        {
            return default;
        }
    }
}
