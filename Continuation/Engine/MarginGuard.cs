namespace ContinuationKit;

/// <summary>
/// Keeps steps so short that no root or multiplier can cross the boundary and come back unseen. The k-th largest margin is
/// continuous along a branch, so no matching is needed. If it bends towards 0 and passes it within a step, the line through
/// its two earlier values has passed 0 by the end of that step. So a crossing that was predicted and did not happen is suspect.
/// </summary>
internal static class MarginGuard
{
    /// <summary>
    /// Above 1 the step from a to b is too long. It is ratio times as long as the one before, which came from z.
    /// </summary>
    public static double Strain(Spectrum? z, Spectrum? a, Spectrum? b, double ratio)
    {
        if (z is null || a is null || b is null)
            return 0;
        double noise = 10 * (1 + ratio) * Math.Max(z.Error, Math.Max(a.Error, b.Error)), strain = 0;
        int count = Math.Min(z.Margins.Length, Math.Min(a.Margins.Length, b.Margins.Length));
        for (int k = 0; k < count; k++)
        {
            double before = a.Margins[k], after = b.Margins[k], predicted = before + ratio * (before - z.Margins[k]);
            double miss = Math.Abs(after - predicted);
            if (miss <= noise)
                continue;
            bool suspect = before * after > 0 && Math.Abs(predicted) > noise && predicted * after < 0;
            strain = Math.Max(strain, suspect ? 2 : miss / (1.5 * Math.Max(Math.Abs(before), Math.Abs(after))));
        }
        return strain;
    }
}
