namespace ContinuationKit;

/// <summary>
/// The combinations of some laws that have no negative weight, by Fourier and Motzkin's elimination: for each state in turn,
/// a law with a negative weight there is replaced by its sums with those that cancel it.
/// </summary>
internal static class PositiveLaws
{
    // Their number can grow exponentially, and only the form of the laws depends on them. So only the shortest are kept.
    private const int MostLaws = 50, MostKept = 100;

    /// <summary>Those that were found, and then the basis itself; of each, the shortest first.</summary>
    /// <param name="basis">The laws.</param>
    /// <param name="counts">Whether the weight of a row counts.</param>
    /// <param name="p">The parameter values at which signs are judged.</param>
    public static IEnumerable<Combination> Before(List<Combination> basis, Func<int, bool> counts, double[] p)
    {
        var cone = basis.Count is > 1 and <= MostLaws ? basis : [];
        foreach (int state in cone.SelectMany(law => law.Keys).Where(counts).Distinct().ToArray())
        {
            var bySign = cone.ToLookup(law => !law.TryGetValue(state, out var weight) ? 0 : weight.At(p) < 0 ? -1 : 1);
            if (!bySign[-1].Any())
                continue;
            var sums = bySign[-1].SelectMany(negative => bySign[1].Select(positive => Cancelled(negative, positive, state)));
            cone = [.. bySign[0].Concat(bySign[1]).Concat(sums).OrderBy(law => law.Count).DistinctBy(Support).Take(MostKept)];
        }
        return Shortest(cone).Concat(Shortest(basis));
    }

    private static IEnumerable<Combination> Shortest(List<Combination> laws) =>
        laws.Where(law => law.Count > 0).OrderBy(law => law.Count).ThenBy(law => law.Keys.Min());

    private static Fingerprint Support(Combination law) =>
        law.Keys.Order().Aggregate(default(Fingerprint), (print, state) => print.With((ulong)state));

    private static Combination Cancelled(Combination negative, Combination positive, int state)
    {
        Combination sum = new(negative);
        ExactElimination.Add(sum, -negative[state] / positive[state], positive);
        return sum;
    }
}
