namespace ContinuationKit;

/// <summary>
/// A kick to a state that has no derivative, such as the births of a population, is a mass at one instant: m δ(t). It makes the
/// states that integrate it jump, and a density K remembers it as m K(t). That has a meaning only where it enters linearly.
/// </summary>
/// <param name="Jumps">What it adds to each unknown.</param>
/// <param name="Masses">What it adds to the integral of the input of each memory term.</param>
internal sealed record Impulse(double[] Jumps, double[] Masses)
{
    /// <summary>The effect of those of the kicks that are impulses, on a model at x and t. Null if none is.</summary>
    /// <exception cref="InputException">An impulse has no meaning in these equations.</exception>
    public static Impulse? Of(Model model, double[] kicks, double[] x, double t)
    {
        var equations = model.Equations;
        int[] kicked = [.. Enumerable.Range(0, kicks.Length).Where(i => kicks[i] != 0 && !equations.Unknowns[i].IsDifferential)];
        if (kicked.Length == 0)
            return null;
        var impulse = new Impulse(new double[x.Length], new double[equations.Memory.Length]);
        var measures = equations.Bind(model.P);
        int[] RowsWith(VectorFunction function, int i) =>
            [.. function.Jacobian.Rows.Where((_, e) => function.Jacobian.Columns[e] == i)];
        var jumping = kicked.SelectMany(i => RowsWith(equations.Right, i)).ToHashSet();
        foreach (int i in kicked)
        {
            var state = equations.Unknowns[i].State;
            InputException Refusal(string cause) => new(
                $"'{state.Name}' has no differential equation, so a kick is an impulse, and that has no meaning here: {cause}. " +
                "Kick another state, or change a parameter for a while.");

            // A factor that jumps with the impulse has no value at that instant.
            double Factor(Expr formula) => formula.Derivative(state.Symbol) is var slope && !slope.Holds(Uses.Memory)
                && !Graph.PostOrder([slope]).Exists(node => node.Op == Op.State
                    && (jumping.Contains(node.Index) || !equations.Unknowns[node.Index].IsDifferential))
                ? new Tape([slope]).Evaluate(x, [], model.P, t)[0]
                : throw Refusal($"'{state.Name}' enters nonlinearly, or with a factor that the impulse changes");

            foreach (int row in RowsWith(equations.Right, i))
            {
                double factor = Factor(equations.Right.Components[row]);
                if (equations.Unknowns[row].IsDifferential)
                    impulse.Jumps[row] += factor * kicks[i];
                else if (factor != (row == i ? -1 : 0))
                    throw Refusal($"the equation of '{equations.Unknowns[row].State.Name}' passes it on at once");
            }
            var inputs = RowsWith(equations.Inputs, i).ToHashSet();
            foreach (int k in Enumerable.Range(0, impulse.Masses.Length).Where(k => inputs.Contains(equations.Memory[k].Input)))
            {
                var (input, kernel, _, _) = equations.Memory[k];
                impulse.Masses[k] += Factor(equations.Inputs.Components[input]) * kicks[i];
                if (kernel < 0 || measures[kernel].Atom is not null)
                    throw Refusal("a delay would bring it back as another");
                if (!double.IsFinite(measures[kernel].Density(0)))
                    throw Refusal("a kernel that remembers it is infinite at the lag 0");
            }
        }
        return impulse;
    }
}
