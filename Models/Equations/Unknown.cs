namespace ContinuationKit;

/// <summary>One component of x.</summary>
/// <param name="State">How it was declared. The row of a state that is not differential reads 0 = value − x.</param>
/// <param name="Copies">
/// The memory term that it stands for inside another, or −1. Such an unknown has no history of its own.
/// </param>
internal sealed record Unknown(StateDefinition State, int Copies = -1)
{
    public bool IsDifferential => State.Kind == StateKind.Differential;

    /// <summary>Which of the <see cref="Fields"/> it shares its scale with. Null if it has a scale of its own.</summary>
    public int? SharedField => State.Role == StateRole.PopulationPart ? State.Field : null;

    /// <summary>Whether it only repeats the past of other unknowns, so that it turns with any angle among them.</summary>
    public bool RepeatsPast => State.Role is StateRole.Copy or StateRole.DelayLine;

    /// <summary>It is the logarithm of its state. See <see cref="LogarithmicForm"/>.</summary>
    public bool IsLogarithm { get; init; }

    /// <summary>On a rotation, what it gains in each period. See <see cref="Model.Advancing(double[])"/>.</summary>
    public double Advance { get; init; }

    /// <summary>The threshold whose delay it is, or null.</summary>
    public ThresholdDelay? Threshold { get; init; }
}
