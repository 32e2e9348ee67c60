using System.Runtime.InteropServices;

namespace ContinuationKit;

/// <summary>
/// Every distinct node under some roots, numbered so that each comes after its operands. The nodes are hashed once, here, and
/// a pass over the graph then keeps what it knows in an array. Kernels are not entered.
/// </summary>
internal sealed class NodeOrder
{
    // Each large array that is outgrown hastens a full collection, so they grow in few steps.
    private const int Growth = 4;

    // The operands of node i stand in operands from starts[i] to starts[i + 1].
    private readonly List<int> starts = [0], operands = [];

    // Open addressing, at most half full. A slot holds 32 bits of the fingerprint above 1 + the node's number, or 0.
    private ulong[] slots = new ulong[32];

    public NodeOrder(IEnumerable<Expr> roots)
    {
        // No recursion, since a sum of many terms is a deep graph. The numbers of finished operands wait on a stack.
        List<Expr> path = [];
        List<int> bases = [], finished = [];
        foreach (var root in roots)
            for (var next = root; next is not null;)
            {
                if (NumberOf(next) is >= 0 and var known)
                    finished.Add(known);
                else
                {
                    path.Add(next);
                    bases.Add(finished.Count);
                }
                for (next = null; next is null && path.Count > 0;)
                {
                    var (node, first) = (path[^1], bases[^1]);
                    if (finished.Count - first < node.Operands.Length)
                    {
                        next = node.Operands[finished.Count - first];
                        continue;
                    }
                    Append(node, CollectionsMarshal.AsSpan(finished)[first..]);
                    CollectionsMarshal.SetCount(finished, first);
                    finished.Add(Count - 1);
                    path.RemoveAt(path.Count - 1);
                    bases.RemoveAt(bases.Count - 1);
                }
            }
        (Roots, slots) = ([.. finished], []);
    }

    public List<Expr> Nodes { get; } = [];

    public int Count => Nodes.Count;

    /// <summary>The number of each root.</summary>
    public int[] Roots { get; }

    public ReadOnlySpan<int> OperandsOf(int node) => CollectionsMarshal.AsSpan(operands)[starts[node]..starts[node + 1]];

    /// <summary>The roots themselves.</summary>
    public Expr[] Expressions() => Array.ConvertAll(Roots, root => Nodes[root]);

    /// <summary>How often each node is an operand.</summary>
    public int[] UseCounts()
    {
        var counts = new int[Count];
        foreach (int operand in operands)
            counts[operand]++;
        return counts;
    }

    private int NumberOf(Expr node)
    {
        uint hash = (uint)node.Fingerprint.Low;
        for (int mask = slots.Length - 1, at = (int)hash & mask; slots[at] != 0; at = (at + 1) & mask)
            if (slots[at] >> 32 == hash && Nodes[(int)slots[at] - 1].Equals(node))
                return (int)slots[at] - 1;
        return -1;
    }

    private void Append(Expr node, ReadOnlySpan<int> numbers)
    {
        Nodes.Add(node);
        foreach (int number in numbers)
            operands.Add(number);
        starts.Add(operands.Count);
        if (2 * Count > slots.Length)
        {
            var old = slots;
            slots = new ulong[Growth * old.Length];
            Nodes.EnsureCapacity(slots.Length / 2 + 1);
            starts.EnsureCapacity(slots.Length / 2 + 2);
            foreach (ulong slot in old)
                if (slot != 0)
                    Place(slot);
        }
        Place(node.Fingerprint.Low << 32 | (uint)Count);
    }

    private void Place(ulong slot)
    {
        int mask = slots.Length - 1, at = (int)(slot >> 32) & mask;
        while (slots[at] != 0)
            at = (at + 1) & mask;
        slots[at] = slot;
    }
}
