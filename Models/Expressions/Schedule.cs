namespace ContinuationKit;

/// <summary>The nodes of some expressions in an order of evaluation. Node i has register i, in whatever arithmetic.</summary>
internal sealed class Schedule
{
    public Schedule(IReadOnlyList<Expr> expressions)
    {
        Nodes = [.. Graph.PostOrder(expressions)];
        Extremes = new(Nodes);
        var register = new Dictionary<Expr, int>();
        foreach (var node in Nodes)
            register[node] = register.Count;
        Operands = Array.ConvertAll(Nodes, node => Array.ConvertAll(node.Operands, operand => register[operand]));
        Outputs = new int[expressions.Count];
        for (int i = 0; i < Outputs.Length; i++)
            Outputs[i] = register[expressions[i]];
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
