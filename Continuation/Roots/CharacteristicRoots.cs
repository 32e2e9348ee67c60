using System.Collections;

namespace ContinuationKit;

/// <summary>
/// The characteristic roots right of a line: by falling real part, the upper one of a pair first, and each as often as its
/// multiplicity. Immutable.
/// </summary>
public sealed class CharacteristicRoots : IReadOnlyList<Complex>
{
    private readonly Complex[] roots;

    internal CharacteristicRoots(Equilibrium equilibrium, Spectrum spectrum, double rightOf, double? shortfall)
    {
        int count = 0;
        while (count < spectrum.Margins.Length && spectrum.Margins[count] > rightOf)
            count++;
        (roots, Unstable, IsComplete) = (spectrum.Values[..count], spectrum.Unstable, spectrum.IsKnown && shortfall is null);
        var listed = spectrum.Where(k => k < count || spectrum.Margins[k] > 0);
        if (spectrum.IsKnown && shortfall is { } line)
            listed = listed.With(DoubtKind.NotLocated,
                $"only the roots right of {line.Show(4)} are listed: those further left are too many, or are lost in rounding.");
        Equilibrium = (Equilibrium)equilibrium.With(listed);
    }

    /// <inheritdoc/>
    public int Count => roots.Length;

    /// <summary>
    /// The equilibrium with these as its leading roots, and any other unstable ones: for a plot, a summary or a file.
    /// </summary>
    public Equilibrium Equilibrium { get; }

    /// <summary>How many roots have a positive real part, whether they are listed or not.</summary>
    public int Unstable { get; }

    /// <summary>
    /// Whether the list is known to be complete: it holds all eigenvalues, or agrees with the argument principle.
    /// </summary>
    public bool IsComplete { get; }

    /// <summary>What is uncertain.</summary>
    public IReadOnlyList<Doubt> Doubts => Equilibrium.Doubts;

    /// <summary>The messages of the doubts.</summary>
    public IReadOnlyList<string> Warnings => Equilibrium.Warnings;

    /// <inheritdoc/>
    public Complex this[int index] => roots[index];

    /// <inheritdoc/>
    public IEnumerator<Complex> GetEnumerator() => ((IEnumerable<Complex>)roots).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Count} roots, {(Equilibrium.IsStabilityResolved ? $"{Unstable} unstable" : "stability unknown")}";
}
