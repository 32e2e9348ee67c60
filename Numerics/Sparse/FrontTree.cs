namespace ContinuationKit;

/// <summary>
/// The plan of a multifrontal elimination. A front is a small dense matrix: its pivots, and the later unknowns that they touch.
/// It gathers the entries of its pivots and what its children have left, and leaves its Schur complement to its parent. Children
/// come before their parent, so what they leave lies on a stack. The last front may have no pivot of its own.
/// </summary>
internal sealed class FrontTree
{
    // A child joins its parent while the zeros that this brings in are so few, plus such a part of the whole: a front has a fixed
    // cost, which is worth some wasted arithmetic.
    private const double FewZeros = 6, PartOfZeros = 0.08;

    public FrontTree(SparsePattern pattern)
    {
        var root = MinimumDegree.Of(pattern);
        var order = ChildrenFirst(root);
        Amalgamate(order);
        order = ChildrenFirst(root);

        int[] hubs = [.. root.Pivots], frontOf = new int[pattern.Order];
        var unknowns = new List<int>();
        Fronts = new Front[order.Count];
        for (int f = 0; f < order.Count; f++)
        {
            var (clique, start) = (order[f], unknowns.Count);
            unknowns.AddRange(clique.Pivots);
            unknowns.AddRange(clique.Rest);
            if (clique != root)
                unknowns.AddRange(hubs);
            int size = unknowns.Count - start, pivots = clique.Pivots.Count;
            Fronts[f] = new(start, size, pivots, clique.Children.Count);
            foreach (int i in clique.Pivots)
                frontOf[i] = f;
            Largest = Math.Max(Largest, size);
            Entries += (long)pivots * (2 * size - pivots);
            Work += (Math.Pow(size, 3) - Math.Pow(size - pivots, 3)) / 3;
        }
        Unknowns = [.. unknowns];
        (InParent, EntryStarts, Placements) =
            (new int[Unknowns.Length], new int[Fronts.Length + 1], new Placement[pattern.Count]);
        SortEntries(pattern, frontOf);
        Locate(pattern);
    }

    public Front[] Fronts { get; }

    /// <summary>The unknowns of every front, its pivots first.</summary>
    public int[] Unknowns { get; }

    /// <summary>Beside each of those that is no pivot, where it stands in the parent.</summary>
    public int[] InParent { get; }

    /// <summary>The entries of the pattern, front by front.</summary>
    public Placement[] Placements { get; }

    /// <summary>Where the placements of each front begin.</summary>
    public int[] EntryStarts { get; }

    /// <summary>The entries of both factors, if no pivot is put off.</summary>
    public long Entries { get; }

    /// <summary>The order of the largest front.</summary>
    public int Largest { get; }

    /// <summary>The multiplications of one factorisation.</summary>
    public double Work { get; }

    // A chain is as deep as it is long, so there is no recursion.
    private static List<Clique> ChildrenFirst(Clique root)
    {
        var (order, pending) = (new List<Clique>(), new Stack<Clique>([root]));
        while (pending.TryPop(out var clique))
        {
            order.Add(clique);
            clique.Children.ForEach(pending.Push);
        }
        order.Reverse();
        return order;
    }

    private static void Amalgamate(List<Clique> order)
    {
        // The zeros of each subtree's top front that is still waiting for its parent.
        var waiting = new Stack<double>();
        foreach (var parent in order[..^1])
        {
            double zeros = 0;
            List<Clique> kept = [];
            for (int c = parent.Children.Count - 1; c >= 0; c--)
            {
                var child = parent.Children[c];
                double size = parent.Pivots.Count + parent.Rest.Length, pivots = child.Pivots.Count + parent.Pivots.Count;
                double joined = zeros + waiting.Pop() + child.Pivots.Count * (size - child.Rest.Length);
                if (joined > FewZeros + PartOfZeros * pivots * (pivots / 2 + parent.Rest.Length))
                {
                    kept.Add(child);
                    continue;
                }
                child.Pivots.AddRange(parent.Pivots);
                (parent.Pivots, zeros) = (child.Pivots, joined);
                kept.AddRange(child.Children);
            }
            parent.Children = kept;
            waiting.Push(zeros);
        }
    }

    // An entry belongs to the front that eliminates its row or its column, whichever goes first.
    private void SortEntries(SparsePattern pattern, int[] frontOf)
    {
        int Owner(int e) => Math.Min(frontOf[pattern.Rows[e]], frontOf[pattern.Columns[e]]);
        for (int e = 0; e < pattern.Count; e++)
            EntryStarts[Owner(e) + 1]++;
        for (int f = 0; f < Fronts.Length; f++)
            EntryStarts[f + 1] += EntryStarts[f];
        int[] next = [.. EntryStarts];
        for (int e = 0; e < pattern.Count; e++)
            Placements[next[Owner(e)]++] = new(e, 0, 0);
    }

    private void Locate(SparsePattern pattern)
    {
        int[] position = new int[pattern.Order];
        var waiting = new Stack<int>();
        for (int f = 0; f < Fronts.Length; f++)
        {
            var front = Fronts[f];
            for (int k = 0; k < front.Size; k++)
                position[Unknowns[front.Start + k]] = k;
            for (int k = EntryStarts[f]; k < EntryStarts[f + 1]; k++)
                if (Placements[k].Entry is var e)
                    Placements[k] = new(e, position[pattern.Rows[e]], position[pattern.Columns[e]]);
            for (int c = 0; c < front.Children; c++)
            {
                var child = Fronts[waiting.Pop()];
                for (int k = child.Start + child.Pivots; k < child.Start + child.Size; k++)
                    InParent[k] = position[Unknowns[k]];
            }
            waiting.Push(f);
        }
    }
}

/// <summary>Where a front's unknowns begin in the list of all, how many it has, and how many pivots and children.</summary>
internal readonly record struct Front(int Start, int Size, int Pivots, int Children);

/// <summary>An entry of a pattern, and its place in its front.</summary>
internal readonly record struct Placement(int Entry, int Row, int Column);
