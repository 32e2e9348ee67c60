namespace ContinuationKit;

/// <summary>
/// The entries of a sparse Jacobian, by row and then by column, and the tape that gives their values in that order.
/// </summary>
internal sealed record SparseJacobian(int[] Rows, int[] Columns, Tape Values)
{
    public int Count => Rows.Length;

    /// <summary>The first entry of a row, or else of a later one.</summary>
    public int RowStart(int row)
    {
        int low = 0;
        for (int high = Count; low < high;)
            if ((low + high) / 2 is var middle && Rows[middle] < row)
                low = middle + 1;
            else
                high = middle;
        return low;
    }
}

/// <summary>A function of (x, z, p, t) with its exact derivatives. Each is compiled when it is first asked for.</summary>
internal sealed class VectorFunction(Expr[] components, int states, int parameters)
{
    // Two threads may compile the same tape, which is harmless.
    private readonly Tape?[] byParameter = new Tape?[parameters];

    public Expr[] Components => components;

    public int Count => components.Length;

    public Tape Values => field ??= new(Conditioned);

    /// <summary>Column j is the derivative by x_j, and column n + k that by z_k.</summary>
    public SparseJacobian Jacobian => field ??= Differentiate();

    /// <summary>For the adjoint, which takes all parameters at once.</summary>
    public FullJacobian Full => field ??= new(Conditioned, states, byParameter.Length);

    public Tape ByTime => field ??= new(Derivatives.By(Conditioned, symbol => symbol.Op == Op.Time));

    /// <summary>The function on power series of the third order, in the layout of <see cref="CubicSeries"/>.</summary>
    public Tape Series => field ??= new(CubicSeries.Of(Conditioned));

    private NodeOrder Conditioned => field ??= Conditioning.Of(new NodeOrder(components));

    public Tape ByParameter(int j) =>
        byParameter[j] ??= new(Derivatives.By(Conditioned, symbol => symbol.Op == Op.Parameter && symbol.Index == j));

    private SparseJacobian Differentiate()
    {
        var entries = Derivatives.Jacobian(
            Conditioned, s => s.Op == Op.State ? s.Index : s.Op == Op.Memory ? states + s.Index : -1);
        int[] rows = new int[entries.Count], columns = new int[entries.Count];
        for (int e = 0; e < entries.Count; e++)
            (rows[e], columns[e]) = (entries[e].Row, entries[e].Column);
        return new(rows, columns, new(entries.ConvertAll(entry => entry.Value)));
    }
}
