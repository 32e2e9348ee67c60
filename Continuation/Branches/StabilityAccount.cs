namespace ContinuationKit;

/// <summary>
/// The count of unstable roots or multipliers between the neighbouring points of a branch. It can change only at a bifurcation,
/// so all the points from one bifurcation to the next must allow the same count. Where they do not, it is unknown.
/// </summary>
internal static class StabilityAccount
{
    /// <summary>The counts that some points allow, and the one that their margins favour.</summary>
    private sealed record Bounds(int Least, int Most, int Favoured)
    {
        public static Bounds Of(Spectrum spectrum) => new(
            spectrum.CountBeyond(Spectrum.Decisive),
            spectrum.CountBeyond(-Spectrum.Decisive) + spectrum.CountOf(Role.Critical),
            spectrum.Unstable);

        public Bounds? And(Bounds other) => Math.Max(Least, other.Least) <= Math.Min(Most, other.Most)
            ? new(Math.Max(Least, other.Least), Math.Min(Most, other.Most), Math.Max(Favoured, other.Favoured))
            : null;
    }

    /// <summary>Entry i is the count between the points i and i + 1.</summary>
    public static int?[] Of(Solution[] points, SpecialPoint[] special)
    {
        bool[] bifurcates = Bifurcations(points, special);
        var counts = new int?[points.Length - 1];
        for (int first = 0, last; first < counts.Length; first = Math.Max(last, first + 1))
        {
            var bounds = Bounds.Of(points[first].Spectrum);
            for (last = first; last < counts.Length && (last == first || !bifurcates[last]); last++)
            {
                var (here, next) = (points[last].Spectrum, points[last + 1].Spectrum);
                if (!here.IsKnown || !next.IsKnown || bounds.And(Bounds.Of(next)) is not { } narrower)
                    break;
                bounds = narrower;
            }
            int count = Math.Min(bounds.Favoured, bounds.Most);

            // A saved branch may have two bifurcations with no point between them. The first one changed the count.
            if (last == first + 1 && first > 0 && bifurcates[first] && bifurcates[last] && counts[first - 1] == count)
                count = Math.Min(bounds.Most, count + Math.Max(1, bounds.Most - bounds.Least));
            for (int i = first; i < last; i++)
                counts[i] = count;
        }
        return counts;
    }

    /// <summary>For each point, whether it is a bifurcation, listed or not.</summary>
    public static bool[] Bifurcations(Solution[] points, SpecialPoint[] special)
    {
        bool[] bifurcates = new bool[points.Length];
        for (int i = 0; i < points.Length; i++)
            bifurcates[i] = points[i].Spectrum.CountOf(Role.Critical) > 0;
        foreach (var point in special)
            bifurcates[point.Index] |= point.IsBifurcation;
        return bifurcates;
    }
}
