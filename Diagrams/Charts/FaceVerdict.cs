namespace ContinuationKit;

/// <summary>What the samples of one face say is stable in it.</summary>
internal sealed class FaceVerdict
{
    // In a face too thin to have a sample that is clear of its curves, this part of the samples' length must agree.
    private const double Majority = 0.7;

    /// <summary>Takes the samples, and the test of whether one is sure to lie on the right side of every curve.</summary>
    public FaceVerdict(List<RegionSample> samples, Predicate<RegionSample> isClear)
    {
        Samples = samples.FindAll(isClear);
        IsClear = Samples.Count > 0;
        if (!IsClear)
            Samples = Prevailing(samples.FindAll(sample => !sample.IsLost) is [_, ..] sound ? sound : samples);
        var whole = Samples.FindAll(sample => !sample.IsLost);
        if (whole.Count == 0)
        {
            Stable = Samples.MaxBy(sample => sample.Stable.Count)?.Stable ?? [];
            Caveats = [Samples.Count > 0 ? RegionCaveat.BranchLost : RegionCaveat.NotSampled];
            return;
        }

        Stable = Shared(whole);
        Caveats = [.. whole.SelectMany(sample => sample.Caveats).Distinct().Order()];

        // Past the last doubling, a line may lack an orbit that another was led to.
        foreach (var poor in whole.Where(sample => !sample.Caveats.Contains(RegionCaveat.DoublingsNotFollowed)))
            foreach (var rich in Samples.Where(rich => rich.Exceeds(poor)))
            {
                if (Conflict is null || rich.Line == poor.Line && !ChangesOnOneLine)
                    Conflict = (rich, poor);
                ChangesOnOneLine |= rich.Line == poor.Line;
            }
        if (Conflict is not var (richer, _))
            return;

        // A solution that was lost on its way from one line to the other explains that, and no curve need be missing.
        Caveats = [RegionCaveat.SamplesDisagree];
        if (!ChangesOnOneLine && whole.Count < Samples.Count)
            (Stable, Caveats, Conflict) = (richer.Stable, [RegionCaveat.BranchLost], null);
    }

    /// <summary>Those that count.</summary>
    public List<RegionSample> Samples { get; }

    /// <summary>Whether they are clear of the curves.</summary>
    public bool IsClear { get; }

    /// <summary>What is stable in all of them.</summary>
    public List<StableSolution> Stable { get; }

    public List<RegionCaveat> Caveats { get; }

    /// <summary>A sample with a stable solution, and one that lacks it.</summary>
    public (RegionSample Rich, RegionSample Poor)? Conflict { get; }

    /// <summary>Whether those lie on one line, so that the change has been located and its curve has been tried.</summary>
    public bool ChangesOnOneLine { get; }

    private static List<RegionSample> Prevailing(List<RegionSample> samples) => samples
        .Select(sample => samples.FindAll(other => !other.Exceeds(sample) && !sample.Exceeds(other)))
        .FirstOrDefault(alike => alike.Sum(each => each.Length) >= Majority * samples.Sum(each => each.Length)) ?? [];

    // Of each kind as many as the poorest sample has; and of equally poor ones, the sample that claims the fewest doublings.
    private static List<StableSolution> Shared(List<RegionSample> samples)
    {
        var shared = new List<StableSolution>();
        foreach (var kind in samples[0].Stable.Where((kind, k) => samples[0].Stable.FindIndex(kind.IsLike) == k))
            shared.AddRange(samples.Select(sample => sample.Stable.FindAll(kind.IsLike))
                .OrderBy(alike => alike.Count).ThenBy(alike => alike.Sum(each => each.Doublings))
                .ThenByDescending(alike => alike.Sum(each => each.Locked)).First());
        return shared;
    }
}
