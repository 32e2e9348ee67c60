namespace ContinuationKit;

/// <summary>The same equations with some unknowns replaced by their logarithms: x′ = f becomes y′ = f/x, for x = e^y.</summary>
internal sealed class LogarithmicForm(Equations equations)
{
    private readonly Dictionary<string, Equations> forms = [];

    /// <summary>For each unknown, whether its rate vanishes with it, as x′ = x h does: it then never changes sign.</summary>
    public bool[] KeepsSign => field ??= Array.ConvertAll(equations.Unknowns, unknown =>
        unknown is { IsDifferential: true, State: { IsHidden: false, Symbol: var x } }
            && equations.Right.Components[x.Index].Substitute(x, 0).Is(0));

    /// <summary>The equations in which the marked unknowns are logarithms.</summary>
    public Equations For(bool[] marked)
    {
        string key = new(Array.ConvertAll(marked, mark => mark ? 'y' : 'x'));
        lock (forms)
            return forms.TryGetValue(key, out var known) ? known : forms[key] = Rewrite(marked);
    }

    private Equations Rewrite(bool[] marked) => equations.Rewritten(
        node => node.Op == Op.State && marked[node.Index] ? Terms.Exp(node) : node,
        [.. equations.Unknowns.Select((unknown, i) => unknown with { IsLogarithm = marked[i] })],
        (f, i) => marked[i] ? f / Terms.Exp(equations.Unknowns[i].State.Symbol) : f);
}
