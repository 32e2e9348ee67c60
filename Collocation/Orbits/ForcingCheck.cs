namespace ContinuationKit;

/// <summary>
/// Checks a declared forcing period, since a wrong one would give the response to another forcing without a sign.
/// </summary>
internal static class ForcingCheck
{
    // A point inside a range, at its golden section: no round value, at which the forcing might vanish.
    private const double Inside = 0.618;

    // The state is moved by about this part. A quantity is compared with itself a period later, and this part of one later.
    private const double Nudge = 0.1, Between = 0.3;

    // It repeats to the first part of its variation, so that a period of a few digits passes, or to its own noise.
    private const double Repeats = 1e-4, Noise = 1e-9, Tiny = 1e-300;

    // The phases that are tried: none is round.
    private static ReadOnlySpan<double> Phases => [0.137, 0.411, 0.779];

    /// <summary>At the model's parameter values and inside the ranges, since a run often starts with its forcing off.</summary>
    public static void Require(Model model, params ParameterRange[] ranges)
    {
        if (!model.IsForced)
            return;
        RequireHere(model);
        foreach (var range in ranges)
            model = model.With(range.Name, range.Low + Inside * (range.High - range.Low));

        // A range may reach past what a kernel allows, which is the branch's business.
        if (ranges.Length > 0 && Failures.Attempt(() => model.Equations.Bind(model.P)) is not null)
            RequireHere(model);
    }

    private static void RequireHere(Model model)
    {
        var (equations, formula) = (model.Equations, model.Definition.ForcingPeriod!);
        double period = model.ForcingPeriod;

        // Beside the initial state, which may be one at which the forcing has no effect.
        double[] initial = equations.InitialState(model.P, equations.Bind(model.P));
        double[] x = [.. initial.Select((value, i) => value + Nudge * (Math.Abs(value) + 1) / (i + 1.3))];
        double[] z = equations.SteadyMemory(x, model.P, equations.Bind(model.P));
        double[] times = model.IsMap ? new CycleGrid((int)period).Times : Vectors.Times(period, Phases);
        foreach (var function in new[] { equations.Right, equations.Inputs, equations.MovingLags })
            foreach (double time in times)
            {
                double[] now = function.Values.Evaluate(x, z, model.P, time);
                double[] later = function.Values.Evaluate(x, z, model.P, time + period);
                double[] between = function.Values.Evaluate(x, z, model.P, time + (model.IsMap ? 1 : Between * period));
                for (int i = 0; i < now.Length; i++)
                    if (Math.Abs(now[i] - later[i])
                        > Repeats * Math.Abs(now[i] - between[i]) + Noise * Math.Abs(now[i]) + Tiny)
                        throw new InputException(
                            Array.Find(equations.Definition.States, state => state.Right!.Holds(Uses.Time))?.Place,
                            $"the equations do not repeat after the forcing period {formula}. Correct the 'forcing' line.");
            }
    }
}
