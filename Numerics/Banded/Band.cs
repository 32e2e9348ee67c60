namespace ContinuationKit;

/// <summary>An order of the unknowns, and how far from the diagonal a matrix then reaches.</summary>
internal sealed record Band(int[] Order, int Width)
{
    /// <summary>Cuthill and McKee's order, which makes a chain, a ring or a grid narrow. The pattern is n × n.</summary>
    public static Band Of(bool[] pattern, int n)
    {
        var neighbours = new List<int>[n];
        for (int i = 0; i < n; i++)
        {
            neighbours[i] = [];
            for (int j = 0; j < n; j++)
                if (pattern[i + n * j] || pattern[j + n * i])
                    neighbours[i].Add(j);
        }

        // The last node that a search reaches lies at an edge of the graph, which is the best place to start.
        int[] order = Search(neighbours, Search(neighbours, [.. Enumerable.Range(0, n)]).Reverse()), position = new int[n];
        for (int k = 0; k < n; k++)
            position[order[k]] = k;
        int width = 0;
        for (int i = 0; i < n; i++)
            foreach (int j in neighbours[i])
                width = Math.Max(width, Math.Abs(position[i] - position[j]));
        return new(order, width);
    }

    private static int[] Search(List<int>[] neighbours, IEnumerable<int> roots)
    {
        var order = new List<int>();
        var seen = new bool[neighbours.Length];
        foreach (int root in roots)
        {
            int next = order.Count;
            for (Visit(root); next < order.Count; next++)
                neighbours[order[next]].ForEach(Visit);
        }
        return [.. order];

        void Visit(int node)
        {
            if (!seen[node])
                order.Add(node);
            seen[node] = true;
        }
    }
}
