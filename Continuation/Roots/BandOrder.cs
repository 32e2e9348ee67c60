namespace ContinuationKit;

/// <summary>
/// Numbers the unknowns so that coupled ones are neighbours (Cuthill and McKee): a chain or a ring gets a narrow band.
/// </summary>
internal static class BandOrder
{
    // A matrix of up to this order is too small to gain from a band.
    private const int Small = 6;

    /// <summary>The new position of each unknown.</summary>
    public static int[] Of(int size, Coupling[] couplings)
    {
        int[] position = new int[size];
        for (int i = 0; i < size; i++)
            position[i] = i;
        if (size <= Small)
            return position;

        var neighbours = Array.ConvertAll(position, _ => new List<int>());
        foreach (var (row, column, _, value) in couplings)
        {
            if (value == 0 || row == column)
                continue;
            neighbours[row].Add(column);
            neighbours[column].Add(row);
        }

        // Each component is searched twice: the first search finds an end of it, and the second starts there.
        bool[] scouted = new bool[size], placed = new bool[size];
        for (int i = 0, next = 0; i < size; i++)
            if (!placed[i])
                foreach (int unknown in BreadthFirst(neighbours, BreadthFirst(neighbours, i, scouted)[^1], placed))
                    position[unknown] = next++;
        return position;
    }

    private static List<int> BreadthFirst(List<int>[] neighbours, int start, bool[] seen)
    {
        List<int> order = [start];
        seen[start] = true;
        for (int i = 0; i < order.Count; i++)
            foreach (int neighbour in neighbours[order[i]])
            {
                if (!seen[neighbour])
                    order.Add(neighbour);
                seen[neighbour] = true;
            }
        return order;
    }
}
