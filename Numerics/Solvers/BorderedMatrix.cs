namespace ContinuationKit;

/// <summary>
/// A matrix A with one null vector, or nearly so, made regular by a column b and a row c. With A q + g b = 0, c·q = 1 and pᵀA +
/// g cᵀ = 0, p·b = 1, the number g vanishes just where A is singular, and dg = −pᵀ dA q. Nothing is conjugated.
/// </summary>
internal sealed class BorderedMatrix
{
    private readonly ComplexBorderedLu lu;
    private readonly int n;

    public BorderedMatrix(ComplexSparseMatrix a, Complex[] column, Complex[] row, LinearAlgebra algebra)
    {
        n = row.Length;
        lu = new(algebra, a, [column], [row]);
        (Right, Test) = Solve(new Complex[n], 1);
    }

    /// <summary>q.</summary>
    public Complex[] Right { get; }

    /// <summary>p.</summary>
    public Complex[] Left => field ??= Functional(new Complex[n], 1);

    /// <summary>g.</summary>
    public Complex Test { get; }

    public bool IsSingular => lu.IsSingular;

    /// <summary>Borders a matrix by its own null vectors, which a first border with no symmetry finds.</summary>
    public static BorderedMatrix Around(ComplexSparseMatrix a, LinearAlgebra algebra)
    {
        var generic = new Complex[a.Order];
        for (int i = 0; i < generic.Length; i++)
            generic[i] = 1 + 0.7 * Vectors.Patternless(i, 0);
        var first = new BorderedMatrix(a, generic, generic, algebra);
        return new(a, ComplexVectors.Dual(first.Left), ComplexVectors.Dual(first.Right), algebra);
    }

    /// <summary>
    /// The vector whose product with any r is d·h + weight g, for the h and g that <see cref="Solve"/> gives for r.
    /// </summary>
    public Complex[] Functional(Complex[] d, Complex weight = default)
    {
        Complex[] b = [.. d, weight];
        lu.SolveTransposed(b);
        return b[..n];
    }

    /// <summary>The h and g with A h + g b = r and c·h = last.</summary>
    public (Complex[] H, Complex G) Solve(Complex[] r, Complex last = default)
    {
        Complex[] b = [.. r, last];
        lu.Solve(b);
        return (b[..n], b[n]);
    }
}
