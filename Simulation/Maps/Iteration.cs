namespace ContinuationKit;

/// <summary>Takes a map forward, step by step.</summary>
internal sealed class Iteration
{
    /// <summary>A shake of a few roundings, which shows what those do.</summary>
    public const double LikeRounding = 4 * Rounding.Unit;

    /// <summary>A shake that frees a solution which plain rounding would trap, as it takes the tent map to 0.</summary>
    public const double Freeing = 1e-13;

    // The bytes that a step takes beside its numbers.
    private const int Overhead = 40;

    private readonly Model model;
    private readonly List<double> times = [0];
    private readonly List<double[]> states;
    private readonly Random noise = new(1);
    private readonly double shake;

    /// <param name="model">It starts from its initial values and history.</param>
    /// <param name="shake">Each value is changed by up to this part of itself. Whole numbers are taken to be exact.</param>
    public Iteration(Model model, double shake = 0)
    {
        double[] x = model.InitialState();
        if (Array.FindIndex(x, value => !double.IsFinite(value)) is >= 0 and var i)
            throw StartFaults.NotFinite(State(model, i));
        (this.model, states, Peaks, this.shake) = (model, [x], Array.ConvertAll(x, Math.Abs), shake);
    }

    public int Steps => states.Count - 1;

    /// <summary>The unknowns at t = 0, 1, 2, and so on.</summary>
    public IReadOnlyList<double[]> States => states;

    /// <summary>The solution so far. It grows with every step.</summary>
    public DenseOutput Output => new(times, states) { IsDiscrete = true };

    /// <summary>The largest size that each unknown has had.</summary>
    public double[] Peaks { get; }

    /// <inheritdoc cref="StepBudget"/>
    public int StorableSteps => StepBudget.Of(sizeof(double) * (long)Peaks.Length + Overhead);

    /// <summary>Why no further step can be taken.</summary>
    public Halt? Halt { get; private set; }

    /// <summary>Steps until there are this many steps. False once there is a <see cref="Halt"/>.</summary>
    public bool Advance(int steps, CancellationToken cancellation)
    {
        var map = model.Equations.Next!.Values;
        while (Halt is null && Steps < steps)
        {
            double[] x = map.Evaluate(states[^1], [], model.P, Steps);
            if (cancellation.IsCancellationRequested)
                Halt = Halt.Cancelled(Steps);
            else if (!Blas.IsFinite(x))
                Halt = Diagnose(x);
            else
                Accept(x);
        }
        return Halt is null;
    }

    private static StateDefinition State(Model model, int i) => model.Equations.Unknowns[i].State;

    private void Accept(double[] x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            if (shake > 0 && !double.IsInteger(x[i]))
                x[i] += x[i] * shake * (2 * noise.NextDouble() - 1);
            Peaks[i] = Math.Max(Peaks[i], Math.Abs(x[i]));
        }
        times.Add(states.Count);
        states.Add(x);
    }

    private Halt Diagnose(double[] next)
    {
        int i = Array.FindIndex(next, value => !double.IsFinite(value));
        string name = State(model, i).Name, at = $"t = {times[^1].Show()}", last = $"{name} = {states[^1][i].Show(3)}";
        return double.IsInfinity(next[i]) || Vectors.MaxNorm(states[^1]) > Halt.Huge
            ? new(SimulationEnd.BlowUp, $"the solution blows up after {at}, where {last}.")
            : new(SimulationEnd.Undefined, $"the equation of {name} has no value at {at}, where {last}. " +
                "Look for 0/0, or a root, power or logarithm of a negative number.");
    }
}
