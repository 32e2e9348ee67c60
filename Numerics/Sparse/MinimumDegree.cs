namespace ContinuationKit;

/// <summary>Unknowns that are eliminated together, the later ones that they touch, and the groups that they take in.</summary>
internal sealed class Clique(List<int> pivots, int[] rest, List<Clique> children)
{
    public List<int> Pivots { get; set; } = pivots;

    public int[] Rest => rest;

    public List<Clique> Children { get; set; } = children;
}

/// <summary>
/// An order of elimination that keeps the factors sparse: always an unknown with about the fewest neighbours. Eliminating one
/// joins its neighbours into a clique, which is kept as a list and never as edges. Degrees are the upper bounds of Amestoy, Davis
/// and Duff. Hubs, which touch a large part of all unknowns, are set aside and come last: each step beside one would read all of
/// its neighbours.
/// </summary>
internal sealed class MinimumDegree
{
    /// <summary>The most entries that a triangular factor may have. Two such complex factors take 1.3 GB.</summary>
    public const long MostEntries = 40_000_000;

    // For each unknown: the neighbours that no clique accounts for, and its cliques, by number.
    private readonly List<int>[] neighbours, memberships;

    // Null once a later clique has taken it in.
    private readonly List<Clique?> cliques = [];

    // The step at which an unknown or a clique was last met, and how many members of a clique then lay outside the new one.
    private readonly int[] unknownMet, cliqueMet, outside;

    // Doubly linked lists of the unknowns of each degree.
    private readonly int[] degrees, first, next, previous;
    private int least;

    private MinimumDegree(SparsePattern pattern)
    {
        int n = pattern.Order;
        (neighbours, memberships) = (pattern.Neighbours(), new List<int>[n]);
        (unknownMet, cliqueMet, outside) = (new int[n], new int[n], new int[n]);
        (degrees, first, next, previous) = (new int[n], new int[n + 1], new int[n], new int[n]);
        Array.Fill(first, -1);
    }

    /// <summary>The tree of cliques. Its root holds the hubs, which no other clique lists.</summary>
    public static Clique Of(SparsePattern pattern) => new MinimumDegree(pattern).Run(pattern);

    private Clique Run(SparsePattern pattern)
    {
        int n = degrees.Length;
        var (hubs, isHub) = (new List<int>(), new bool[n]);
        for (int i = 0; i < n; i++)
            if (isHub[i] = pattern.IsHub(neighbours[i].Count))
                hubs.Add(i);
        for (int i = n - 1; i >= 0; i--)
        {
            if (isHub[i])
                continue;
            if (hubs.Count > 0)
                neighbours[i].RemoveAll(j => isHub[j]);
            memberships[i] = [];
            Enlist(i, neighbours[i].Count);
        }

        long entries = Triangle(hubs.Count) + (long)hubs.Count * (n - hubs.Count);
        for (int left = n - hubs.Count; left > 0;)
        {
            var clique = Eliminate(left);
            left -= clique.Pivots.Count;
            entries += Triangle(clique.Pivots.Count) + (long)clique.Pivots.Count * clique.Rest.Length;

            // The new clique will be full, and each unknown that is left has at least the least degree.
            if (entries + Math.Max(Triangle(clique.Rest.Length), (long)left * least / 2) > MostEntries)
                throw new InputException(
                    $"the {n} unknowns are too widely coupled: the factors of their matrix would pass the limit of " +
                    $"{2 * MostEntries} entries. Use a coarser grid, or fewer couplings.");
        }

        var roots = new List<Clique>();
        foreach (var clique in cliques)
            if (clique is not null)
                roots.Add(clique);
        return new(hubs, [], roots);
    }

    private static long Triangle(long size) => size * (size + 1) / 2;

    private Clique Eliminate(int left)
    {
        while (first[least] < 0)
            least++;
        int pivot = first[least], step = cliques.Count + 1;
        List<Clique> children = [];
        var members = Gather(pivot, step, children);

        foreach (int i in members)
            foreach (int c in memberships[i])
                if (cliques[c] is { } other)
                    (outside[c], cliqueMet[c]) = ((cliqueMet[c] == step ? outside[c] : other.Rest.Length) - 1, step);

        // A member that touches nothing outside the new clique goes with the pivot, at no cost.
        List<int> pivots = [pivot], rest = [];
        foreach (int i in members)
            ((degrees[i] = Prune(i, step, children)) == 0 ? pivots : rest).Add(i);

        // Members with the same surroundings will go together, so they do not count for each other.
        var twins = new Dictionary<int, int>();
        foreach (int i in rest)
            twins[Surroundings(i)] = twins.GetValueOrDefault(Surroundings(i)) + 1;
        foreach (int i in rest)
        {
            int degree = degrees[i] + rest.Count - twins[Surroundings(i)];
            memberships[i].Add(cliques.Count);
            Enlist(i, Math.Min(degree, left));
        }
        var clique = new Clique(pivots, [.. rest], children);
        cliques.Add(clique);
        return clique;
    }

    // All that the pivot touches. Its cliques are taken in.
    private List<int> Gather(int pivot, int step, List<Clique> children)
    {
        List<int> members = [];
        void Meet(int i)
        {
            if (unknownMet[i] == step)
                return;
            unknownMet[i] = step;
            Delist(i);
            if (i != pivot)
                members.Add(i);
        }

        Meet(pivot);
        foreach (int i in neighbours[pivot])
            Meet(i);
        foreach (int c in memberships[pivot])
            if (cliques[c] is { } clique)
            {
                foreach (int i in clique.Rest)
                    Meet(i);
                children.Add(clique);
                cliques[c] = null;
            }
        return members;
    }

    // Drops from a member's lists what the new clique accounts for, and bounds the number of its other neighbours.
    private int Prune(int i, int step, List<Clique> children)
    {
        var (own, kept, degree) = (memberships[i], 0, 0);
        for (int k = 0; k < own.Count; k++)
        {
            int c = own[k];
            if (cliques[c] is not { } clique)
                continue;
            if (outside[c] > 0)
                (own[kept++], degree) = (c, degree + outside[c]);
            else
            {
                children.Add(clique);
                cliques[c] = null;
            }
        }
        own.RemoveRange(kept, own.Count - kept);

        (own, kept) = (neighbours[i], 0);
        for (int k = 0; k < own.Count; k++)
            if (unknownMet[own[k]] != step)
                own[kept++] = own[k];
        own.RemoveRange(kept, own.Count - kept);
        return degree + kept;
    }

    // A hash. Two that collide only make the order a little worse.
    private int Surroundings(int i)
    {
        int hash = 0;
        foreach (int c in memberships[i])
            hash += (2 * c + 1) * (c + 7919);
        foreach (int j in neighbours[i])
            hash -= (2 * j + 1) * (j + 104729);
        return hash;
    }

    private void Enlist(int i, int degree)
    {
        (degrees[i], next[i], previous[i], least) = (degree, first[degree], -1, Math.Min(least, degree));
        if (next[i] >= 0)
            previous[next[i]] = i;
        first[degree] = i;
    }

    private void Delist(int i)
    {
        (previous[i] < 0 ? ref first[degrees[i]] : ref next[previous[i]]) = next[i];
        if (next[i] >= 0)
            previous[next[i]] = previous[i];
    }
}
