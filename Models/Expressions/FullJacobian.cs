namespace ContinuationKit;

/// <summary>The derivatives of a function by every symbol: the time, the parameters, the unknowns and the memory terms.</summary>
internal sealed class FullJacobian
{
    private readonly Expr[] entries;

    public FullJacobian(NodeOrder formulas, int states, int parameters)
    {
        (FirstState, FirstMemory) = (FirstParameter + parameters, FirstParameter + parameters + states);
        var partials = Derivatives.Jacobian(formulas, symbol => symbol.Op switch
        {
            Op.Time => Time,
            Op.Parameter => FirstParameter + symbol.Index,
            Op.State => FirstState + symbol.Index,
            Op.Memory => FirstMemory + symbol.Index,
            _ => -1,
        });
        entries = Vectors.Tabulate(partials.Count, e => partials[e].Value);
        Entries = new(
            Vectors.Tabulate(partials.Count, e => partials[e].Row), Vectors.Tabulate(partials.Count, e => partials[e].Column),
            new(entries));
    }

    /// <summary>The columns of t and of the first parameter.</summary>
    public const int Time = 0, FirstParameter = 1;

    public int FirstState { get; }

    public int FirstMemory { get; }

    public SparseJacobian Entries { get; }

    /// <summary>
    /// The derivative of each entry along a direction in x and z. It takes symbol i at 2i, and its direction at 2i + 1.
    /// </summary>
    public Tape Along => field ??= Differentiate();

    private Tape Differentiate()
    {
        var epsilon = Expr.Symbol(Op.Lag, "ε");
        var moved = Graph.Rewrite(entries, node => node.Op is Op.State or Op.Memory
            ? Expr.Symbol(node.Op, "c", 2 * node.Index) + epsilon * Expr.Symbol(node.Op, "c", 2 * node.Index + 1)
            : node);
        return new(Graph.Rewrite(Derivatives.By(moved, epsilon.Equals), node => node.Equals(epsilon) ? 0 : node));
    }
}
