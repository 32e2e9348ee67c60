namespace ContinuationKit;

/// <summary>The series of Theorem A that a model has in a range, and the branches to compare them with. Immutable.</summary>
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

    /// <summary>The equilibria, and the collocated orbits if they were asked for. Null for a forced model without them.</summary>
    public Diagram? Diagram { get; }

    /// <summary>All that is uncertain or unfinished, and why any Hopf point has no series.</summary>
    public IReadOnlyList<Doubt> Doubts { get; }

    /// <summary>The messages of the doubts.</summary>
    public IReadOnlyList<string> Warnings => Doubt.Messages(Doubts);
}
