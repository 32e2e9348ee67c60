namespace ContinuationKit;

/// <summary>Which unknowns act on which, at once or through memory.</summary>
internal static class Drivers
{
    /// <summary>For each unknown, whether it is the given one or acts on it, however indirectly.</summary>
    public static bool[] Of(Equations equations, int unknown)
    {
        // The nodes are the unknowns and then the memory terms, as in the columns of the Jacobians.
        int n = equations.Size;
        bool[] acts = new bool[n + equations.Memory.Length];
        var pending = new Stack<int>();
        void Reach(SparseJacobian jacobian, int row)
        {
            for (int e = jacobian.RowStart(row); e < jacobian.Count && jacobian.Rows[e] == row; e++)
                if (!acts[jacobian.Columns[e]])
                {
                    acts[jacobian.Columns[e]] = true;
                    pending.Push(jacobian.Columns[e]);
                }
        }

        acts[unknown] = true;
        for (pending.Push(unknown); pending.TryPop(out int node);)
        {
            if (node < n)
                Reach(equations.Right.Jacobian, node);
            else
                Reach(equations.Inputs.Jacobian, equations.Memory[node - n].Input);
            if (node >= n && equations.Memory[node - n].MovingLag is >= 0 and var lag)
                Reach(equations.MovingLags.Jacobian, lag);
        }
        return acts.AsSpan(0, n).ToArray();
    }
}
