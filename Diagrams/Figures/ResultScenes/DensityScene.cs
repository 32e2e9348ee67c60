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

    // The age past which the density stays below a part of its peak. Ages rise geometrically, since their scale is not known.
    private static double Faded(double duration, Func<double, double, double> density)
    {
        // That part, the factor from one age to the next, and how many times as far as the oldest so far the search goes.
        const double Faint = 0.02, Growth = 1.2, Beyond = 3;

        // The ages that are tried, as parts of the duration, and the times that are tried at each.
        const double Youngest = 1e-4, Oldest = 1e3;
        const int Times = 12;
        var (peak, oldest) = (0.0, duration);
        for (double age = Youngest * duration; age < Oldest * duration && (peak == 0 || age < Beyond * oldest); age *= Growth)
        {
            double largest = Enumerable.Range(0, Times).Max(k => Math.Abs(density(duration * (k + 0.5) / Times, age)));
            peak = Math.Max(peak, largest);
            if (largest > Faint * peak)
                oldest = Growth * age;
        }
        return oldest;
    }
}
