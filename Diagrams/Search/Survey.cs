namespace ContinuationKit;

/// <summary>The search for what no branch leads to: by simulation where nothing is stable, and by Newton's method.</summary>
internal sealed class Survey(Model model, ParameterRange range, DiagramOptions options, DiagramBuilder builder, Habitat habitat)
{
    // A gap is tried off its middle, then beside each bifurcation that bounds it, then until no value is further from a try than
    // the last part of the range.
    private const double Middle = 0.47, Edge = 0.03, Spacing = 0.125;

    // The most values at which gaps are tried. Once a quick search has done the work of so many steps of the smallest model, it
    // only gives each gap its first try.
    private const int MostSites = 24, QuickSteps = 4000;

    // A model of up to so many unknowns is small.
    private const int Small = 50;

    // Simulations start beside at most so many unstable solutions at one value.
    private const int MostUnstable = 2;

    // An orbit that is stable over less than this part of the range, and less than half of its gap, is a window in chaos.
    private const double Window = 0.04;

    // A period within this part of twice another may have come from it by a doubling.
    private const double OffDouble = 0.12;

    // The values of the parameter, and the starts at each times the unknowns, for Newton's method: quick and thorough.
    private const int QuickValues = 5, QuickWork = 60, MostQuickStarts = 12;
    private const int ThoroughValues = 25, ThoroughWork = 1000, LeastThoroughStarts = 4, MostThoroughStarts = 40;

    // A thorough search simulates at every other of its values, from so many starts. It also does so backwards in an ODE with so
    // few states that an orbit may well repel in all of them.
    private const int Simulations = 10, SimulationsIfLarge = 3, BackwardSimulations = 4, MostStatesBackwards = 3;

    private readonly List<Fate> fates = [];
    private readonly List<double> sites = [];

    private Coverage Coverage => new(builder.Branches, range, habitat);

    private int Unknowns => model.Equations.Size;

    private double Span => range.High - range.Low;

    private bool IsSpent => !options.Search && fates.Sum(fate => fate.Work) > QuickSteps;

    public void Run()
    {
        builder.Pursue([]);

        // What a simulation from the user's own values settles on is what they meant, stable neighbours or not.
        double own = model.Parameters[range.Name];
        if (!Coverage.IsUnexplored(own))
            Try([new(model, null)], leastWidth: 0);
        FillGaps();
        if (options.Search)
            SearchThoroughly();
        else if (Math.Min(MostQuickStarts, QuickWork / Unknowns) is > 0 and var starts)
            Solve(new(model, builder.Branches, options.Box, habitat), QuickValues, starts);
        FillGaps();
        builder.CatchUp();
        if (builder.Queue.HasRoom)
            builder.Notes.AddRange(Coverage.Gaps().Select(Describe));
    }

    private void FillGaps()
    {
        while (sites.Count < MostSites && builder.Queue.HasRoom && NextSite() is var (value, gap))
        {
            bool isFirst = !sites.Exists(gap.Contains);
            if (!isFirst && IsSpent)
                return;
            sites.Add(value);
            var at = model.With(range.Name, value);
            double leastWidth = options.Search ? 0 : Math.Min(Window * Span, gap.Length / 2);
            if (value != model.Parameters[range.Name])
                Try([new(at, null)], leastWidth);

            // Other starts matter most where that from the initial values has shown nothing that lasts.
            bool isShown = fates.Exists(fate => fate.Model.Parameters[range.Name] == value && fate.IsLasting);
            if (Coverage.Gaps().Exists(open => open.Contains(value)) && (!isShown || options.Search || isFirst && !IsSpent))
                Try(StartsAt(value).Select(start => new TrialJob(at, start)), leastWidth);
        }
    }

    // Every gap gets its first try before any gets its second.
    private (double Value, Extent Gap)? NextSite() => Coverage.Gaps()
        .SelectMany(gap => Untried(gap).Take(1).Select(value => (Value: value, Gap: gap)))
        .OrderBy(site => sites.Count(site.Gap.Contains)).ThenByDescending(site => site.Gap.Length)
        .Cast<(double, Extent)?>().FirstOrDefault();

    private IEnumerable<double> Untried(Extent gap)
    {
        double At(double share) => double.Lerp(gap.Low, gap.High, share);
        bool IsFar(double value, double distance) => !sites.Exists(site => gap.Contains(site) && Math.Abs(site - value) <= distance);

        double own = model.Parameters[range.Name];
        if (gap.Contains(own) && IsFar(own, 0))
            yield return own;
        if (IsFar(At(Middle), gap.Length / 3))
            yield return At(Middle);
        foreach (var (limit, share) in new[] { (gap.Low, Edge), (gap.High, 1 - Edge) })
            if (limit != range.Low && limit != range.High && IsFar(At(share), 2 * Edge * gap.Length))
                yield return At(share);
        int parts = (int)Math.Ceiling(gap.Length / (Spacing * Span));
        for (int k = parts - 1; k >= 0; k--)
            if (IsFar(At((k + Middle) / parts), Spacing * Span))
                yield return At((k + Middle) / parts);
    }

    // Beside the least unstable solutions there, and at the nearest stable one, as after a slow change of the parameter.
    private List<double[]> StartsAt(double value)
    {
        var starts = new List<double[]>();
        var unstable = builder.Branches.SelectMany(branch => Coverage.Near(branch, value)).Where(habitat.Holds);
        foreach (var solution in unstable.OrderBy(solution => solution.Unstable).Take(MostUnstable))
        {
            // A real root, or a positive multiplier, leads two ways.
            starts.Add(habitat.Beside(solution, 1));
            if (solution.Spectrum.Values is [{ Imaginary: 0, Real: > 0 }, ..])
                starts.Add(habitat.Beside(solution, -1));
        }
        var stable = builder.Branches.SelectMany(branch => branch.Points).Where(point => point.IsStable && habitat.Holds(point));
        if (stable.MinBy(point => Math.Abs(point.Parameters[range.Name] - value)) is { } last)
            starts.Add(habitat.Beside(last, 1));
        return starts;
    }

    private void SearchThoroughly()
    {
        var box = new SearchBox(model, builder.Branches, options.Box, null);
        int starts = Math.Clamp(ThoroughWork / Unknowns, LeastThoroughStarts, MostThoroughStarts);
        Solve(box, ThoroughValues, starts);

        box = new(model, builder.Branches, options.Box, null);
        var inside = new SearchBox(model, builder.Branches, options.Box, habitat);
        int forwards = Unknowns <= Small ? Simulations : SimulationsIfLarge, values = (ThoroughValues + 1) / 2;
        bool isReversible = model.Equations.IsOrdinary && !model.IsForced && Unknowns is > 1 and <= MostStatesBackwards;
        int backwards = isReversible && options.Orbits ? BackwardSimulations : 0;
        foreach (var (seed, at) in Across(values).Index())
        {
            // Half of the starts are where the user's own solutions live.
            var wide = box.Starts(at, seed).Skip(1).Take(forwards / 2);
            var ahead = wide.Concat(inside.Starts(at, values + seed).Take(forwards - forwards / 2));
            var back = inside.Starts(at, 2 * values + seed).Skip(1).Take(backwards);
            Try([.. ahead.Select(start => new TrialJob(at, start)), .. back.Select(start => new TrialJob(at, start) { IsBackwards = true })], 0);
        }
        string newton = model.IsForced ? "" : $"Newton's method from {starts} starts at each of {ThoroughValues} values of {range.Name}, and ";
        builder.Notes.Add($"the search tried {newton}{forwards + backwards} simulations at each of {values} values of {range.Name}, " +
            $"with {box}. It followed branches up to {ReturnJob.WidthsIfThorough} times the range beyond each limit. " +
            "What it did not meet there is not in the diagram.");
    }

    private void Solve(SearchBox box, int values, int starts)
    {
        if (!model.IsForced)
            builder.Pursue(Across(values).Select((at, seed) => new NewtonJob(at, box, starts, seed)));
    }

    // From just inside one limit to just inside the other, since a limit is often degenerate, and on no round value.
    private List<Model> Across(int count)
    {
        const double Low = 0.0113, High = 0.9931;
        var coverage = Coverage;
        return
        [
            .. Enumerable.Range(0, count).Select(k => double.Lerp(range.Low, range.High, double.Lerp(Low, High, k / (count - 1.0))))
                .Where(value => !coverage.IsUnexplored(value)).Select(value => model.With(range.Name, value)),
        ];
    }

    private void Try(IEnumerable<TrialJob> trials, double leastWidth)
    {
        List<TrialJob> jobs = [.. trials];
        foreach (var (job, outcome) in jobs.Zip(builder.Pursue(jobs)))
        {
            if (outcome.Fate is not { } fate)
                continue;
            if (!job.IsBackwards)
                fates.Add(fate);
            if (fate.Solution is { } solution && IsWanted(solution, fate, leastWidth))
                builder.Pursue([Lead(solution)]);
        }
    }

    private ThroughJob Lead(Solution solution) => solution is Orbit orbit
        ? new(orbit) { Lineage = Lineage.Found, Doublings = DoublingsOf(orbit), IsOfUnknownDescent = true }
        : new(solution) { Lineage = Lineage.Found };

    private bool IsWanted(Solution solution, Fate fate, double leastWidth)
    {
        // The user's own simulation may come to rest on something unstable, as where a species is absent. It is what they see.
        bool mayRepel = options.Search || fate is { Kind: AttractorKind.Equilibrium, Start: null } && fate.Model == model;
        if (!solution.HasAtMost(mayRepel ? DiagramBuilder.Unseen - 1 : 0, options.LinearAlgebra) || !solution.IsHyperbolic
            || options.StopWhen?.Invoke(solution) == true)
            return false;
        return solution is not Orbit orbit || options.Orbits && DoublingsOf(orbit) <= options.Doublings
            && !builder.Branches.Exists(known => known.Holds(orbit) != false) && IsStableOver(orbit, leastWidth);
    }

    // By the known orbits there that have lost their stability by a doubling, and have a half of its period, a quarter, and so on.
    private int DoublingsOf(Orbit orbit)
    {
        int most = 0;
        foreach (var (branch, doublings) in builder.Descents)
            foreach (var parent in Coverage.Near(branch, orbit.Parameters[range.Name]).OfType<Orbit>())
            {
                int more = (int)Math.Round(Math.Log2(orbit.Period / parent.Period));
                bool hasDoubled = parent.Multipliers.Any(mu => mu.Imaginary == 0 && mu.Real < OffDouble - 1);
                if (more > 0 && hasDoubled && Math.Abs(orbit.Period / Math.ScaleB(parent.Period, more) - 1) < OffDouble)
                    most = Math.Max(most, doublings + more);
            }
        return most;
    }

    private bool IsStableOver(Orbit orbit, double width)
    {
        if (width == 0)
            return true;
        var quiet = options with { At = [], TestFunctions = [], Progress = null };
        double Reach(int direction)
        {
            double reach = 0;
            foreach (var step in orbit.Follow(range, direction, quiet))
            {
                reach = Math.Abs(step.Solution.Parameters[range.Name] - orbit.Parameters[range.Name]);
                if (reach >= width || !step.Solution.IsStable || step.SpecialPoints.Count > 0)
                    break;
            }
            return reach;
        }

        try
        {
            return Reach(1) is var ahead && (ahead >= width || ahead + Reach(-1) >= width);
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            return false;
        }
    }

    private string Describe(Extent gap)
    {
        double Value(Fate fate) => fate.Model.Parameters[range.Name];

        var inside = fates.Where(fate => gap.Contains(Value(fate))).GroupBy(Value)
            .Select(site => site.FirstOrDefault(fate => fate.IsLasting, site.First()))
            .OrderBy(fate => Math.Abs(Value(fate) - double.Lerp(gap.Low, gap.High, Middle))).ToList();
        if (inside.FindIndex(fate => fate.IsIrregular) is >= 0 and var k
            && builder.Pursue([new DivergenceJob(inside[k])]) is [{ Fate: { } measured }])
            inside = [measured, .. inside.Where(fate => !fate.IsIrregular)];
        return GapNote.Of(gap, range.Name, inside, options.Orbits);
    }
}
