namespace ContinuationKit;

/// <summary>
/// z = ∫ g(t − s) dh(s), for g an input and h a kernel; or z = g(t − τ), for a lag τ that moves with the solution.
/// </summary>
/// <param name="Input">The index of g in <see cref="Equations.Inputs"/>.</param>
/// <param name="Kernel">The index of h in <see cref="Equations.Kernels"/>, or −1 if the lag moves.</param>
/// <param name="MovingLag">
/// The index of τ in <see cref="Equations.MovingLags"/>, or −1. τ may use t, x, p and earlier memory terms.
/// </param>
/// <param name="Place">Where it was written.</param>
internal sealed record MemoryTerm(int Input, int Kernel, int MovingLag, SourcePlace? Place)
{
    /// <summary>What stands for term k in formulas.</summary>
    public static Expr Symbol(int k) => Expr.Symbol(Op.Memory, $"z{k + 1}", k);
}
