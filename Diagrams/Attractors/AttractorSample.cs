namespace ContinuationKit;

/// <summary>What a simulation settles on.</summary>
public enum AttractorKind
{
    /// <summary>It comes to rest.</summary>
    Equilibrium,

    /// <summary>It repeats itself.</summary>
    Periodic,

    /// <summary>It does not repeat, and its neighbours stay near it.</summary>
    Quasiperiodic,

    /// <summary>Its neighbours part from it exponentially.</summary>
    Chaotic,

    /// <summary>It grows without bound.</summary>
    Unbounded,

    /// <summary>It is none of these for sure: it settles very slowly, drifts, or cannot go on.</summary>
    Undecided,
}

/// <summary>What a simulation from the initial values settles on, at one set of parameter values. Immutable.</summary>
public sealed class AttractorSample
{
    internal AttractorSample(Model model, AttractorKind kind, double? lyapunov, double? error, double[][] peaks) =>
        (Model, Kind, Lyapunov, LyapunovError, Peaks) = (model, kind, lyapunov, error, peaks);

    /// <summary>The model, with the parameter values of this sample.</summary>
    public Model Model { get; }

    /// <summary>All of the model's parameters.</summary>
    public NamedValues Parameters => Model.Parameters;

    /// <summary>What the simulation settled on.</summary>
    public AttractorKind Kind { get; }

    /// <summary>The largest Lyapunov exponent, per unit of time. Null if it could not be measured.</summary>
    public double? Lyapunov { get; }

    /// <summary>Its standard error, if it is a mean along a simulation. Null if it is a root's or a multiplier's.</summary>
    public double? LyapunovError { get; }

    /// <summary>The local maxima of each variable.</summary>
    internal double[][] Peaks { get; }

    /// <summary>
    /// The local maxima in time of a state or an aux quantity: those of one period, or the last of a simulation, up to 200. A
    /// variable with no maximum gives its last value, and an unbounded solution gives nothing. A map gives all its values, and
    /// not only the maxima.
    /// </summary>
    /// <exception cref="InputException">The model has no such variable.</exception>
    public IReadOnlyList<double> Maxima(string variable) => [.. Peaks[Model.VariableIndex(variable)]];

    /// <inheritdoc/>
    public override string ToString() => Lyapunov is { } exponent ? $"{Kind}  lyapunov = {exponent.Show(4)}" : $"{Kind}";
}
