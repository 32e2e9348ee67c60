namespace ContinuationKit;

/// <summary>
/// Which derivative of each input may jump when those of some memory terms do: each integration on the way, with no lag, adds
/// one to the order. All the terms of one time are followed together, and no further than the method feels them.
/// </summary>
internal sealed class Smoothing
{
    /// <summary>A jump in a derivative of this order is not felt.</summary>
    public const int Smooth = Radau.Stages;

    // The nodes are the unknowns, the terms, the inputs and the moving lags. Edge e leads to targets[e] and adds gains[e]. The
    // edges from a node form a chain, which starts at firstEdge and ends with 0.
    private readonly int[] orders, firstEdge;
    private readonly List<int> nextEdge = [0], targets = [0], gains = [0], pending = [];
    private readonly int firstTerm, firstInput;

    public Smoothing(Equations equations, Measure[] measures)
    {
        (firstTerm, firstInput) = (equations.Size, equations.Size + equations.Memory.Length);
        int firstLag = firstInput + equations.Inputs.Count;
        (orders, firstEdge) = (new int[firstLag + equations.MovingLags.Count], new int[firstLag + equations.MovingLags.Count]);
        Reset();
        if (equations.Memory.Length == 0)
            return;
        SparseJacobian f = equations.Right.Jacobian, g = equations.Inputs.Jacobian, lags = equations.MovingLags.Jacobian;
        for (int e = 0; e < f.Count; e++)
            Join(f.Columns[e], f.Rows[e], equations.Unknowns[f.Rows[e]].IsDifferential ? 1 : 0);
        for (int e = 0; e < g.Count; e++)
            Join(g.Columns[e], firstInput + g.Rows[e], 0);
        for (int e = 0; e < lags.Count; e++)
            Join(lags.Columns[e], firstLag + lags.Rows[e], 0);
        for (int k = 0; k < equations.Memory.Length; k++)
        {
            var (input, kernel, lag, _) = equations.Memory[k];
            if (kernel < 0)
                Join(firstLag + lag, firstTerm + k, 0);
            else if (measures[kernel].Breaks is [0, ..])
                Join(firstInput + input, firstTerm + k, measures[kernel].Atom is null ? 1 : 0);
        }
    }

    public int OfInput(int input) => orders[firstInput + input];

    /// <summary>Gives everything one order: by default, that it is smooth.</summary>
    public void Reset(int order = Smooth) => Array.Fill(orders, order);

    /// <summary>Notes that a term's derivative of this order may jump.</summary>
    public void Feel(int term, int order)
    {
        for (Lower(firstTerm + term, order); pending.Count > 0;)
        {
            int node = pending[^1];
            pending.RemoveAt(pending.Count - 1);
            for (int e = firstEdge[node]; e != 0; e = nextEdge[e])
                Lower(targets[e], orders[node] + gains[e]);
        }
    }

    private void Lower(int node, int order)
    {
        if (order >= orders[node])
            return;
        orders[node] = order;
        pending.Add(node);
    }

    private void Join(int from, int to, int gain)
    {
        nextEdge.Add(firstEdge[from]);
        firstEdge[from] = targets.Count;
        targets.Add(to);
        gains.Add(gain);
    }
}
