namespace ContinuationKit;

/// <summary>Simulations that start on an equilibrium or an orbit.</summary>
public static class SolutionStarts
{
    /// <summary>The solution at a time, with all its past, as the start of a simulation.</summary>
    /// <param name="solution">An equilibrium or an orbit.</param>
    /// <param name="time">As in <see cref="Orbit.At"/>. It makes no difference to an equilibrium.</param>
    public static SimulationStart AsStart(this Solution solution, double time = 0)
    {
        ArgumentNullException.ThrowIfNull(solution);
        return double.IsFinite(time)
            ? new(new LastingSolution(solution), solution.IsSteady ? 0 : solution.Model.IsMap ? CycleGrid.Whole(time) : time)
            : throw new InputException($"a simulation starts at a finite time of an orbit, not at {time.Show()}.");
    }
}

/// <summary>An equilibrium or an orbit, as the past of a simulation.</summary>
internal sealed class LastingSolution(Solution solution) : EarlierSolution
{
    private readonly Orbit? orbit = solution as Orbit;

    public Solution Solution => solution;

    public override Model Model => solution.Model;

    public override Model Solved => Model.AsWritten;

    public override double? Period => orbit?.Period ?? 0;

    public override IEnumerable<(double Time, double Weight)> MeanRule => orbit?.Times.Zip(orbit.Grid.Weights) ?? [];

    private double[] X => field ??= Model.Wrapped(Rest.X);

    private Equilibrium Rest => (Equilibrium)solution;

    public override double Unknown(int i, double time) => orbit?.Reported.Unknown(i).At(time / orbit.Period) ?? X[i];

    public override (double[] X, double[] Z) At(double time)
    {
        var (x, z) = orbit?.Reported.At(time)
            ?? ([.. X], Model.Equations.SteadyMemory(X, Model.P, Model.Equations.Bind(Model.P)));
        return (x, Model.Reduction?.WithoutStores(z) ?? z);
    }

    public override double AgeDensity(string population, double time, double age) =>
        orbit?.AgeDensity(population, time, age) ?? Rest.AgeDensity(population, age);

    public override IEnumerable<Doubt> DoubtsAt(double time, bool isDisturbed) =>
        !isDisturbed && (solution.Unstable > 0 || orbit?.IsLoop == true) ? [TimeDoubts.UnstableStart()] : [];

    public override string Describe(double time) => orbit is null
        ? $"the equilibrium with {Rest}"
        : $"the orbit of period {orbit.Period.Show()} at its time {time.Show(7)}";
}
