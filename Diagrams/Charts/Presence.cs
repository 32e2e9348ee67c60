namespace ContinuationKit;

/// <summary>Which states of a solution are absent, as a species may be.</summary>
internal static class Presence
{
    // Parts of a state's scale. The first is well above the rounding of a solution that lies in an invariant subspace, and the
    // second above that of a rate there.
    private const double Zero = 1e-9, Still = 1e-13;

    // The other states and the parameters are moved by about this part, so that no rate vanishes by chance.
    private const double Shift = 0.013;

    /// <summary>
    /// The states that are 0 and stay so when the others and the parameters move. A velocity at rest is not among them.
    /// </summary>
    public static string[] Absent(Solution solution, ParameterRange[] box)
    {
        var (model, scales) = (solution.Model, solution.Scales);
        var (means, spreads) = (Means(solution), (solution as Orbit)?.Spreads);
        bool[] isZero = Vectors.Tabulate(scales.Length, i =>
            Math.Abs(means[i]) + (spreads?[i] ?? 0) <= Zero * scales[i] && !model.Equations.Unknowns[i].State.IsAngle);
        foreach (var range in box)
            if (model.Parameters[range.Name] is var value)
                model = model.With(range.Name, value + range.Inward(value) * Shift * range.ScaleAt(value));

        for (bool shrank = Array.IndexOf(isZero, true) >= 0; shrank;)
        {
            double[] x = Vectors.Tabulate(scales.Length, i =>
                isZero[i] ? 0 : means[i] + Shift * scales[i] * (0.5 + Math.Abs(Vectors.Patternless(i, 0))));
            double[]? rates = Rates(model, x);
            shrank = false;
            for (int i = 0; i < scales.Length; i++)
                if (isZero[i] && Math.Abs(rates?[i] ?? 0) > Still * scales[i])
                    (isZero[i], shrank) = (false, true);
        }
        return [.. model.Definition.States.Where((_, i) => isZero[i]).Select(state => state.Name)];
    }

    /// <summary>The right-hand sides for a constant history, at no special phase. Null if they have no value.</summary>
    public static double[]? Rates(Model model, double[] x) => Ventures.Try(() =>
    {
        const double Phase = 0.137;

        var (equations, time) = (model.AsWritten.Equations, model.IsForced && !model.IsMap ? Phase * model.ForcingPeriod : 0);
        var memory = equations.SteadyMemory(x, model.P, equations.Bind(model.P), time);
        return equations.Right.Values.Evaluate(x, memory, model.P, time);
    });

    /// <summary>The mean of each unknown.</summary>
    public static double[] Means(Solution solution) =>
        solution is Equilibrium rest ? rest.X : ((Orbit)solution).Centres;

    /// <summary>By how much the means of a solution exceed those of another, in the copy that is nearest.</summary>
    public static double[] Excess(Solution solution, Solution other)
    {
        double[] own = solution is Orbit && other is Orbit
            ? solution.FeaturesBeside(other)[1..(1 + solution.Scales.Length)]
            : Means(solution);
        return Vectors.Combine(1, solution.Model.Equations.Angles?.Beside(own, Means(other)) ?? own, -1, Means(other));
    }
}
