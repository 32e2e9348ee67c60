namespace ContinuationKit;

/// <summary>Iterates a map until it is at rest, repeats itself, or the effort is spent.</summary>
internal sealed class MapSettling(Model model) : ISettling
{
    /// <summary>The longest cycle that is recognised, in periods of the forcing if there is one.</summary>
    public const int LongestCycle = 256;

    // How closely a period must repeat, in the sizes of the unknowns: to stop early, and when the effort is spent.
    private const double Close = 1e-9, Fair = 1e-3;

    // A solution that nears a cycle misses it by less than this part of what it did at half the time.
    private const double Nearer = 0.7;

    // A step costs as much as this many unknowns, besides its own.
    private const int CostOfStep = 24;
    private const int FirstStretch = 64;

    private readonly Iteration run = new(model, Iteration.Freeing);
    private Recurrence? tail;

    public Recurrence Tail => tail ??= new(run.Output, model.Equations, run.Peaks);

    public double Time => run.Steps;

    public int Steps => run.Steps;

    public double Cheapness => CheapnessOf(model);

    public static double CheapnessOf(Model model) => (double)CostOfStep / (CostOfStep + model.Equations.Size);

    /// <summary>The cycle on which a solution has settled for sure, if it has.</summary>
    public static Attractor.Periodic? Repetition(DenseOutput output, Model model)
    {
        var (returns, last) = (new Returns(output.Values, model), output.Values.Count - 1);

        // In chaos a solution passes any cycle by chance, but does not stay by it for a quarter of its time.
        return Periods(model, last).FirstOrDefault(period => returns.Gap(last, period, period, Close) <= Close
            && returns.Gap(last, last / 4 / period * period, period, Close) <= Close) is > 0 and var found
            ? Cut(output, model, found) with { IsSure = true }
            : null;
    }

    public Attractor Continue(int mostSteps, CancellationToken cancellation)
    {
        mostSteps = Math.Min(mostSteps, run.StorableSteps);
        tail = null;
        do
        {
            if (!run.Advance(Math.Min(Math.Max(FirstStretch, 2 * Steps), mostSteps), cancellation))
                return new Attractor.Unsettled(run.States[^1], Mean(), run.Halt!.Message) { End = run.Halt.End };
            if (Repetition(run.Output, model) is { } cycle)
                return cycle.Period == 1 && model.Advancing(() => cycle.At(0), () => cycle.At(1)).Equations.Advances is null
                    ? new Attractor.Steady(run.States[^1])
                    : cycle;
        }
        while (Steps < mostSteps);
        return (Attractor?)Approached() ?? new Attractor.Unsettled(run.States[^1], Mean(),
            $"after {Steps} steps the solution had neither come to rest nor repeated itself: it may drift, converge very " +
            "slowly, or be quasi-periodic or chaotic.");
    }

    // Those that fit several times into a run of so many steps.
    private static IEnumerable<int> Periods(Model model, int steps)
    {
        int unit = (int)model.ForcingPeriod;
        return Enumerable.Range(1, Math.Min(LongestCycle, steps / 4 / unit)).Select(k => k * unit);
    }

    // The last period that begins with the phase of t = 0.
    private static Attractor.Periodic Cut(DenseOutput output, Model model, int period)
    {
        int unit = (int)model.ForcingPeriod, from = (output.Values.Count - 1 - period) / unit * unit;
        return new(period, time => output.At(from + time), Vectors.Tabulate(period + 1, t => (double)t))
        {
            Variables = (own, time) => output.Variables(own, from + time),
        };
    }

    // The cycle that the solution is slowly nearing. The returns of a quasi-periodic one come no nearer.
    private Attractor.Periodic? Approached()
    {
        var returns = new Returns(run.States, model);
        double Miss(int end, int period, double limit) => returns.Gap(end, period, period, limit);
        int best = Periods(model, Steps).DefaultIfEmpty().MinBy(period => Miss(Steps, period, Fair));
        return best > 1 && Miss(Steps, best, Fair) is <= Fair and var miss && miss < Nearer * Miss(Steps / 2, best, 1)
            ? Cut(run.Output, model, best)
            : null;
    }

    private double[] Mean()
    {
        double[] mean = new double[run.Peaks.Length];
        for (int t = Steps / 2; t <= Steps; t++)
            Blas.Axpy(1.0 / (Steps - Steps / 2 + 1), run.States[t], mean);
        return mean;
    }

    // Compares the states of a run, in the sizes of the unknowns and modulo turns of the angles.
    private sealed class Returns
    {
        private readonly IReadOnlyList<double[]> states;
        private readonly AngleLattice? angles;
        private readonly double[] sizes;

        // An unknown that has died out is measured against a part of what it was.
        public Returns(IReadOnlyList<double[]> states, Model model)
        {
            (this.states, angles, sizes) = (states, model.Equations.Angles, new double[states[0].Length]);
            for (int t = 0; t < states.Count; t++)
                for (int i = 0; i < sizes.Length; i++)
                    sizes[i] = Math.Max(sizes[i], (2 * t < states.Count ? Fair : 1) * Math.Abs(states[t][i]));
            foreach (var (unknowns, amounts) in angles?.Basis ?? [])
                foreach (var (i, amount) in unknowns.Zip(amounts))
                    sizes[i] = Math.Abs(amount);
        }

        // How far the stretch of some length that ends at a time is from that a lag before; or any value above a limit.
        public double Gap(int end, int lag, int length, double limit)
        {
            double gap = 0;
            for (int t = end; t > end - length && gap <= limit; t--)
            {
                double[] earlier = angles?.Beside(states[t - lag], states[t]) ?? states[t - lag];
                for (int i = 0; i < sizes.Length; i++)
                    gap = double.MaxNumber(gap, Math.Abs(states[t][i] - earlier[i]) / sizes[i]);
            }
            return gap;
        }
    }
}
