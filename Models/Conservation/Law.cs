namespace ContinuationKit;

/// <summary>Q = Σ c_i x_i + Σ conv(survival(K), g), a linear combination of the states and their past with Q′ = 0.</summary>
/// <param name="States">Each c_i with its i, in the model's order.</param>
/// <param name="Stores">What is on its way through each kernel K, with g in the unknowns, the parameters and t.</param>
internal sealed record Law((int State, Coefficient Weight)[] States, (Kernel Kernel, Expr Input)[] Stores)
{
    // A formula is for reading. A total over a grid is recognised from its beginning.
    private const int MostWritten = 200;

    /// <summary>Q in the syntax of model text.</summary>
    public string Write(Equations equations)
    {
        Expr Unfolded(Expr node) => node.Op == Op.State && equations.Unknowns[node.Index].Copies is >= 0 and var k
            && equations.Memory[k] is { Kernel: >= 0 } term
            ? Terms.Conv(equations.Kernels[term.Kernel], Graph.Rewrite([equations.Inputs.Components[term.Input]], Unfolded)[0])
            : node;

        List<(bool IsNegative, Expr Size)> terms = [];
        foreach (var (state, weight) in States.Take(MostWritten))
            terms.Add((weight.Number < 0,
                (weight.Number < 0 ? -weight : weight).Formula * equations.Unknowns[state].State.Symbol));
        foreach (var (kernel, input) in Stores.Take(MostWritten - terms.Count))
        {
            var size = Graph.Rewrite([input.Op == Op.Negate ? -input : input], Unfolded)[0];
            terms.Add((input.Op == Op.Negate, Terms.Conv(Kernel.Survival(kernel), size)));
        }
        return string.Concat(terms.Select((term, i) =>
                (i == 0 ? term.IsNegative ? "-" : "" : term.IsNegative ? " - " : " + ") + ExprPrinter.Abridged(term.Size, 20)))
            + (States.Length + Stores.Length > MostWritten ? " + …" : "");
    }
}
