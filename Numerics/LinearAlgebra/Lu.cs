namespace ContinuationKit;

/// <summary>The factors PA = LU of a real square matrix.</summary>
internal sealed class Lu : IBorderedSolver
{
    private readonly LinearAlgebra algebra;
    private readonly double[] factors;
    private readonly int[] pivots;

    /// <summary>Factors the column-major matrix in place, and keeps the array.</summary>
    public Lu(LinearAlgebra algebra, double[] a, int n)
    {
        this.algebra = algebra;
        factors = a;
        pivots = new int[n];
        IsSingular = !algebra.Factor(a, n, pivots);
    }

    /// <summary>A pivot is exactly zero, or an entry is not finite. Solutions then mean nothing.</summary>
    public bool IsSingular { get; }

    /// <summary>The sign of the determinant; 0 if singular.</summary>
    public int Sign
    {
        get
        {
            if (IsSingular) return 0;
            int sign = 1;
            for (int k = 0; k < Order; k++)
                if (factors[k + k * Order] < 0 != (pivots[k] != k)) sign = -sign;
            return sign;
        }
    }

    /// <summary>log |det A|, which does not overflow where the determinant would; −∞ if singular.</summary>
    public double LogAbsDeterminant
    {
        get
        {
            if (IsSingular) return double.NegativeInfinity;
            double sum = 0;
            for (int k = 0; k < Order; k++) sum += Math.Log(Math.Abs(factors[k + k * Order]));
            return sum;
        }
    }

    private int Order => pivots.Length;

    /// <summary>b ← A⁻¹ b.</summary>
    public void Solve(Span<double> b) => Solve(b, 1);

    /// <summary>B ← A⁻¹ B.</summary>
    public void Solve(Span<double> b, int columns) => algebra.Solve(factors, Order, pivots, b, columns);

    /// <summary>b ← A⁻ᵀ b.</summary>
    public void SolveTransposed(Span<double> b, int columns = 1) => algebra.SolveTransposed(factors, Order, pivots, b, columns);
}
