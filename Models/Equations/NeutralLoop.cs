namespace ContinuationKit;

/// <summary>
/// Equations are neutral if an unknown without a derivative acts on itself through a lag, and through no differential equation or
/// density on the way. A past derivative is such an unknown.
/// </summary>
internal static class NeutralLoop
{
    public static bool IsIn(Equations equations)
    {
        int n = equations.Size;
        bool IsAlgebraic(int i) => !equations.Unknowns[i].IsDifferential;
        if (Array.TrueForAll(equations.Unknowns, unknown => unknown.IsDifferential))
            return false;

        var (right, inputs) = (equations.Right.Jacobian, equations.Inputs.Jacobian);
        var remembered = Enumerable.Range(0, inputs.Count).Where(e => IsAlgebraic(inputs.Columns[e]))
            .ToLookup(e => inputs.Rows[e], e => inputs.Columns[e]);
        var reads = new List<Link>();
        for (int e = 0; e < right.Count; e++)
        {
            var (row, column) = (right.Rows[e], right.Columns[e]);
            if (IsAlgebraic(row) && column < n && IsAlgebraic(column))
                reads.Add(new(row, column, IsLagged: false));
            else if (IsAlgebraic(row) && column >= n && equations.Memory[column - n] is var term
                && (term.Kernel < 0 || equations.Kernels[term.Kernel].Innermost.PureLag is not null))
                reads.AddRange(remembered[term.Input].Select(source => new Link(row, source, IsLagged: true)));
        }
        var sources = reads.ToLookup(link => link.Reader, link => link.Source);
        return reads.Exists(link => link.IsLagged && Reaches(sources, link.Source, link.Reader));
    }

    private static bool Reaches(ILookup<int, int> sources, int from, int to)
    {
        var (seen, pending) = (new HashSet<int> { from }, new Stack<int>([from]));
        while (!seen.Contains(to) && pending.TryPop(out int reader))
            foreach (int source in sources[reader].Where(seen.Add))
                pending.Push(source);
        return seen.Contains(to);
    }

    private sealed record Link(int Reader, int Source, bool IsLagged);
}
