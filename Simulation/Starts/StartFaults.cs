namespace ContinuationKit;

/// <summary>Why a simulation cannot start, which is a mistake in the input. A later stop is a <see cref="Halt"/>.</summary>
internal static class StartFaults
{
    public static InputException NotFinite(StateDefinition state) =>
        new(state.Place, $"the initial value of '{state.Name}' is not a finite number.");

    public static InputException Undetermined(StateDefinition state, bool isSingular) => new(state.Place,
        state.Kind == StateKind.Algebraic
            ? $"the algebraic equations do not determine '{state.Name}' at t = 0: " + (isSingular
                ? "their Jacobian by the unknowns is singular. Change the guess or the initial values, or lower the index to 1."
                : "they have no solution near its guess. Change the guess or the initial values.")
        : isSingular
        ? $"the renewal equation does not determine '{state.Name}': its present value cancels out. Solve for {state.Name}(t)."
        : $"the renewal equation does not determine '{state.Name}': no value near the initial one satisfies it at t = 0.");

    /// <summary>Throws unless x, z and f are finite at the start of the first step.</summary>
    public static void RequireValues(TimeStep step)
    {
        var equations = step.Equations;
        for (int i = 0; i < step.Size; i++)
            if (equations.Unknowns[i].State is var state && !double.IsFinite(step.X[i * Radau.Points]))
                throw NotFinite(state);
        for (int k = 0; k < equations.Memory.Length; k++)
        {
            var term = equations.Memory[k];
            if (!double.IsFinite(step.Z[k * Radau.Points]))
                throw new InputException(term.Place,
                    $"the memory of {equations.Inputs.Components[term.Input]} has no finite value at t = 0. Check the history.");
        }
        for (int i = 0; i < step.Size; i++)
            if (equations.Unknowns[i].State is var state && !double.IsFinite(step.F[i * Radau.Points]))
                throw new InputException(state.Place,
                    $"the equation of '{state.Name}' has no finite value at t = 0. Check the initial values (0 by default).");
    }
}
