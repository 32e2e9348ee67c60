namespace ContinuationKit;

/// <summary>
/// A guess is no history. So an algebraic unknown that is remembered, and has no history of its own, was before t = 0 what it is
/// solved to be at t = 0. Only if the algebraic equations themselves recall it is that value no less arbitrary than the guess.
/// </summary>
internal static class AlgebraicPast
{
    /// <summary>The model with each such unknown starting from its solved value.</summary>
    /// <param name="model">A model that starts from its own history.</param>
    /// <param name="solve">Gives all the unknowns at t = 0.</param>
    public static Model Settle(Model model, Func<double[]> solve)
    {
        var equations = model.Equations;
        bool IsAlgebraic(int i) => equations.Unknowns[i].State.Kind == StateKind.Algebraic;
        if (equations.Memory.Length == 0 || !Enumerable.Range(0, equations.Size).Any(IsAlgebraic))
            return model;
        var (right, inputs) = (equations.Right.Jacobian, equations.Inputs.Jacobian);
        var ownInputs = right.Columns.Where((column, e) => column >= equations.Size && IsAlgebraic(right.Rows[e]))
            .Select(column => equations.Memory[column - equations.Size].Input).ToHashSet();
        int[] recalled = [.. inputs.Columns.Where(i => IsAlgebraic(i) && equations.Unknowns[i].State.History is null)
            .Except(inputs.Columns.Where((_, e) => ownInputs.Contains(inputs.Rows[e])))];
        if (recalled.Length == 0)
            return model;
        double[] x = solve();
        Unknown[] unknowns = [.. equations.Unknowns];
        foreach (int i in recalled)
            unknowns[i] = unknowns[i] with { State = unknowns[i].State with { Initial = x[i] } };
        return model.With(equations.With(unknowns));
    }
}
