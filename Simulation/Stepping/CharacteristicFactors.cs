namespace ContinuationKit;

/// <summary>The sparse factors of Δ(λ) = λM − ∂f/∂x − Σ ∂f/∂z_k K̂_k(λ) ∂g_k/∂x, for one λ after another.</summary>
internal sealed class CharacteristicFactors(TimeStep step, StepJacobian jacobian, LinearAlgebra algebra)
{
    private readonly Complex[] entries = new Complex[jacobian.Terms.Length], diagonal = new Complex[step.Size];

    public ComplexSparseLu NewFactors() => new(jacobian.Pattern, algebra);

    /// <summary>False if Δ is singular, or the run is cancelled.</summary>
    /// <param name="factors">Takes the result.</param>
    /// <param name="lambda">λ.</param>
    /// <param name="values">The derivatives at the places of the Jacobian.</param>
    /// <param name="transforms">K̂(λ) for each group of terms.</param>
    /// <param name="shifts">Further derivatives on the diagonal. It may be empty.</param>
    /// <param name="use">What the factors are for.</param>
    public bool Factor(
        ComplexSparseLu factors, Complex lambda, double[] values, ReadOnlySpan<Complex> transforms, ReadOnlySpan<double> shifts,
        FactorUse use = FactorUse.Solutions)
    {
        if (step.Cancellation.IsCancellationRequested)
            return false;
        var (terms, groups) = (jacobian.Terms, step.Memory.Groups);
        for (int e = 0; e < entries.Length; e++)
            entries[e] = terms[e] < 0 || values[e] == 0 ? -values[e] : -values[e] * transforms[groups[terms[e]]];
        for (int i = 0; i < diagonal.Length; i++)
            diagonal[i] = (step.IsDifferential[i] ? lambda : 0) - (shifts.IsEmpty ? 0 : shifts[i]);
        return factors.Factor(new() { Values = entries, Diagonal = diagonal }, use);
    }
}
