namespace ContinuationKit;

/// <summary>Stands in for <see cref="Vectors.Patternless"/> in loops where a sine for each entry would cost too much.</summary>
internal static class Irregular
{
    // 2⁶⁴ over the golden ratio, whose multiples are spread most evenly.
    private const ulong Golden = 0x9E3779B97F4A7C15;

    /// <summary>Entry i of one of a family of sequences between −1 and 1.</summary>
    public static double At(int i, int member)
    {
        ulong bits = ((ulong)(i + 1) + ((ulong)member << 32)) * Golden;
        return (long)((bits ^ bits >> 31) * Golden) / (double)long.MaxValue;
    }
}
