using System.Runtime.InteropServices;

namespace ContinuationKit;

/// <summary>
/// The factors of one real matrix after another of a pattern. An instance keeps its buffers, and serves one thread.
/// </summary>
internal sealed class SparseLu(SparsePattern pattern, LinearAlgebra algebra, int borders = 0) : IBorderedSolver
{
    private readonly Multifrontal<RealEntry> fronts = new(pattern, borders, algebra);

    /// <summary>False if the matrix is singular or not finite.</summary>
    public bool Factor(BorderedEntries<double> a) => fronts.Factor(a.As<RealEntry>());

    /// <summary>Whether a symmetric matrix is positive definite: just then, all pivots on its diagonal are positive.</summary>
    public bool IsPositiveDefinite(BorderedEntries<double> a) => fronts.Factor(a.As<RealEntry>(), FactorUse.Definiteness);

    /// <summary>b ← A⁻¹ b.</summary>
    public void Solve(Span<double> b) => fronts.Factors.Solve(MemoryMarshal.Cast<double, RealEntry>(b));

    /// <summary>b ← A⁻ᵀ b.</summary>
    public void SolveTransposed(Span<double> b) => fronts.Factors.SolveTransposed(MemoryMarshal.Cast<double, RealEntry>(b));

    /// <summary>log |det A|, with an imaginary part of ±π if det A is negative.</summary>
    public Complex LogDeterminant() => fronts.Factors.LogDeterminant();
}

/// <summary>The same for complex matrices.</summary>
internal sealed class ComplexSparseLu(SparsePattern pattern, LinearAlgebra algebra, int borders = 0)
{
    private readonly Multifrontal<ComplexEntry> fronts = new(pattern, borders, algebra);

    /// <summary>False if the matrix is singular or not finite. A pivot of 0 is replaced by a tiny one.</summary>
    public bool Factor(BorderedEntries<Complex> a, FactorUse use = FactorUse.Solutions) =>
        fronts.Factor(a.As<ComplexEntry>(), use);

    /// <summary>b ← A⁻¹ b.</summary>
    public void Solve(Span<Complex> b) => fronts.Factors.Solve(MemoryMarshal.Cast<Complex, ComplexEntry>(b));

    /// <summary>b ← A⁻ᵀ b. Nothing is conjugated.</summary>
    public void SolveTransposed(Span<Complex> b) => fronts.Factors.SolveTransposed(MemoryMarshal.Cast<Complex, ComplexEntry>(b));

    /// <summary>log det A, with the argument in [−π, π].</summary>
    public Complex LogDeterminant() => fronts.Factors.LogDeterminant();
}
