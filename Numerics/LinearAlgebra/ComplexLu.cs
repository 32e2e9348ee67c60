namespace ContinuationKit;

/// <summary>The factors PA = LU of a complex square matrix.</summary>
internal sealed class ComplexLu
{
    private readonly LinearAlgebra algebra;
    private readonly Complex[] factors;
    private readonly int[] pivots;

    /// <summary>Factors the column-major matrix in place, and keeps the array.</summary>
    public ComplexLu(LinearAlgebra algebra, Complex[] a, int n)
    {
        this.algebra = algebra;
        factors = a;
        pivots = new int[n];
        IsSingular = !algebra.Factor(a, n, pivots);
    }

    /// <summary>A pivot is exactly zero, or an entry is not finite. Solutions then mean nothing.</summary>
    public bool IsSingular { get; }

    /// <summary>log |det A| + i arg det A, with the argument in [−π, π]; −∞ if singular.</summary>
    public Complex LogDeterminant
    {
        get
        {
            if (IsSingular) return double.NegativeInfinity;
            double logarithm = 0;
            var direction = Complex.One;
            for (int k = 0; k < Order; k++)
            {
                var pivot = factors[k + k * Order];
                double size = pivot.Magnitude;
                logarithm += Math.Log(size);
                direction *= pivot / (pivots[k] == k ? size : -size);
            }
            return new Complex(logarithm, direction.Phase);
        }
    }

    private int Order => pivots.Length;

    /// <summary>Puts a tiny number in place of each pivot of 0.</summary>
    public void ReplaceZeroPivots()
    {
        for (int k = 0; k < Order; k++)
            if (factors[k + k * Order] == 0)
                factors[k + k * Order] = LinearAlgebra.TinyPivot;
    }

    /// <summary>b ← A⁻¹ b.</summary>
    public void Solve(Span<Complex> b, int columns = 1) => algebra.Solve(factors, Order, pivots, b, columns);

    /// <summary>b ← A⁻ᵀ b, with the plain transpose: nothing is conjugated.</summary>
    public void SolveTransposed(Span<Complex> b, int columns = 1) => algebra.SolveTransposed(factors, Order, pivots, b, columns);
}
