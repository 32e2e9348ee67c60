namespace ContinuationKit;

/// <summary>Puts into words what is stable in the regions of one chart. A name holds nothing but what is known.</summary>
internal sealed class RegionNames
{
    // A key has room for lists of this many states, and for names of this many kinds of solution.
    private const int MostListed = 3, MostKinds = 4;

    // At least so many states that differ only in their indices are called by their array's name.
    private const int LeastArray = 4;

    private readonly string[] states;
    private readonly bool isForced, hasOrbits;

    // The states that are absent in some known solution, and either present in another or declared nonnegative.
    private readonly HashSet<string> optional;

    // Whether those are amounts, as of species; whether some can be present without the others; and whether the state 0 must be
    // told from other stable equilibria.
    private readonly bool areAmounts, haveRivals, namesZero;

    /// <summary>Takes the chart's lines, for all the solutions that it knows, and the solutions that its regions list.</summary>
    public RegionNames(
        Model model, ParameterRange[] box, bool hasOrbits, Territory territory, List<ScanLine> lines,
        IEnumerable<StableSolution> stable)
    {
        var declared = model.Definition.States;
        (states, isForced, this.hasOrbits) = (Array.ConvertAll(declared, state => state.Name), model.IsForced, hasOrbits);
        var branches = lines.SelectMany(line => line.Branches).ToList();
        List<HashSet<string>> absences =
        [
            .. branches.Select(branch => Presence.Absent(branch.Typical(), box).ToHashSet()),
            .. stable.Select(solution => solution.Absent.ToHashSet()),
        ];
        var indices = Enumerable.Range(0, states.Length).Where(i => absences.Exists(absent => absent.Contains(states[i]))
            && (declared[i].IsNonnegative || absences.Exists(absent => !absent.Contains(states[i])))).ToList();
        optional = [.. indices.Select(i => states[i])];

        bool IsMirrored(Solution point) => indices.Exists(i => Habitat.IsNegative(point, i)) && territory.Holds(point);
        areAmounts = indices.Count > 0 && indices.TrueForAll(territory.Bounds)
            && !branches.Exists(branch => branch.Points.Any(point => point.IsStable && IsMirrored(point)));
        haveRivals = absences.Exists(absent => absent.Overlaps(optional) && absent.Count < states.Length);
        namesZero = stable.Any(solution => solution.IsAtRest && solution.Absent.Count < states.Length);
    }

    /// <summary>What holds of every region. The key and the summary say it once, and no name does.</summary>
    public RegionCaveat[] General => hasOrbits ? [] : [RegionCaveat.OrbitsNotSought];

    /// <summary>The name of a region of which only the equilibria, or the responses, are known, and none is stable.</summary>
    public static string NoRest(bool isForced) => isForced ? "no stable harmonic response" : "no stable equilibrium";

    /// <summary>What a key says of a caveat.</summary>
    public static string Phrase(RegionCaveat caveat) => caveat switch
    {
        RegionCaveat.OrbitsNotSought => "orbits not sought",
        RegionCaveat.DoublingsNotFollowed => "longer orbits not followed",
        RegionCaveat.ToriNotFollowed => "tori not followed",
        RegionCaveat.BranchLost => "not fully known",
        RegionCaveat.SamplesDisagree => "varies inside",
        _ => "unknown",
    };

    /// <summary>The place of a region in a list: those with few, simple solutions first, and those with none last.</summary>
    public static double Rank(List<StableSolution> stable, List<RegionCaveat> caveats) =>
        (stable.Count == 0 ? 1e6 : 1e3 * stable.Count + stable.Sum(Rank)) + caveats.Sum(caveat => 1e-7 * (int)caveat);

    public string Of(List<StableSolution> stable, List<RegionCaveat> caveats)
    {
        static string Both(string company, string motions) =>
            company == "" || motions == "" ? company + motions : $"{company}, {motions}";
        var phrases = stable.OrderBy(Rank).ThenBy(each => Array.FindIndex(states, state => !each.Absent.Contains(state)))
            .GroupBy(Company).Select(group => Both(group.Key, Motions([.. group]))).ToList();
        string name = phrases.Count > MostKinds
            ? $"{stable.Count} stable solutions"
            : string.Join(phrases.Exists(phrase => phrase.Contains(',')) ? "; or " : " or ", phrases);
        if (name.Length > StabilityRegion.LongestName / 2)
            name = $"{stable.Count} stable solution{(stable.Count > 1 ? "s" : "")}";
        if (stable.Count + caveats.Count == 0)
            return hasOrbits ? "no simple attractor found" : NoRest(isForced);

        // A torus lasts only a short way as a rule, so it is named only where nothing else is known.
        var named = caveats.Where(caveat => caveat != RegionCaveat.ToriNotFollowed || stable.Count == 0 && caveats.Count == 1);
        return string.Join("; ", named.Select(Phrase).Prepend(name).Where(part => part != ""));
    }

    private static double Rank(StableSolution solution) =>
        (solution.IsAtRest ? 0 : 2 + solution.Doublings + solution.ForcingPeriods + solution.Steps + solution.Locked)
        + 1.0 / (2 + solution.Absent.Count);

    // Who is there. Empty if that says nothing.
    private string Company(StableSolution solution)
    {
        if (!solution.Absent.Any(optional.Contains))
            return haveRivals ? areAmounts ? "coexistence" : "all present" : areAmounts ? "persistence" : "";
        if (solution.Absent.Count == states.Length)
            return areAmounts ? "extinction" : "";
        var (present, absent) = (Listed(solution.Present), Listed(solution.Absent));
        return present.Count <= Math.Min(MostListed, absent.Count) ? $"{Joined(present)} alone"
            : absent.Count <= MostListed ? $"without {Joined(absent)}"
            : $"{solution.Present.Count} of {states.Length} present";
    }

    // What they do. Empty for one state of rest that its company names.
    private string Motions(List<StableSolution> group)
    {
        if (group is [var only] && only.IsAtRest && Company(only) != "")
            return "";
        if (group.FindAll(solution => solution.IsAtRest) is [var rest] && rest.Absent.Count == states.Length
            && (namesZero || isForced))
            return group.Count == 1 ? "steady at 0" : $"steady at 0 or {Motions(group.FindAll(solution => !solution.IsAtRest))}";
        return string.Join(" or ", group.GroupBy(solution => Motion(solution, 1))
            .Select(same => Motion(same.First(), same.Count())));
    }

    private static string Motion(StableSolution solution, int count)
    {
        string Counted(string one, string several) => count == 1 ? one : $"{count} {several}";

        // The turns are named, unless all angles make as many as a plain rotation has after its doublings.
        double[] turns = [.. solution.Winding.Select(angle => angle.Value)];
        string listed = turns.Length == 1 ? turns[0].Show() : $"({string.Join(" ", turns.Select(each => each.Show()))})";
        bool isPlain = turns.Length > MostListed
            || Array.TrueForAll(turns, each => each == turns[0] && Math.Abs(each) == Math.ScaleB(1, solution.Doublings));
        string sense = Array.TrueForAll(turns, each => each <= 0) ? " backwards" : "";

        return solution switch
        {
            { Winding.Count: > 0 and <= MostListed } when solution.ForcingPeriods + solution.Steps is > 0 and var q =>
                Counted($"rotation {listed}:{q}", $"rotations {listed}:{q}"),
            { Winding.Count: > 0 } when !isPlain => Counted($"rotation {listed}", $"rotations {listed}"),
            { Winding.Count: > 0, Doublings: 0 } => Counted($"rotating{sense}", $"rotations{sense}"),
            { Winding.Count: > 0, Doublings: 1 } => Counted($"doubled rotation{sense}", $"doubled rotations{sense}"),
            { Winding.Count: > 0, Doublings: var n } =>
                Counted($"rotation{sense} doubled {Times(n)}", $"rotations{sense} doubled {Times(n)}"),
            { IsOrbit: false } => Counted("steady", "steady states"),
            { ForcingPeriods: 1 } => Counted("harmonic response", "harmonic responses"),
            { ForcingPeriods: > 1 and var q } => Counted($"subharmonic 1/{q}", $"subharmonics 1/{q}"),
            { Steps: > 0 and var q } => count == 1 ? $"period {q}" : $"{count} cycles of period {q}",
            { Locked: > 0 and var q } => Counted($"locked in {q} laps", $"cycles locked in {q} laps"),
            { Doublings: 0 } => Counted("cycling", "cycles"),
            { Doublings: 1 } => Counted("doubled cycle", "doubled cycles"),
            { Doublings: var n } => Counted($"cycle doubled {Times(n)}", $"cycles doubled {Times(n)}"),
        };
    }

    private static string Times(int n) => n == 2 ? "twice" : $"{n} times";

    private static string Joined(List<string> names) =>
        names.Count == 1 ? names[0] : $"{string.Join(", ", names.SkipLast(1))} and {names[^1]}";

    private List<string> Listed(IReadOnlyList<string> names)
    {
        static string Stem(string name) => name.TrimEnd("0123456789_".ToCharArray());
        var arrays = states.ToLookup(Stem);
        return
        [
            .. names.GroupBy(Stem).SelectMany(
                same => same.Count() >= LeastArray && same.Count() == arrays[same.Key].Count() ? [same.Key] : same.ToArray()),
        ];
    }
}
