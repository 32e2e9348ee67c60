namespace ContinuationKit;

/// <summary>Where a model's parameters occur.</summary>
internal static class ParameterUse
{
    // The switching function of a floor is sin πu, which a whole u leaves at rounding.
    private const double OfFloor = 1e-12;

    /// <summary>The parameters that some formulas hold.</summary>
    public static int[] In(IEnumerable<Expr> formulas)
    {
        var found = Graph.PostOrder(formulas).FindAll(node => node.Op == Op.Parameter);
        return Vectors.Tabulate(found.Count, e => found[e].Index);
    }

    /// <summary>Those whose values put a formula right on a kink or a jump, as n = 3 does floor(n).</summary>
    public static int[] OnKinks(Model model)
    {
        var equations = model.Equations;
        List<Expr> formulas = [.. equations.Right.Components, .. equations.Inputs.Components, .. equations.MovingLags.Components];
        foreach (var kernel in equations.Kernels)
            formulas.AddRange(kernel.Arguments);
        return In(Array.FindAll(Graph.SwitchingFunctions(formulas, Uses.Parameter), u =>
            !u.Holds(~Uses.Parameter) && Math.Abs(u.Evaluate(model.P)) <= (u.Op == Op.Sin ? OfFloor : 0)));
    }
}
