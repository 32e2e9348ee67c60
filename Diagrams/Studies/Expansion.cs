namespace ContinuationKit;

/// <summary>
/// The power series of a model's small periodic orbits (Theorem A), and the branches to compare them with. Immutable.
/// </summary>
public sealed class Expansion
{
    internal Expansion(Model model, ParameterRange[] ranges, OrbitSeries[] series, Diagram? diagram, Doubt[] doubts) =>
        (Model, Ranges, Series, Diagram, Doubts) = (model, ranges, series, diagram, doubts);

    /// <summary>The model, with the parameter values at which the run began.</summary>
    public Model Model { get; }

    /// <summary>The varied parameters: two at a fixed period, else one.</summary>
    public IReadOnlyList<ParameterRange> Ranges { get; }

    /// <summary>The series at each Hopf point that has one, or the one series of a forced model.</summary>
    public IReadOnlyList<OrbitSeries> Series { get; }

    /// <summary>
    /// The equilibria, and the computed orbits if the options asked for them. Null for a forced model without orbits.
    /// </summary>
    public Diagram? Diagram { get; }

    /// <summary>All that is uncertain or unfinished, and why any Hopf point has no series.</summary>
    public IReadOnlyList<Doubt> Doubts { get; }

    /// <summary>The messages of the doubts.</summary>
    public IReadOnlyList<string> Warnings => Doubt.Messages(Doubts);
}
