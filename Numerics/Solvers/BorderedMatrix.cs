namespace ContinuationKit;

/// <summary>
/// A matrix A with one null vector, or nearly so, made regular by a column b and a row c. With A q + g b = 0, c·q = 1 and pᵀA +
/// g cᵀ = 0, p·b = 1, the number g vanishes just where A is singular, and dg = −pᵀ dA q. Nothing is conjugated.
/// </summary>
internal sealed class BorderedMatrix
{
    private readonly ComplexLu lu;
    private readonly int n;

    public BorderedMatrix(Complex[] a, Complex[] column, Complex[] row, LinearAlgebra algebra)
    {
        n = row.Length;
        lu = Factor(a, column, row, algebra);
        (Right, Test) = Solve(new Complex[n], 1);
    }

    /// <summary>q.</summary>
    public Complex[] Right { get; }

    /// <summary>p.</summary>
    public Complex[] Left => field ??= Functional(new Complex[n], 1);

    /// <summary>g.</summary>
    public Complex Test { get; }

    public bool IsSingular => lu.IsSingular;

    /// <summary>The factors of [A, b; c, 0].</summary>
    public static ComplexLu Factor(Complex[] a, Complex[] column, Complex[] row, LinearAlgebra algebra) =>
        Factor(a, row.Length, [column], [row], algebra);

    /// <summary>The same, for a matrix of order n with any number of borders.</summary>
    public static ComplexLu Factor(Complex[] a, int n, Complex[][] columns, Complex[][] rows, LinearAlgebra algebra)
    {
        int order = n + rows.Length;
        var bordered = new Complex[order * order];
        for (int j = 0; j < n; j++)
        {
            a.AsSpan(j * n, n).CopyTo(bordered.AsSpan(j * order));
            for (int k = 0; k < rows.Length; k++)
                (bordered[n + k + j * order], bordered[j + (n + k) * order]) = (rows[k][j], columns[k][j]);
        }
        return new(algebra, bordered, order);
    }

    /// <summary>Borders a matrix by its own null vectors, which a first border with no symmetry finds.</summary>
    public static BorderedMatrix Around(Complex[] a, int n, LinearAlgebra algebra)
    {
        var generic = new Complex[n];
        for (int i = 0; i < n; i++)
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
