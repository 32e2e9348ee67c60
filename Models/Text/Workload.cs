namespace ContinuationKit;

/// <summary>
/// Refuses a text whose lowering and differentiation would cost too much, before they start. A short text can cost
/// a great deal: each subexpression has a derivative by each unknown that it depends on.
/// </summary>
internal sealed class Workload(SourcePlace place)
{
    // A new node costs about 8 times a derivative that a sum only hands on. A formula in the age is copied for many ages.
    private const int NodeCost = 16, Ages = 300;

    private readonly HashSet<Fingerprint> kernels = [];
    private long work;
    private int unknowns, memoryTerms, totals;

    public void Check(NodeOrder order)
    {
        var rows = new int[order.Count];
        Array.ForEach(order.Roots, root => rows[root]++);
        var unknownsOf = new Gradients<bool>(order);
        for (int n = 0; n < order.Count; n++)
        {
            var node = order.Nodes[n];
            if (node.Op is Op.Conv or Op.Delay or Op.Total)
                CountMemory(node);
            for (int j = node.Op == Op.Threshold ? ThresholdDelay.NodesOf(node) : 0; j > 0; j--)
                CountMemory(node);
            if (node.Op is Op.State or >= Op.Conv)
                unknownsOf.Open(n)[unknowns++] = true;
            else
                for (int i = 0, inherited = unknownsOf.Inherit(n); i < node.Operands.Length; i++)
                    if (i != inherited && unknownsOf[order.OperandsOf(n)[i]] is { Count: > 0 } inner)
                        Merge(unknownsOf.Open(n), inner, handsOn: node.Op == Op.Add || node.Op == Op.Subtract && i == 0);
            Spend(2 * NodeCost * (node.Holds(Uses.Age) ? Ages : 1));

            // Each entry of the Jacobian costs as a node does, also if its formula is shared.
            Spend((long)NodeCost * rows[n] * unknownsOf[n].Count);
            unknownsOf.Finish(n);
        }
    }

    private void Merge(Dictionary<int, bool> all, Dictionary<int, bool> inner, bool handsOn)
    {
        int before = all.Count;
        all.EnsureCapacity(inner.Count);
        foreach (int unknown in inner.Keys)
            all[unknown] = true;
        Spend(2 * inner.Count + NodeCost * (handsOn ? before + inner.Count - all.Count : inner.Count));
    }

    private void CountMemory(Expr term)
    {
        if (++memoryTerms > Limits.MemoryTerms)
            throw new InputException(place, $"the model has too many memory terms: the limit is {Limits.MemoryTerms}.");
        if (term.Op == Op.Total && ++totals > Limits.Totals)
            throw new InputException(term.Place, $"the model has too many totals: the limit is {Limits.Totals}.");
        var kernel = term.Payload as Kernel;
        var arguments = kernel is not null && kernels.Add(kernel.Fingerprint) ? kernel.Arguments : [];
        Spend(arguments.Count + NodeCost * Size([.. term.Operands, .. arguments.Where(a => !a.IsConstant)]));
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
        if (Array.TrueForAll(roots, root => root.Operands.Length == 0))
            return roots.Length;
        var seen = new HashSet<Expr>();
        var pending = new Stack<Expr>(roots);
        while (pending.TryPop(out var node))
            if (seen.Add(node) && node.Op < Op.Conv)
                Array.ForEach(node.Operands, pending.Push);
        return seen.Count;
    }
}
