namespace ContinuationKit;

/// <summary>
/// Checks a declared forcing period, since a wrong one would give the response to another forcing without a sign.
/// </summary>
internal static class ForcingCheck
{
    public static void Require(Model model, double period)
    {
        var equations = model.Equations;

        // Beside the initial state, which may be one at which the forcing has no effect.
        double[] initial = equations.InitialState(model.P, equations.Bind(model.P));
        double[] x = [.. initial.Select((value, i) => value + 0.1 * (Math.Abs(value) + 1) / (i + 1.3))];
        double[] z = equations.SteadyMemory(x, model.P, equations.Bind(model.P));
        foreach (var function in new[] { equations.Right, equations.Inputs, equations.MovingLags })
            foreach (double phase in (ReadOnlySpan<double>)[0.137, 0.411, 0.779])
            {
                double[] now = function.Values.Evaluate(x, z, model.P, phase * period);
                double[] later = function.Values.Evaluate(x, z, model.P, (phase + 1) * period);
                double[] between = function.Values.Evaluate(x, z, model.P, (phase + 0.3) * period);
                for (int i = 0; i < now.Length; i++)
                    if (Math.Abs(now[i] - later[i]) > 1e-4 * Math.Abs(now[i] - between[i]) + 1e-9 * Math.Abs(now[i]) + 1e-300)
                        throw new InputException(
                            "the equations do not repeat after the forcing period " +
                            $"{model.Definition.ForcingPeriod} = {period.Show()}. Correct the 'forcing' line.");
            }
    }
}
