namespace ContinuationKit;

/// <summary>A known orbit that has lost its stability by a doubling, from which longer orbits descend.</summary>
/// <param name="Period">Its period.</param>
/// <param name="Doublings">After how many doublings it was born itself.</param>
internal sealed record Cascade(double Period, int Doublings)
{
    // A period within this part of twice another may have come from it; and a multiplier within it of −1 may be beyond, at a
    // value between two stored points.
    private const double Slack = 0.12;

    /// <summary>Those of a branch at a value of its parameter.</summary>
    public static IEnumerable<Cascade> Of(Branch branch, int doublings, double value) =>
        Coverage.Near(branch, value).OfType<Orbit>()
            .Where(orbit => Array.Exists(orbit.Spectrum.Values, mu => mu.Imaginary == 0 && mu.Real < Slack - 1))
            .Select(orbit => new Cascade(orbit.Period, doublings));

    /// <summary>
    /// After how many doublings an orbit of this period is born, by the look of it; 0 if it descends from none.
    /// </summary>
    public static int DoublingsOf(double period, Cascade[] cascades)
    {
        int most = 0;
        foreach (var (parent, doublings) in cascades)
            if ((int)Math.Round(Math.Log2(period / parent)) is > 0 and var more
                && Math.Abs(period / Math.ScaleB(parent, more) - 1) < Slack)
                most = Math.Max(most, doublings + more);
        return most;
    }
}
