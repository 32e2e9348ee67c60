namespace ContinuationKit;

/// <summary>The nodes of some expressions in an order of evaluation. Node i has register i, in whatever arithmetic.</summary>
internal sealed class Schedule
{
    public Schedule(IReadOnlyList<Expr> expressions)
    {
        var order = new NodeOrder(expressions);
        (Nodes, Outputs, Operands) = ([.. order.Nodes], order.Roots, new int[order.Count][]);
        Extremes = new(Nodes);
        for (int i = 0; i < Operands.Length; i++)
            Operands[i] = order.OperandsOf(i).ToArray();
    }

    public Expr[] Nodes { get; }

    public Extremes Extremes { get; }

    /// <summary>The registers of each node's operands.</summary>
    public int[][] Operands { get; }

    /// <summary>The register of each expression.</summary>
    public int[] Outputs { get; }

    /// <summary>The registers that one depends on, itself among them, in rising order.</summary>
    public List<int> Under(int root)
    {
        var found = new List<int> { root };
        var seen = new HashSet<int>();
        for (int next = 0; next < found.Count; next++)
            foreach (int operand in Operands[found[next]])
                if (seen.Add(operand))
                    found.Add(operand);
        found.Sort();
        return found;
    }
}
