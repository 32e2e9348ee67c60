namespace ContinuationKit;

/// <summary>The age density ρ(t, a) of a population, as a heat map.</summary>
internal static class DensityScene
{
    private const int Ages = 100;

    /// <param name="population">Its name.</param>
    /// <param name="duration">The time runs from 0 to this.</param>
    /// <param name="times">How many times are sampled.</param>
    /// <param name="maxAge">The oldest age, or null to end where the density has faded.</param>
    /// <param name="density">ρ at a time and an age.</param>
    public static Scene Of(string population, double duration, int times, double? maxAge, Func<double, double, double> density)
    {
        if (maxAge is { } given && !(given > 0 && double.IsFinite(given)))
            throw new InputException($"the oldest age must be positive and finite, not {given.Show()}.");
        if (!(duration > 0))
            throw new InputException("the simulation ended where it began, so it has no density to draw.");
        double oldest = maxAge ?? Faded(duration, density);
        double[,] heat = new double[times + 1, Ages + 1];
        for (int i = 0; i <= times; i++)
            for (int j = 0; j <= Ages; j++)
                heat[i, j] = density(duration * ((double)i / times), oldest * j / Ages);

        var title = Notation.Symbol(population) + Notation.Parse("$(t, a)$");
        return new(SceneAxis.Of("t") with { Span = new(0, duration) }, new(Notation.Parse("age $a$")) { Span = new(0, oldest) })
        {
            Heat = heat,
            HeatDetail = new(() => new(heat, (across, up) => density(duration * across, oldest * up))),
            ColourBar = new(title) { Span = Extent.Of(heat.Cast<double>().Append(0)) },
        };
    }

    // The age past which the density stays under 2% of its peak. Ages rise geometrically, since their scale is not known.
    private static double Faded(double duration, Func<double, double, double> density)
    {
        var (peak, oldest) = (0.0, duration);
        for (double age = 1e-4 * duration; age < 1e3 * duration && (peak == 0 || age < 3 * oldest); age *= 1.2)
        {
            double largest = Enumerable.Range(0, 12).Max(k => Math.Abs(density(duration * (k + 0.5) / 12, age)));
            peak = Math.Max(peak, largest);
            if (largest > 0.02 * peak)
                oldest = 1.2 * age;
        }
        return oldest;
    }
}
