namespace ContinuationKit;

/// <summary>
/// A simple characteristic root λ with its eigenvectors: Δ(λ)v = 0 and wᵀΔ(λ) = 0, where nothing is conjugated. Immutable.
/// </summary>
public sealed class Eigenmode
{
    internal Eigenmode(Complex root, string[] states, Complex[] right, Complex[] left) =>
        (Root, States, Right, Left) = (root, Array.AsReadOnly(states), Array.AsReadOnly(right), Array.AsReadOnly(left));

    /// <summary>The root λ, per unit of time.</summary>
    public Complex Root { get; }

    /// <summary>The names of the entries: the model's states, where a population stands for its births.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>
    /// v, so that v e^(λt) solves the linearised equations. It has length 1, and its largest entry is real and positive.
    /// </summary>
    public IReadOnlyList<Complex> Right { get; }

    /// <summary>w, with wᵀΔ′(λ)v = 1. A small kick k, which leaves the past as it was, excites (wᵀk) v e^(λt).</summary>
    public IReadOnlyList<Complex> Left { get; }

    /// <summary>The entries of v and w that belong to a state.</summary>
    public (Complex Right, Complex Left) this[string state] => At(Spelling.Require(States, state, "state"));

    /// <inheritdoc/>
    public override string ToString() => $"the mode of λ = {Linearisation.Show(Root)}";

    private (Complex Right, Complex Left) At(int i) => (Right[i], Left[i]);
}
