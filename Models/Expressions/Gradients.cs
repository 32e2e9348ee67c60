namespace ContinuationKit;

/// <summary>
/// For each node of a graph, something by column, as a forward pass makes it. A node's table lasts until its last use, and a sum
/// takes over that of an operand: so n terms cost n steps and not n², and few tables exist at once.
/// </summary>
internal sealed class Gradients<T>(NodeOrder order)
{
    // To clear a table costs its capacity, so only small ones are used again.
    private const int LargestSpare = 32;

    private readonly Dictionary<int, T>?[] tables = new Dictionary<int, T>?[order.Count];
    private readonly Dictionary<int, T> none = [];
    private readonly Stack<Dictionary<int, T>> spare = [];
    private readonly int[] usesLeft = order.UseCounts();

    /// <summary>To be read only.</summary>
    public Dictionary<int, T> this[int node] => tables[node] ?? none;

    /// <summary>A node's table, to be written to.</summary>
    public Dictionary<int, T> Open(int node) => tables[node] ??= spare.Count > 0 ? spare.Pop() : [];

    /// <summary>Keeps a node's table to the end.</summary>
    public void Keep(int node) => usesLeft[node]++;

    /// <summary>Gives a sum the table of a term that nothing else needs. Returns which operand that was, or −1.</summary>
    public int Inherit(int node)
    {
        if (order.Nodes[node].Op is not (Op.Add or Op.Subtract))
            return -1;
        var at = order.OperandsOf(node);
        int larger = order.Nodes[node].Op == Op.Add && this[at[1]].Count > this[at[0]].Count ? 1 : 0;
        if (usesLeft[at[larger]] > 1)
            return -1;
        (tables[node], tables[at[larger]]) = (tables[at[larger]], null);
        return larger;
    }

    /// <summary>Says that a node is done with its operands.</summary>
    public void Finish(int node)
    {
        foreach (int operand in order.OperandsOf(node))
            if (--usesLeft[operand] == 0)
                Release(operand);
        if (usesLeft[node] == 0)
            Release(node);
    }

    private void Release(int node)
    {
        if (tables[node] is { Count: <= LargestSpare } table)
        {
            table.Clear();
            spare.Push(table);
        }
        tables[node] = null;
    }
}
