namespace ContinuationKit;

/// <summary>How the stability of an equilibrium changes with a delay (Beretta and Kuang 2002). Immutable.</summary>
public sealed class StabilitySwitches
{
    internal StabilitySwitches(EquilibriumBranch branch, FrequencyBranch[]? frequencies, ParameterRange[] stableRanges) =>
        (Branch, UsesCriterion, Frequencies, StableRanges) = (branch, frequencies is not null, frequencies ?? [], stableRanges);

    /// <summary>The equilibrium as it moves with the delay.</summary>
    public EquilibriumBranch Branch { get; }

    /// <summary>
    /// The switches, in order. The solution of each has the coefficient <c>direction</c>, +1 if the pair moves right as the
    /// delay grows and else −1, and, where the criterion applies, <c>n</c>, the index of the S_n that vanishes.
    /// </summary>
    public IReadOnlyList<HopfPoint> Points => Branch.HopfPoints;

    /// <summary>
    /// Whether the characteristic equation has the form P + Q e^(−λτ). If not, the switches come from root tracking alone.
    /// </summary>
    public bool UsesCriterion { get; }

    /// <summary>Every branch of ω(τ), with its functions S_n. Empty unless <see cref="UsesCriterion"/>.</summary>
    public IReadOnlyList<FrequencyBranch> Frequencies { get; }

    /// <summary>The intervals of the delay on which the equilibrium is stable.</summary>
    public IReadOnlyList<ParameterRange> StableRanges { get; }

    /// <summary>What is uncertain, such as a switch that only one of the two methods has found.</summary>
    public IReadOnlyList<Doubt> Doubts => Branch.Doubts;

    /// <summary>The messages of the doubts.</summary>
    public IReadOnlyList<string> Warnings => Branch.Warnings;

    /// <inheritdoc/>
    public override string ToString() => $"{Points.Count} switches; " + (StableRanges.Count == 0
        ? "never stable"
        : "stable for "
        + string.Join(", ", StableRanges.Select(range => $"{range.From.Show(7)} < {range.Name} < {range.To.Show(7)}")));
}
