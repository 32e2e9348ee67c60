namespace ContinuationKit;

/// <summary>
/// Refuses a text whose lowering and differentiation would cost too much, before they start. A short text can cost
/// a great deal: each subexpression has a derivative by each unknown that it depends on.
/// </summary>
internal sealed class Workload(SourcePlace place)
{
    // A new node costs about 8 times a derivative that a sum only hands on. A formula in the age is copied for many ages.
    private const int NodeCost = 16, Ages = 300;

    private readonly Dictionary<Expr, int[]> unknownsOf = [];
    private long work;
    private int unknowns, totals;

    public void Check(IEnumerable<Expr> roots)
    {
        foreach (var node in Graph.PostOrder(roots))
        {
            int[] all = [];
            if (node.Op is Op.State or Op.Conv or Op.Delay or Op.Total)
            {
                if (unknowns == Limits.Unknowns)
                    throw new InputException(place,
                        $"the model has too many states and memory terms: the limit is {Limits.Unknowns}.");
                if (node.Op == Op.Total && ++totals > Limits.Totals)
                    throw new InputException(node.Place, $"the model has too many totals: the limit is {Limits.Totals}.");
                all = [unknowns++];
                var arguments = (node.Payload as Kernel)?.Arguments ?? [];
                Spend(arguments.Count + NodeCost * Size([.. node.Operands, .. arguments.Where(a => !a.IsConstant)]));
            }
            else
                for (int i = 0; i < node.Operands.Length; i++)
                {
                    int[] inner = unknownsOf[node.Operands[i]];
                    int before = all.Length;
                    all = Union(all, inner);
                    bool handsOn = node.Op == Op.Add || node.Op == Op.Subtract && i == 0;
                    Spend(2 * inner.Length + NodeCost * (handsOn ? before + inner.Length - all.Length : inner.Length));
                }
            Spend(2 * NodeCost * (node.Holds(Uses.Age) ? Ages : 1));
            unknownsOf[node] = all;
        }
    }

    private void Spend(long cost)
    {
        if ((work += cost) > Limits.Work)
            throw new InputException(place, "the model is too large: written out, its formulas and their derivatives pass "
                + $"the limit of {Limits.Work / NodeCost} operations. Define it in C#, which has no such limit.");
    }

    /// <summary>The nodes that a memory term holds outside other memory terms.</summary>
    private static int Size(Expr[] roots)
    {
        var seen = new HashSet<Expr>();
        var pending = new Stack<Expr>(roots);
        while (pending.TryPop(out var node))
            if (seen.Add(node) && node.Op is not (Op.Conv or Op.Delay or Op.Total))
                Array.ForEach(node.Operands, pending.Push);
        return seen.Count;
    }

    private static int[] Union(int[] a, int[] b)
    {
        if (a.Length == 0 || b.Length == 0 || a == b)
            return a.Length == 0 ? b : a;
        var union = new int[a.Length + b.Length];
        int count = 0;
        for (int i = 0, j = 0; i < a.Length || j < b.Length;)
        {
            int least = union[count++] = Math.Min(i < a.Length ? a[i] : int.MaxValue, j < b.Length ? b[j] : int.MaxValue);
            i += i < a.Length && a[i] == least ? 1 : 0;
            j += j < b.Length && b[j] == least ? 1 : 0;
        }
        return count == a.Length ? a : union.AsSpan(0, count).ToArray();
    }
}
