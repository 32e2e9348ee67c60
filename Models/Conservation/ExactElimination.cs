global using Combination = System.Collections.Generic.Dictionary<int, ContinuationKit.Coefficient>;

namespace ContinuationKit;

/// <summary>
/// Exact Gauss–Jordan elimination of sparse homogeneous equations, one at a time. Each unknown that has been solved for is kept
/// as a combination of those that are still free.
/// </summary>
internal sealed class ExactElimination
{
    private readonly Dictionary<int, Combination> solved = [];

    // For each free unknown, the solved ones that hold it or once did.
    private readonly Dictionary<int, HashSet<int>> holders = [];

    /// <summary>The number of products so far.</summary>
    public long Work { get; private set; }

    public int Rank => solved.Count;

    /// <summary>sum += times × terms, for combinations that hold no zero.</summary>
    public static void Add(Combination sum, Coefficient times, Combination terms)
    {
        foreach (var (key, term) in terms)
            Add(sum, key, times * term);
    }

    public static void Add(Combination sum, int key, Coefficient term)
    {
        var total = sum.TryGetValue(key, out var before) ? before + term : term;
        if (total.IsZero)
            sum.Remove(key);
        else
            sum[key] = total;
    }

    /// <summary>Adds Σ a_j c_j = 0. Returns the unknown that it was solved for, or −1 if earlier ones imply it.</summary>
    /// <param name="equation">The a_j.</param>
    /// <param name="choose">Picks that unknown from what is left of the equation. By default, for the least work.</param>
    public int Impose(Combination equation, Func<Combination, int>? choose = null)
    {
        Combination rest = [];
        foreach (var (unknown, a) in equation)
            if (solved.TryGetValue(unknown, out var value))
                Substitute(rest, a, value);
            else
                Add(rest, unknown, a);
        if (rest.Count == 0)
            return -1;

        int pivot = choose?.Invoke(rest) ?? rest.MinBy(term => 2 * HoldersOf(term.Key).Count + (term.Value.IsNumber ? 0 : 1)).Key;
        rest.Remove(pivot, out var lead);
        Combination solution = [];
        Substitute(solution, -lead!.Power(-1), rest);
        int[] changed = [.. HoldersOf(pivot), pivot];
        foreach (int holder in HoldersOf(pivot))
            if (solved[holder].Remove(pivot, out var share))
                Substitute(solved[holder], share, solution);
        foreach (int free in solution.Keys)
            HoldersOf(free).UnionWith(changed);
        holders.Remove(pivot);
        solved[pivot] = solution;
        return pivot;
    }

    /// <summary>A basis of the solutions: in each, one of the free unknowns is 1 and the others are 0.</summary>
    public List<Combination> Solutions(IEnumerable<int> unknowns)
    {
        List<Combination> basis = [];
        foreach (int free in unknowns.Where(unknown => !solved.ContainsKey(unknown)))
        {
            basis.Add(new() { [free] = Coefficient.One });
            foreach (int holder in HoldersOf(free))
                if (solved[holder].TryGetValue(free, out var share))
                    basis[^1][holder] = share.Tidied();
        }
        return basis;
    }

    private void Substitute(Combination sum, Coefficient times, Combination terms)
    {
        Work += terms.Count;
        Add(sum, times, terms);
    }

    private HashSet<int> HoldersOf(int free) => holders.TryGetValue(free, out var known) ? known : holders[free] = [];
}
