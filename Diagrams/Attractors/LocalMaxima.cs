namespace ContinuationKit;

/// <summary>The local maxima in time of each variable of a solution.</summary>
internal static class LocalMaxima
{
    // Enough to fill a column of a figure. Many variables share the second number, down to the third each.
    private const int MostOfOne = 200, MostOfAll = 4000, LeastOfOne = 8;

    // A step's polynomial has at most a few turns, and a parabola through these many samples of it finds each to five digits.
    private const int SamplesPerStep = 12, MostSteps = 2500;

    // A peak must stand this part of the variable's size above the valleys beside it, or it is noise on a plateau.
    private const double Prominence = 1e-6;

    public static double[][] None(Model model) => [.. model.Variables.Select(_ => Array.Empty<double>())];

    public static double[][] Of(Equilibrium rest) => [.. rest.State.Select(variable => new[] { variable.Value })];

    public static double[][] Of(Orbit orbit) =>
        OfPeriod([.. orbit.Times.Prepend(0).Append(orbit.Period).Distinct()], 3, orbit.Reported.Outputs, orbit.Model);

    public static double[][] Of(Attractor.Periodic cycle, Model model) =>
        OfPeriod(cycle.Mesh, SamplesPerStep, time => cycle.Variables(model, time), model);

    public static double[][] Of(Divergence run, Model model)
    {
        if (model.IsMap)
            return OfSteps(run.Output.Times.TakeLast(MostOfOne), time => run.Output.Variables(model, time), model);
        double[] times = Refined([.. run.Output.Times.Where(time => time >= run.From).TakeLast(MostSteps)], SamplesPerStep);
        double[][] samples = Array.ConvertAll(times, time => run.Output.Variables(model, time));
        return Tabulate(model, i =>
            OnDial(model, i, samples, () => Peaks(times, Array.ConvertAll(samples, sample => sample[i]))));
    }

    // The period is taken from one least value to the next, so that no peak is cut.
    private static double[][] OfPeriod(double[] mesh, int parts, Func<double, double[]> at, Model model)
    {
        if (model.IsMap)
            return OfSteps(mesh[..^1], at, model);
        double[] times = Refined(mesh, parts)[..^1];
        double[][] samples = Array.ConvertAll(times, time => at(time));
        return Tabulate(model, i =>
        {
            int n = times.Length, least = Enumerable.Range(0, n).MinBy(k => samples[k][i]);
            return OnDial(model, i, [.. samples, at(mesh[^1])], () => Peaks(
                Vectors.Tabulate(n + 1, k => times[(least + k) % n] + (least + k) / n * mesh[^1]),
                Vectors.Tabulate(n + 1, k => samples[(least + k) % n][i])));
        });
    }

    // An angle is read within half a turn of its initial value. One that goes all round peaks at the end of that dial.
    private static List<double> OnDial(Model model, int i, double[][] samples, Func<List<double>> peaks)
    {
        const double AllRound = 0.999;

        if (i >= model.Definition.States.Length || model.Definition.States[i] is not { IsAngle: true, Modulus: var turn } angle)
            return peaks();
        double centre = angle.InitialValue.Evaluate(model.P);
        double excess = turn * AngleLattice.Turns(samples.Average(sample => sample[i]) - centre, turn);
        return Math.Abs(samples[^1][i] - samples[0][i]) > AllRound * turn
            ? [centre + turn / 2]
            : peaks().ConvertAll(peak => peak - excess);
    }

    // A map has no course between its steps, so each value stands for itself.
    private static double[][] OfSteps(IEnumerable<double> times, Func<double, double[]> at, Model model)
    {
        var samples = times.Select(at).ToList();
        return Tabulate(model, i => samples.ConvertAll(sample => OnDial(model, i, [sample], () => [sample[i]])[0]));
    }

    private static double[][] Tabulate(Model model, Func<int, List<double>> peaks)
    {
        int most = Math.Clamp(MostOfAll / model.Variables.Count, LeastOfOne, MostOfOne);
        return Vectors.Tabulate(model.Variables.Count, i => peaks(i).Where(double.IsFinite).TakeLast(most).ToArray());
    }

    private static double[] Refined(double[] mesh, int parts)
    {
        double Time(int k) => double.Lerp(mesh[k / parts], mesh[k / parts + 1], (double)(k % parts) / parts);
        return [.. Vectors.Tabulate((mesh.Length - 1) * parts, Time), mesh[^1]];
    }

    private static List<double> Peaks(double[] times, double[] values)
    {
        var (peaks, noise) = (new List<double>(), Prominence * Vectors.MaxNorm(values));
        var (valley, top) = (values[0], -1);
        for (int k = 1; k < values.Length; k++)
        {
            if (top < 0 ? values[k] > valley + noise : values[k] > values[top])
                top = k;
            else if (top < 0)
                valley = Math.Min(valley, values[k]);
            else if (values[k] < values[top] - noise)
            {
                peaks.Add(Vertex(times.AsSpan(top - 1, 3), values.AsSpan(top - 1, 3)));
                (valley, top) = (values[k], -1);
            }
        }
        return peaks.Count > 0 ? peaks : [values[^1]];
    }

    // Of the parabola through three points. At a jump that would overshoot, and the sample itself is taken.
    private static double Vertex(ReadOnlySpan<double> t, ReadOnlySpan<double> y)
    {
        const double Jump = 1e-2;
        double before = (y[1] - y[0]) / (t[1] - t[0]), after = (y[2] - y[1]) / (t[2] - t[1]);
        double bend = (after - before) / (t[2] - t[0]), slope = before + bend * (t[1] - t[0]), rise = -slope * slope / (4 * bend);
        return rise < Jump * Math.Abs(y[1]) ? y[1] + rise : y[1];
    }
}
