namespace ContinuationKit;

/// <summary>S(s) = ∫ K over [s, ∞): the share of the durations K that outlast s.</summary>
internal sealed class SurvivalKernel(Kernel inner) : Kernel(Word, inner, [])
{
    /// <summary>Its name in model text. A plugin's kernel may have the same name: their arguments tell them apart.</summary>
    public const string Word = "survival";

    internal override InputException Divergence() => Fault(
        "the mean duration is infinite, or rests on a tail too heavy to resolve. "
        + "Give the kernel a finite upper limit, or write the survival itself as a density(…).");

    private protected override Measure Create(double[] p) => Inner!.BindSurvival(p, this);
}
