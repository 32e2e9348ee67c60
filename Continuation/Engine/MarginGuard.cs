namespace ContinuationKit;

/// <summary>
/// Keeps steps so short that no root or multiplier can cross the boundary and come back unseen. The k-th largest margin is
/// continuous along a branch, so no matching is needed. If it bends towards 0 and passes it within a step, the line through
/// its two earlier values has passed 0 by the end of that step. So a crossing that was predicted and did not happen is suspect.
/// </summary>
internal static class MarginGuard
{
    // A prediction may miss by this many times the margin itself before the step is too long to be trusted.
    private const double Miss = 1.5;

    // A margin that bends may reach 0 this many times sooner than its line does.
    private const double Caution = 1.6;

    // A pair speeds up as a square root before it splits, so a step goes only the first part of the way there. Within the second
    // distance it is left to the judgement of each step, or it would never arrive.
    private const double Halfway = 0.4, Arrived = 0.03;

    // A suspect crossing has at least this strain: any value above 1 refuses the step.
    private const double Suspect = 2;

    /// <summary>
    /// The strain is above 1 if the step is too long. Foretold is the mean place in it, from 0 to 1, of the suspect crossings.
    /// </summary>
    public sealed record Verdict(double Strain, double? Foretold)
    {
        public static Verdict Calm { get; } = new(0, null);
    }

    /// <summary>The step from a to b is ratio times as long as the one before, which came from z.</summary>
    public static Verdict Judge(Spectrum? z, Spectrum? a, Spectrum? b, double ratio)
    {
        if (z is null || a is null || b is null)
            return Verdict.Calm;
        var all = Ranked(z, a, b, ratio);
        if (all.Strain > 1 || a.Unstable == 0 || b.Unstable == 0)
            return all;
        (z, a, b) = (Real(z), Real(a), Real(b));
        bool isComparable = z.Values.Length == a.Values.Length && a.Values.Length == b.Values.Length;
        return isComparable && Ranked(z, a, b, ratio) is { Foretold: not null } real ? real : all;
    }

    /// <summary>
    /// How long the step from a may be, in units of the one that came from z. One value that goes out and one that comes in may
    /// end where the other was expected, and nothing would show. So a step must stop well short of the later of the two.
    /// </summary>
    public static double Room(Spectrum? z, Spectrum? a)
    {
        if (z is null || a is null)
            return double.PositiveInfinity;
        double toTongue = a.Kind == SpectrumKind.Multipliers
            ? Math.Min(ToAxis(z, a, 1), ToAxis(z, a, -1))
            : double.PositiveInfinity;
        if (a.Unstable == 0)
            return toTongue;
        var (before, now) = (Real(z), Real(a));
        double ofReal = before.Values.Length == now.Values.Length ? Later(before, now) : double.PositiveInfinity;
        return Math.Min(toTongue, Math.Min(Later(z, a), ofReal) / Caution);
    }

    // A part of the steps until a pair of multipliers reaches 1 or −1. It may split there in a narrow tongue, and looks the same
    // beyond that as before it, so a step must not get near.
    private static double ToAxis(Spectrum z, Spectrum a, int target)
    {
        var (i, k) = (z.Nearest(target), a.Nearest(target));
        if (i < 0 || k < 0 || z.Values[i].Imaginary == 0 || a.Values[k].Imaginary == 0)
            return double.PositiveInfinity;
        double before = (z.Values[i] - target).Magnitude, now = (a.Values[k] - target).Magnitude;
        return now > Arrived && now < before ? Halfway * now / (before - now) : double.PositiveInfinity;
    }

    // The steps until the first crossing in each direction, of which the later.
    private static double Later(Spectrum z, Spectrum a)
    {
        double outwards = double.PositiveInfinity, inwards = double.PositiveInfinity;
        for (int k = 0; k < Math.Min(z.Margins.Length, a.Margins.Length); k++)
        {
            double margin = a.Margins[k], steps = margin / (z.Margins[k] - margin);
            bool isStill = Math.Abs(z.Margins[k] - margin) <= Spectrum.Decisive * (z.Errors[k] + a.Errors[k]);
            if (a.IsFaint(k) || !(steps > 0) || isStill)
                continue;
            (outwards, inwards) = margin < 0 ? (Math.Min(outwards, steps), inwards) : (outwards, Math.Min(inwards, steps));
        }
        return Math.Max(outwards, inwards);
    }

    // A pair that changes ranks with a real value hides how fast that one moves, so the real ones are also ranked alone.
    private static Spectrum Real(Spectrum spectrum) => spectrum.Where(k => spectrum.Values[k].Imaginary == 0);

    private static Verdict Ranked(Spectrum z, Spectrum a, Spectrum b, double ratio)
    {
        var (strain, places, suspects) = (0.0, 0.0, 0);
        for (int k = 0; k < Math.Min(z.Margins.Length, Math.Min(a.Margins.Length, b.Margins.Length)); k++)
        {
            double before = a.Margins[k], after = b.Margins[k], predicted = before + ratio * (before - z.Margins[k]);
            double noise = Spectrum.Decisive / 2 * (1 + ratio) * Math.Max(z.Errors[k], Math.Max(a.Errors[k], b.Errors[k]));
            double miss = Math.Abs(after - predicted);
            if (miss <= noise)
                continue;
            if (before * after > 0 && Math.Abs(predicted) > noise && predicted * after < 0)
                (places, suspects) = (places + before / (before - predicted), suspects + 1);
            strain = Math.Max(strain, miss / (Miss * Math.Max(Math.Abs(before), Math.Abs(after))));
        }
        return suspects > 0 ? new(Math.Max(strain, Suspect), places / suspects) : new(strain, null);
    }
}
