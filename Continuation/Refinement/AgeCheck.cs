namespace ContinuationKit;

/// <summary>Tells whether the age elements of a population are fine enough, by repeating a few points with finer ones.</summary>
internal static class AgeCheck
{
    // Births below this part of their largest value have stopped.
    private const double Stopped = 1e-3;

    // A population below this part of its scale is absent.
    private const double Absent = FinerModel.Tolerance * 1e-3;

    // Very fertile invaders have hundreds of unstable roots, which no elements resolve, and of which only the real one is seen.
    // A branch without them that shows more than this many is not worth finer elements.
    private const int MostInvading = 12;

    /// <summary>The doubt about a branch, if it has one. Of all its points, only the chosen are repeated.</summary>
    public static Doubt? Of(Curve curve, IReadOnlyList<Solution> all, IReadOnlyList<Solution> chosen)
    {
        if (chosen[0].Model.Refined() is not { } finer)
            return null;
        Doubt At(Solution point, string cause, double ageError = 0) =>
            new(DoubtKind.Inaccurate, $"at {curve.Place(point)}: {cause}", point.Place(curve.Ranges)) { AgeError = ageError };

        var overrun = chosen.Where(IsOverrun).MaxBy(point => point.Unstable);
        if (overrun is not null && FinerModel.Worst(curve, [overrun], finer) is not null)
            return At(overrun, "a population is absent and can invade, with more unstable roots than the age "
                + "elements resolve. Their count, and the Hopf points of this branch, are not to be trusted.");
        if (FinerModel.Widest(all.Where(StopsBreeding)) is { } kinked)
            return At(kinked, "births stop for a part of the period, so the density has kinks, and the "
                + "orbit is solved only to about 1e-5. On finer age elements it changes by "
                + $"{FinerModel.Change(curve, kinked, finer).Show(1)} of its size.");
        return FinerModel.Worst(curve, chosen, finer) is var (change, worst)
            ? At(worst, Describe(change, worst.Model), ageError: double.IsNaN(change) ? 1 : change)
            : null;
    }

    /// <summary>
    /// An equilibrium on the first elements that finer ones confirm. Where there are none, its roots carry the doubt.
    /// </summary>
    public static Equilibrium Resolved(Equilibrium point, ContinuationOptions options)
    {
        while (point.Model.Refined() is { } finer
            && FinerModel.Change(point, finer, options) is not <= FinerModel.Tolerance and var change)
        {
            bool mayHelp = point.Model.Definition.AgeRefinement < AgeMesh.MostRefinements
                && !IsOverrun(point) && !options.Cancellation.IsCancellationRequested;
            if (!mayHelp || FinerModel.Profile(point.Model, point.X, finer) is not { } x
                || FirstPoint.Near(finer, x, options) is not { } fine)
                return (Equilibrium)point.With(point.Spectrum.With(DoubtKind.Inaccurate, Describe(change, point.Model)));
            point = (Equilibrium)fine.Examined(options);
        }
        return point;
    }

    /// <summary>
    /// Whether births with these extremes stop, as when all adults shrink back. The density then has kinks that travel through
    /// the ages, and finer elements gain little.
    /// </summary>
    public static bool StopsBreeding(double least, double most) => most > 0 && Math.Abs(least) <= Stopped * most;

    private static bool StopsBreeding(Solution point) => point is not Equilibrium && point.Model.Equations.Lives.Any(life =>
        point.Model.Equations.Unknowns[life.Population.Symbol.Index].State.IsRough
        && StopsBreeding(point.Min[life.Population.Name], point.Max[life.Population.Name]));

    private static bool IsOverrun(Solution point) => point is Equilibrium rest
        && rest.Model.Equations.Populations.Any(
            cohorts => cohorts.Population.Symbol.Index is var i && Math.Abs(rest.X[i]) <= Absent * rest.Scales[i])
        && rest.Unstable > MostInvading;

    private static string Describe(double change, Model model)
    {
        int next = model.Definition.AgeRefinement + 1;
        return (change < FinerModel.Unresolved
                ? $"finer age elements change the result by {change.Show(1)} of its size."
                : "the age elements do not resolve the solution or its stability, so bifurcations may be misplaced or missed.")
            + (next > AgeMesh.MostRefinements
                ? " They are the finest there are. Narrow the range, or start nearer to this place."
                : $" Add the line '@ ages={next}' (in C#, WithAgeElements({next})).");
    }
}
