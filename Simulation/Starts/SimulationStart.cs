namespace ContinuationKit;

/// <summary>
/// A moment of an equilibrium, an orbit or a trajectory, with all its past, from which a simulation can go on. That moment is the
/// simulation's t = 0. A kick or a new parameter value takes effect then, and leaves the past as it was. Immutable.
/// </summary>
public sealed class SimulationStart
{
    /// <summary>A look into the past may pass through every earlier simulation, each a few calls deep on the stack.</summary>
    internal const int MostEarlier = 1000;

    internal SimulationStart(EarlierSolution source, double time) : this(source, time, source.Model, []) { }

    internal SimulationStart(EarlierSolution source, double time, Model model, double[] kicks) =>
        (Source, Time, Model, KickOfState) = (source, time, model, kicks);

    /// <summary>The model, with the parameter values from now on.</summary>
    public Model Model { get; }

    /// <summary>The moment, in the time of the orbit or trajectory. A t in the equations runs on from there.</summary>
    public double Time { get; }

    internal EarlierSolution Source { get; }

    /// <summary>What is added to each state, as a jump or an <see cref="Impulse"/>. Empty if there is no kick.</summary>
    internal double[] KickOfState { get; }

    internal NamedValues Kicks
    {
        get
        {
            int[] kicked = [.. Enumerable.Range(0, KickOfState.Length).Where(i => KickOfState[i] != 0)];
            return new(
                Array.ConvertAll(kicked, i => Model.Definition.States[i].Name), Array.ConvertAll(kicked, i => KickOfState[i]));
        }
    }

    /// <summary>What the equations' own t is at the simulation's t = 0.</summary>
    internal double Clock => Source.Clock + Time;

    /// <summary>What bears on every simulation from here.</summary>
    internal IEnumerable<Doubt> Doubts =>
        Source.DoubtsAt(Time, isDisturbed: Kicks.Count > 0 || !Model.P.AsSpan().SequenceEqual(Source.Model.P));

    // All the unknowns of the source, with its populations' moments as the new parameter values define them.
    private double[] Unknowns => field ??= CarriedMoments.Of(Source, Time, Model.P);

    /// <summary>
    /// The same start with an amount added to a state. Kicks add up. To a state with no differential equation the amount is an
    /// impulse: to a population, so many newborn.
    /// </summary>
    /// <exception cref="InputException">
    /// There is no such state, an algebraic equation sets it, it is nonnegative and would turn negative, or the impulse has no
    /// meaning in these equations.
    /// </exception>
    public SimulationStart Kick(string state, double amount) => Kicked(state, (_, kick) => kick + amount);

    /// <summary>The same start with the kick that takes a state to this value.</summary>
    /// <exception cref="InputException">The state has no differential equation, or would turn negative and must not.</exception>
    public SimulationStart KickTo(string state, double value) => Kicked(state, (i, _) => IsDifferential(i)
        ? value - Source.Unknown(i, Time)
        : throw new InputException($"'{state}' cannot be given a value: it has no differential equation, so its past sets it."));

    /// <summary>The same start with another value of a parameter, from now on.</summary>
    /// <exception cref="InputException">
    /// There is no such parameter, the value is not finite, or it sets a delay or the forcing period of a map.
    /// </exception>
    public SimulationStart With(string parameter, double value) =>
        Model.Definition.Counting.Contains(Model.ParameterIndex(parameter)) && value != Model.Parameters[parameter]
            ? throw new InputException($"'{parameter}' counts steps of the map, and cannot change in the course of a solution.")
            : new(Source, Time, Model.With(parameter, value), KickOfState);

    /// <summary>The solution from here, for so long, as <see cref="Simulation.Simulate"/> gives that of a model.</summary>
    public Trajectory Simulate(double until, SimulationOptions? options = null) =>
        Simulator.Simulate(Model, this, until, options);

    /// <summary>Such as "the orbit of period 3.606767, with x kicked by 0.1, and r changed from 3.5 to 3".</summary>
    public override string ToString()
    {
        var (names, before, now) = (Model.Parameters.Names, Source.Model.P, Model.P);
        string[] changes =
        [
            .. Kicks.Select(kick => $"{kick.Key} kicked by {kick.Value.Show(7)}"),
            .. Enumerable.Range(0, now.Length).Where(j => now[j] != before[j])
                .Select(j => $"{names[j]} changed from {before[j].Show()} to {now[j].Show()}"),
        ];
        return Source.Describe(Time) + (changes.Length > 0 ? ", with " + string.Join(", and ", changes) : "");
    }

    /// <summary>The model, whose ages may differ from the source's, with the clock and the values of this start.</summary>
    internal Model Prepare(Model model)
    {
        double[] x = [.. AgeTransfer.Between(Source.Solved, model)(Unknowns)];
        if (Impulse.Of(model, KickOfState, x, Clock) is { } impulse)
            Blas.Axpy(1, impulse.Jumps, x);
        for (int i = 0; i < KickOfState.Length; i++)
            x[i] += IsDifferential(i) ? KickOfState[i] : 0;
        return model.Later(Clock).StartingAt(x);
    }

    /// <summary>The impulses among the kicks, as they act on the source's unknowns. Null if there are none.</summary>
    internal Impulse? Impulses() => Impulse.Of(Source.Solved.At(Model.P), KickOfState, Unknowns, Time);

    private bool IsDifferential(int i) => Model.Definition.States[i].Kind == StateKind.Differential;

    private SimulationStart Kicked(string name, Func<int, double, double> change)
    {
        var states = Model.Definition.States;
        if (Model.HasVariable(name) && Model.VariableIndex(name) >= states.Length)
            throw new InputException($"'{name}' is an aux quantity, which follows from the states. Kick one of those.");
        int i = Spelling.Require([.. states.Select(state => state.Name)], name, "state");
        if (states[i].Kind == StateKind.Algebraic)
            throw new InputException($"'{name}' follows from the other states by an algebraic equation. Kick one of those.");
        double[] kicks = KickOfState.Length > 0 ? [.. KickOfState] : new double[states.Length];
        kicks[i] = change(i, kicks[i]);
        double value = kicks[i] + (IsDifferential(i) ? Source.Unknown(i, Time) : 0);
        if (!double.IsFinite(value))
            throw new InputException($"a kick must leave '{states[i].Name}' a finite value, not {value.Show()}.");
        if (value < 0 && kicks[i] < 0 && states[i].IsNonnegative)
            throw new InputException($"the kick would take '{states[i].Name}', which is nonnegative, to {value.Show()}.");

        // An impulse that has no meaning is refused here, and not only when the simulation begins.
        var kicked = new SimulationStart(Source, Time, Model, kicks);
        if (!IsDifferential(i))
            kicked.Impulses();
        return kicked;
    }
}
