namespace ContinuationKit;

/// <summary>How many steps a run may store, unless the user says otherwise.</summary>
internal static class StepBudget
{
    // A run may store the first number of bytes; or more, up to the second, if it needs that for its ample number of steps.
    private const long UsualBytes = 400_000_000, MostBytes = 2_000_000_000;

    private const int MostSteps = 1_000_000;

    public static int Of(long bytesPerStep, int ampleSteps = 0) =>
        (int)Math.Clamp(Math.Clamp(ampleSteps * bytesPerStep, UsualBytes, MostBytes) / bytesPerStep, 1, MostSteps);
}
