namespace ContinuationKit;

/// <summary>Why more may be stable in a region than it lists.</summary>
public enum RegionCaveat
{
    /// <summary>The chart was made without orbits; in a forced model, with none but the response.</summary>
    OrbitsNotSought,

    /// <summary>An orbit has doubled more often than <see cref="DiagramOptions.Doublings"/> allows.</summary>
    DoublingsNotFollowed,

    /// <summary>An orbit has lost its stability at a torus point, and tori are not followed.</summary>
    ToriNotFollowed,

    /// <summary>A branch that may be stable here could not be followed, or its stability is not known.</summary>
    BranchLost,

    /// <summary>What is stable changes inside it, where no curve lies. It lists what all its samples share.</summary>
    SamplesDisagree,

    /// <summary>None of the lines on which the chart looks has crossed it, so nothing is known.</summary>
    NotSampled,
}

/// <summary>An equilibrium or an orbit that is stable throughout a region. Immutable.</summary>
public sealed class StableSolution
{
    private readonly Model model;

    // See Orbit.Cycles.
    private readonly int cycles;

    internal StableSolution(Model model, bool isOrbit, string[] absent, int cycles, int doublings) =>
        (this.model, IsOrbit, Absent, this.cycles, Doublings) = (model, isOrbit, absent, cycles, doublings);

    /// <summary>Whether it is an orbit, and not an equilibrium. In a forced model every solution is an orbit.</summary>
    public bool IsOrbit { get; }

    /// <summary>The states that are 0, and that the equations keep at 0.</summary>
    public IReadOnlyList<string> Absent { get; }

    /// <summary>The other states.</summary>
    public IReadOnlyList<string> Present => [.. model.Definition.States.Select(state => state.Name).Except(Absent)];

    /// <summary>How many periods of the forcing it spans; 0 in an autonomous model.</summary>
    public int ForcingPeriods => model.IsForced ? cycles : 0;

    /// <summary>The period of a cycle of a map that is not forced. Else 0.</summary>
    public int Steps => model.IsForced ? 0 : cycles;

    /// <summary>After how many period doublings it is born.</summary>
    public int Doublings { get; }

    /// <summary>In a model without forcing, q if it is known to be the locked orbit of a resonance tongue p:q. Else 0.</summary>
    public int Locked { get; private init; }

    /// <summary>The <see cref="Orbit.Winding"/> of a rotation. Empty for any other solution.</summary>
    public NamedValues Winding { get; internal init; } = new([], []);

    /// <summary>Whether it is an equilibrium, or a response with the period of the forcing that does not rotate.</summary>
    internal bool IsAtRest => !IsOrbit || ForcingPeriods == 1 && Winding.Count == 0;

    internal StableSolution LockedAt(int order) =>
        new(model, IsOrbit, [.. Absent], cycles, Doublings) { Locked = order, Winding = Winding };

    /// <summary>Doublings and locking are left out, as they depend on the way by which an orbit is reached.</summary>
    internal bool IsLike(StableSolution other) =>
        IsOrbit == other.IsOrbit && cycles == other.cycles && Absent.SequenceEqual(other.Absent)
        && Winding.SequenceEqual(other.Winding);
}

/// <summary>A connected part of a chart in which the same solutions are stable. Immutable.</summary>
public sealed class StabilityRegion
{
    /// <summary>The most characters in a name. A longer one would fit in no key.</summary>
    internal const int LongestName = 200;

    internal StabilityRegion(
        string name, StableSolution[] stable, RegionCaveat[] caveats, NamedValues parameters, ChartPolygon[] polygons,
        IReadOnlyList<ParameterRange> box)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Length > LongestName || name.Any(char.IsControl))
            throw new InputException($"the name of a region must be one line of 1 to {LongestName} characters.");
        (Name, Stable, Caveats, Parameters, Polygons) = (name, stable, caveats, parameters, polygons);
        Share = polygons.Sum(polygon => Math.Abs(polygon.Area)) / (box[0].High - box[0].Low) / (box[1].High - box[1].Low);
    }

    /// <summary>What the key of a figure calls it, such as "prey alone". Regions of one name share a shade.</summary>
    public string Name { get; }

    /// <summary>The stable solutions that the chart knows there. Copies under a symmetry are each listed.</summary>
    public IReadOnlyList<StableSolution> Stable { get; }

    /// <summary>Why more may be stable there. Empty if every stable branch that the chart met was followed.</summary>
    public IReadOnlyList<RegionCaveat> Caveats { get; }

    /// <summary>The values of the two varied parameters at a place well inside it.</summary>
    public NamedValues Parameters { get; }

    /// <summary>Its part of the chart's area, from 0 to 1.</summary>
    public double Share { get; }

    /// <summary>Polygons that tile it.</summary>
    public IReadOnlyList<ChartPolygon> Polygons { get; }

    /// <summary>Its name.</summary>
    public override string ToString() => Name;

    internal StabilityRegion Named(string name, IReadOnlyList<ParameterRange> box) =>
        new(name, [.. Stable], [.. Caveats], Parameters, [.. Polygons], box);
}
