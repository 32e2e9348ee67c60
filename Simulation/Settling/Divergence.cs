namespace ContinuationKit;

/// <summary>
/// The largest Lyapunov exponent, from a solution and a twin that is kept near it (Benettin, Galgani and Strelcyn 1976). The twin
/// is pulled back with all its past, so the method holds with any memory, and across jumps.
/// </summary>
/// <param name="Exponent">The mean rate at which the two part.</param>
/// <param name="Error">Its standard error, from the rates in equal parts of the span.</param>
/// <param name="Output">The solution.</param>
/// <param name="Tail">Its second half.</param>
/// <param name="From">The time at which the measurement begins. It ends with the solution.</param>
internal sealed record Divergence(double Exponent, double Error, DenseOutput Output, Recurrence Tail, double From)
{
    // The gap is kept within a factor of the second number: far above the errors of the steps, and small enough to be linear.
    private const double Tolerance = 1e-9, Gap = 1e-6, Slack = 10;

    // The gap is measured over this many steps, at as many times, since at one time it may happen to vanish.
    private const int Stretch = 8;

    private const int Parts = 8;

    // A solution that starts on something unstable leaves it at an exponential rate, once. After a shove of this size that takes
    // too few e-folds to pass for chaos.
    private const double Shove = 1e-3;

    /// <summary>How many e-folds the two have parted by in all.</summary>
    public double Growth => Exponent * (Output.Times[^1] - From);

    /// <summary>
    /// Over a span of time; or until so many steps are taken, or the two have parted by enough e-folds. Null if the solution
    /// ends, or does not get far enough. One that has not settled is first shoved off any unstable solution that it lies on.
    /// </summary>
    public static Divergence? Measure(Model model, (double From, double To) span, int mostSteps, double enough,
        LinearAlgebra algebra, CancellationToken cancellation, bool hasSettled = true)
    {
        if (model.IsMap)
            return TangentGrowth.Measure(model, span, cancellation);
        Integrator Start() => new(
            model, Settling.HorizonOf(model), new(Tolerance) { WatchesGrowth = false, IntegratesThresholds = true }, algebra);
        var (solution, twin) = (Start(), Start());
        mostSteps = Math.Min(mostSteps, solution.StorableSteps / 2);
        var (times, logGaps) = (new List<double>(), new List<double>());
        var (removed, isDisturbed, isShoved) = (0.0, false, hasSettled);
        while (solution.Time < span.To && solution.Steps < mostSteps
            && !(times.Count > Parts && logGaps[^1] - logGaps[0] > enough))
        {
            double before = solution.Time;
            if (!solution.Advance(solution.Steps + Stretch, cancellation)
                || !twin.AdvanceTo(solution.Time, 2 * mostSteps, cancellation))
                return null;
            if (!isShoved)
            {
                solution.Disturb(Shove);
                twin.Disturb(Shove);
                isShoved = true;
                continue;
            }

            // The twin sets out halfway through the transient, and has the other half to turn to the fastest direction.
            if (!isDisturbed)
            {
                if (isDisturbed = solution.Time >= span.From / 2)
                    twin.Disturb(Gap);
                continue;
            }
            double gap = Separation(solution, twin, before, model.Equations.Size);
            if (!(gap > 0))
                return null;
            if (solution.Time >= span.From)
            {
                times.Add(solution.Time);
                logGaps.Add(removed + Math.Log(gap));
            }
            if (gap is < Gap / Slack or > Gap * Slack)
            {
                twin.PullTowards(solution, Gap / gap);
                removed += Math.Log(gap / Gap);
            }
        }
        if (times.Count <= Parts)
            return null;

        // Neighbours part on the way to a blow-up too, so the twin must last a while longer.
        if (logGaps[^1] - logGaps[0] > enough && !twin.Advance(Math.Min(3 * twin.Steps / 2, twin.StorableSteps), cancellation))
            return null;
        return Of(times, logGaps, solution.Output, new(solution.Output, model.Equations, solution.Scale.Peaks));
    }

    /// <summary>From the logarithm of the gap at some times of a solution. Null if those are too few.</summary>
    public static Divergence? Of(List<double> times, List<double> logGaps, DenseOutput output, Recurrence tail) =>
        times.Count > Parts && Fit(times, logGaps) is var (exponent, error) ? new(exponent, error, output, tail, times[0]) : null;

    // The root mean square of the differences since a time, each against the largest size of its unknown.
    private static double Separation(Integrator solution, Integrator twin, double since, int unknowns)
    {
        double sum = 0;
        for (int k = 1; k <= Stretch; k++)
        {
            double time = Math.Min(double.Lerp(since, solution.Time, (double)k / Stretch), solution.Time);
            double[] x = solution.Output.At(time), y = twin.Output.At(time);
            for (int i = 0; i < unknowns; i++)
                sum += solution.Scale.IsVoid(i) ? 0 : Math.Pow((x[i] - y[i]) / solution.Scale.Peaks[i], 2);
        }
        return Math.Sqrt(sum / Stretch);
    }

    private static (double Exponent, double Error) Fit(List<double> times, List<double> logGaps)
    {
        double Rate(int first, int last) => (logGaps[last] - logGaps[first]) / (times[last] - times[first]);

        int steps = times.Count - 1;
        double exponent = Rate(0, steps), squares = 0;
        for (int part = 0; part < Parts; part++)
            squares += Math.Pow(Rate(part * steps / Parts, (part + 1) * steps / Parts) - exponent, 2);
        return (exponent, Math.Sqrt(squares / (Parts * (Parts - 1))));
    }
}
