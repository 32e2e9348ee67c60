using System.Collections.Concurrent;
using System.Collections.ObjectModel;

namespace ContinuationKit;

/// <summary>
/// A model's solution in time, from 0 to <see cref="Until"/>. It is as accurate between its steps as at them; in a map,
/// a value holds until the next whole time. Immutable.
/// </summary>
public sealed class Trajectory
{
    internal Trajectory(Model model, DenseOutput output, SimulationEnd end, string message, IReadOnlyList<Doubt> doubts)
    {
        (Model, Output, End, Message) = (model, output, end, message);
        Doubts = Array.AsReadOnly([.. doubts]);
        Warnings = Array.AsReadOnly(Doubt.Messages(doubts));
    }

    /// <summary>The model, with the parameter values that were used.</summary>
    public Model Model { get; }

    /// <summary>The moment of another solution from which it goes on. Null if it began with the model's own history.</summary>
    public SimulationStart? Start { get; internal init; }

    /// <summary>Why the simulation stopped.</summary>
    public SimulationEnd End { get; }

    /// <summary>Where and why the simulation stopped, as a sentence.</summary>
    public string Message { get; }

    /// <summary>
    /// What to know before trusting the result. An early end is one of these. Each holds from the time <c>Parameters["t"]</c> on,
    /// if it has one.
    /// </summary>
    public IReadOnlyList<Doubt> Doubts { get; }

    /// <summary>The messages of the <see cref="Doubts"/>.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The tolerance that was asked for.</summary>
    public double Tolerance { get; internal init; }

    /// <summary>The time that was reached.</summary>
    public double Until => Times[^1];

    /// <summary>0 and the end of every step. Steps are long: to draw a curve, take about eight values in each.</summary>
    public IReadOnlyList<double> Times => field ??= new ReadOnlyCollection<double>(Output.Times as double[] ?? [.. Output.Times]);

    internal DenseOutput Output { get; }

    /// <summary>What the t in the equations of <see cref="Model"/> is at the time 0.</summary>
    internal double Clock { get; init; }

    /// <summary>The model to which the output belongs: <see cref="Model"/>, perhaps with finer ages and a later clock.</summary>
    internal Model Solved => field ??= DenseOutput.Refine(Model, Output.Width).Later(Clock);

    private ConcurrentDictionary<string, AgeDensity> Densities => field ??= new();

    /// <summary>One of the model's <see cref="Model.Variables"/>, as a function of time.</summary>
    /// <exception cref="InputException">The model has no such variable.</exception>
    public TimeCourse this[string name] => new(this, Model.VariableIndex(name));

    /// <summary>All of the model's <see cref="Model.Variables"/> at a time. At a jump, the values just after it.</summary>
    /// <exception cref="InputException">The time is not between 0 and <see cref="Until"/>.</exception>
    public NamedValues At(double time) => new(Model.Variables, Output.Variables(Solved, Inside(time)));

    /// <summary>The density ρ(t, a) of a population: its individuals for each unit of age.</summary>
    /// <exception cref="InputException">
    /// There is no such population, the age is not finite, or the time is not between 0 and <see cref="Until"/>.
    /// </exception>
    public double AgeDensity(string population, double time, double age) => double.IsFinite(age)
        ? Densities.GetOrAdd(population, name => new(Solved, name)).Simulated(
            t => Output.Split(Solved, t), Inside(time), age,
            Start is { } start ? first => start.Source.AgeDensity(population, start.Time, first) : null)
        : throw new InputException($"an age must be finite, not {age.Show()}.");

    /// <summary>The solution at a time, by default its end, with all its past, as the start of another simulation.</summary>
    /// <exception cref="InputException">The time is not between 0 and <see cref="Until"/>.</exception>
    public SimulationStart AsStart(double? time = null) =>
        EarlierTrajectory.StartAt(this, Model.IsMap ? Math.Floor(Inside(time ?? Until)) : Inside(time ?? Until));

    /// <inheritdoc/>
    public override string ToString() => $"{Model.Name}: {Message}";

    /// <summary>One of the variables. A state is read without the others, which in a large system are many.</summary>
    internal double At(double time, int variable) => Solved.Equations.Outputs.Components[variable] is { Op: Op.State } state
        ? Output.At(Inside(time), state.Index)
        : At(time)[variable];

    internal double Inside(double time) => time >= 0 && time <= Until
        ? time
        : throw new InputException($"t = {time.Show()} is outside the simulation, which runs from 0 to {Until.Show()}.");
}
