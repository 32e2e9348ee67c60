namespace ContinuationKit;

/// <summary>The trajectory of a map. Its only error is rounding, which a second run with other rounding shows.</summary>
internal static class MapSimulator
{
    // Progress is reported after each of so many parts of the span.
    private const int Reports = 100;

    public static Trajectory Simulate(Model model, SimulationStart? start, double until, SimulationOptions options)
    {
        if (!double.IsInteger(until))
            throw new InputException($"a map is simulated for a whole number of steps, not until t = {until.Show()}.");
        var prepared = start?.Prepare(model.AsWritten) ?? model.AsWritten;
        var run = new Iteration(prepared);
        int steps = (int)Math.Min(until, options.MaxSteps ?? run.StorableSteps);
        for (long part = 1; part <= Reports && run.Advance((int)(part * steps / Reports), options.Cancellation); part++)
            options.Progress?.Report(until == 0 ? 1 : run.Steps / until);

        var halt = run.Halt ?? (steps < until ? AtLimit(steps) : Halt.Completed(until));
        List<Doubt> doubts = [.. start?.Doubts ?? []];
        if (halt.End != SimulationEnd.Completed)
            doubts.Add(TimeDoubts.EarlyEnd(halt, run.Steps));
        if (Check(run, new(prepared, Iteration.LikeRounding), options) is { } doubt)
            doubts.Add(doubt);
        return new(model, run.Output.Copy(), halt.End, halt.Message, doubts)
        {
            Tolerance = options.Tolerance,
            Start = start,
            Clock = start?.Clock ?? 0,
        };
    }

    private static Halt AtLimit(int steps) =>
        new(SimulationEnd.StepLimit, $"the simulation stopped at its limit of {steps} steps. Raise MaxSteps to go on.");

    // Each unknown is measured against the largest size that it has had so far.
    private static Doubt? Check(Iteration run, Iteration other, SimulationOptions options)
    {
        double[] sizes = Array.ConvertAll(run.States[0], Math.Abs);
        for (int t = 1; t <= run.Steps; t++)
        {
            if (!other.Advance(t, options.Cancellation))
                return other.Halt!.End == SimulationEnd.Cancelled ? TimeDoubts.CancelledCheck() : TimeDoubts.Sensitive(t - 1);
            var (x, y) = (run.States[t], other.States[t]);
            for (int i = 0; i < x.Length; i++)
                if (Math.Abs(x[i] - y[i]) > options.Tolerance * (sizes[i] = Math.Max(sizes[i], Math.Abs(x[i]))))
                    return TimeDoubts.Sensitive(t - 1);
        }
        return null;
    }
}
