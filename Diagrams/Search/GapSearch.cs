namespace ContinuationKit;

/// <summary>Simulates wherever a diagram has nothing stable, until it has, or can say what the model does instead.</summary>
internal sealed class GapSearch(
    Model model, ParameterRange range, DiagramOptions options, DiagramBuilder builder, Habitat habitat, Trials trials)
{
    // A gap is tried off its middle, then beside each bifurcation that bounds it, then until no value is further from a try than
    // the last part of the range.
    private const double Middle = 0.47, Edge = 0.03, Spacing = 0.125;

    // The most values that are tried in all.
    private const int MostSites = 24;

    // After its first try, a quick search gives a gap the work of so many steps of the smallest model, and so many more if it
    // spans the whole range.
    private const int StepsOfGap = 400, StepsOfRange = 9000;

    // Simulations start beside at most so many unstable solutions at one value.
    private const int MostUnstable = 2;

    // An orbit that is stable over less than this part of the range, and less than half of its gap, is a window in chaos.
    private const double Window = 0.04;

    private readonly List<double> sites = [];

    private double Span => range.High - range.Low;

    private double Own => model.Parameters[range.Name];

    public List<Interval> Gaps => new Coverage(builder.Branches, range, habitat).Gaps();

    public void Fill()
    {
        while (sites.Count < MostSites && builder.Queue.HasRoom && trials.HasRoom && Neediest() is { } gap)
        {
            double value = NextValue(gap)!.Value;
            sites.Add(value);
            var at = model.With(range.Name, value);
            double leastWidth = options.Search ? 0 : Math.Min(Window * Span, gap.Length / 2);
            if (value != Own)
                trials.Run([new(at, null)], leastWidth);

            // Other starts matter most where that from the initial values has shown nothing that lasts.
            foreach (double[] start in StartsAt(value))
                if (Gaps.Exists(open => open.Contains(value))
                    && (!IsSpent(gap) || !trials.Fates.Exists(fate => ValueOf(fate) == value && fate.IsLasting)))
                    trials.Run([new(at, start)], leastWidth);
        }
    }

    /// <summary>One for each gap that is left.</summary>
    public List<string> Notes() => Gaps.ConvertAll(gap =>
    {
        var inside = FatesIn(gap);
        inside.RemoveAll(fate => !fate.IsLasting && inside.Exists(other => other.IsLasting && ValueOf(other) == ValueOf(fate)));
        if (trials.SharedSteps is null && inside.Find(fate => fate.IsIrregular) is { } irregular
            && builder.Pursue([new DivergenceJob(irregular)]) is [{ Fate: { } measured }])
            inside = [measured, .. inside.FindAll(fate => !fate.IsIrregular)];
        return GapNote.Of(gap, range.Name, inside, options.Orbits);
    });

    private double ValueOf(Fate fate) => fate.Model.Parameters[range.Name];

    private List<Fate> FatesIn(Interval gap) => trials.Fates.FindAll(fate => gap.Contains(ValueOf(fate)));

    private bool IsSpent(Interval gap) =>
        !options.Search && FatesIn(gap).Sum(fate => fate.Work) > StepsOfGap + StepsOfRange * gap.Length / Span;

    // An orbit that was not followed is mostly a window, and does not speak for a wide gap.
    private int LeastTries(Interval gap)
    {
        const int IfOnlyOrbits = 3;
        bool hasOnlyOrbits = FatesIn(gap).TrueForAll(fate => fate.Kind == AttractorKind.Periodic);
        return options.Orbits && hasOnlyOrbits && gap.Length > Spacing * Span ? IfOnlyOrbits : 1;
    }

    // Every gap gets its first try before any gets its second, and the wider before the narrower.
    private Interval? Neediest()
    {
        int Tries(Interval gap) => sites.FindAll(gap.Contains).Count;
        var open = Gaps.FindAll(gap => NextValue(gap) is not null && (Tries(gap) < LeastTries(gap) || !IsSpent(gap)));
        open.Sort((a, b) => Tries(a) != Tries(b) ? Tries(a) - Tries(b) : b.Length.CompareTo(a.Length));
        return open.FirstOrDefault();
    }

    private double? NextValue(Interval gap)
    {
        bool IsFar(double value, double distance) =>
            !sites.Exists(site => gap.Contains(site) && Math.Abs(site - value) <= distance);

        if (gap.Contains(Own) && IsFar(Own, 0))
            return Own;
        if (IsFar(gap.At(Middle), gap.Length / 3))
            return gap.At(Middle);
        if (gap.Low != range.Low && IsFar(gap.At(Edge), 2 * Edge * gap.Length))
            return gap.At(Edge);
        if (gap.High != range.High && IsFar(gap.At(1 - Edge), 2 * Edge * gap.Length))
            return gap.At(1 - Edge);
        for (int parts = (int)Math.Ceiling(gap.Length / (Spacing * Span)), k = parts - 1; k >= 0; k--)
            if (IsFar(gap.At((k + Middle) / parts), Spacing * Span))
                return gap.At((k + Middle) / parts);
        return null;
    }

    // Beside the least unstable solutions there, and at the nearest stable one, as after a slow change of the parameter.
    private IEnumerable<double[]> StartsAt(double value)
    {
        var unstable = builder.Branches.SelectMany(branch => Coverage.Near(branch, value)).Where(habitat.Holds);
        foreach (var solution in unstable.OrderBy(solution => solution.Unstable).Take(MostUnstable).ToList())
        {
            // A real root, or a positive multiplier, leads two ways.
            yield return habitat.Beside(solution, 1);
            if (solution.Spectrum.Values is [{ Imaginary: 0, Real: > 0 }, ..])
                yield return habitat.Beside(solution, -1);
        }
        var stable = builder.Branches.SelectMany(branch => branch.Points).Where(point => point.IsStable && habitat.Holds(point));
        if (stable.MinBy(point => Math.Abs(point.Parameters[range.Name] - value)) is { } last)
            yield return habitat.Beside(last, 1);
    }
}
