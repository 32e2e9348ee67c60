namespace ContinuationKit;

/// <summary>Bisection in rising numbers, without the branches that a processor would guess wrong half of the time.</summary>
internal static class SortedValues
{
    /// <summary>How many are at or below a value.</summary>
    public static int CountUpTo(ReadOnlySpan<double> rising, double value)
    {
        int low = 0;
        for (int length = rising.Length; length > 1; length -= length >> 1)
            low += (length >> 1) & -(rising[low + (length >> 1) - 1] <= value ? 1 : 0);
        return low + (rising.Length > 0 && rising[low] <= value ? 1 : 0);
    }
}
