namespace ContinuationKit;

/// <summary>A trajectory, as the past of another.</summary>
internal sealed class EarlierTrajectory(Trajectory trajectory) : EarlierSolution
{
    // Two steps of a smooth solution meet with slopes that differ by some tens of their error.
    private const double KinkTolerances = 100;

    public Trajectory Trajectory => trajectory;

    /// <summary>How many trajectories the past runs through, this one included.</summary>
    public int Count { get; } = 1 + ((trajectory.Start?.Source as EarlierTrajectory)?.Count ?? 0);

    public override Model Model => trajectory.Model;

    public override Model Solved => trajectory.Solved;

    public override double Clock => trajectory.Clock;

    /// <summary>The start at a time of a trajectory.</summary>
    public static SimulationStart StartAt(Trajectory trajectory, double time)
    {
        if (trajectory.Solved.Equations is { Memory: [], Populations: [] })
            return new(new EarlierTrajectory(Moment(trajectory, time)), 0);
        var source = new EarlierTrajectory(trajectory);
        return source.Count <= SimulationStart.MostEarlier ? new(source, time) : throw new InputException(
            $"at most {SimulationStart.MostEarlier} simulations of a model with memory can follow one another. " +
            "Write the changes into the model, as a function of t.");
    }

    public override History ReadHistory() => new Past(Solved.Equations, Solved.P, trajectory.Start).History;

    public override bool HasKicked(int state) =>
        trajectory.Start is { } start && (start.KickOfState.ElementAtOrDefault(state) != 0 || start.Source.HasKicked(state));

    public override double Unknown(int i, double time) => trajectory.Output.At(time, i);

    public override (double[] X, double[] Z) At(double time) => trajectory.Output.Split(Solved, time);

    public override double AgeDensity(string population, double time, double age) => trajectory.AgeDensity(population, time, age);

    public override IEnumerable<double> Corners(double from, double to)
    {
        var times = trajectory.Output.Times;
        for (int k = DenseOutput.StepAt(times, from) + 1; k < times.Count - 1 && times[k] < to; k++)
            if (Enumerable.Range(0, Solved.Equations.Size).Any(i => HasCorner(k, i)))
                yield return times[k];
    }

    // An early end says nothing against the values before it. A doubt that was inherited is passed on as it is.
    public override IEnumerable<Doubt> DoubtsAt(double time, bool isDisturbed) => trajectory.Doubts
        .Where(doubt => doubt.Kind is DoubtKind.Inaccurate or DoubtKind.UnknownStability && HoldsAt(doubt, time))
        .Take(1).Select(TimeDoubts.Inherited);

    public override string Describe(double time) => Clock + time == 0 && trajectory.Start is null
        ? "the initial values"
        : $"an earlier simulation at t = {(Clock + time).Show()}";

    private static bool HoldsAt(Doubt doubt, double time) => !doubt.Parameters.Contains("t") || doubt.Parameters["t"] <= time;

    // Without memory the state is all, so a long row of simulations need not hold on to each other.
    private static Trajectory Moment(Trajectory whole, double time)
    {
        double[] record = [.. whole.Output.At(time).SelectMany(value => Enumerable.Repeat(value, whole.Output.Nodes))];
        var (halt, doubts) = (Halt.Completed(0), new EarlierTrajectory(whole).DoubtsAt(time, isDisturbed: true));
        return new(whole.Model, whole.Output with { Times = [0], Values = [record] }, halt.End, halt.Message, [.. doubts])
        {
            Tolerance = whole.Tolerance,
            Clock = whole.Clock + time,
        };
    }

    // Whether unknown i jumps or bends where step k begins.
    private bool HasCorner(int k, int i)
    {
        var (times, values) = trajectory.Output;
        var left = NodeValues.Of(values[k - 1].AsSpan(i * Radau.Nodes));
        var right = NodeValues.Of(values[k].AsSpan(i * Radau.Nodes));
        return Radau.Mismatch(left, times[k] - times[k - 1], right, times[k + 1] - times[k])
            > KinkTolerances * trajectory.Tolerance * Math.Max(left.Size, right.Size);
    }
}
