namespace ContinuationKit;

/// <summary>
/// The real column and row that border Δ along a stretch of a curve. Real borders keep g(λ) real on the real axis, so that a
/// Hopf curve stays smooth down to ω = 0.
/// </summary>
internal sealed record Borders(Complex[] Column, Complex[] Row)
{
    // A root below this part of the rate may be a multiple 0, split by its error. A matrix that magnifies a vector by the second
    // number has lost half of its digits, and is taken for singular.
    private const double NearZero = 1e-5, Singular = 1e8;

    /// <summary>
    /// Where a symmetry gives Δ(0) several null vectors, a column b and a row c for each but one. The matrix that is bordered
    /// is Δ + Σ bcᵀ, which has a single one.
    /// </summary>
    public Borders[] Completion { get; init; } = [];

    /// <summary>The borders of Δ(0) at an equilibrium that has a root there.</summary>
    public static Borders AtZero(Equilibrium point, LinearAlgebra algebra)
    {
        Borders[] completion = [.. Enumerable.Range(1, Nullity(point, algebra) - 1).Select(k => Generic(point, k))];
        var bordered = BorderedMatrix.Around(Completed(point.Matrix.At(0), completion), algebra);
        return For(bordered, point.Scales) with { Completion = completion };
    }

    /// <summary>
    /// How many null vectors Δ(0) has, given that it has one. Each term of rank one that is added takes one away.
    /// </summary>
    public static int Nullity(Equilibrium point, LinearAlgebra algebra)
    {
        double rate = point.Rate;
        int zeros = point.LeadingRoots.Count(root => root.Magnitude < NearZero * rate);
        var terms = new List<Borders> { Generic(point, 0) };
        while (terms.Count < zeros && Generic(point, terms.Count) is var next
            && !(next.Magnification(Completed(point.Matrix.At(0), terms), algebra) < Singular))
            terms.Add(next);
        return terms.Count;
    }

    /// <summary>
    /// The borders that suit a matrix best, in the states' own scales. Real null vectors keep their orientation.
    /// </summary>
    public static Borders For(BorderedMatrix matrix, double[] scales) =>
        new(RealDirection(matrix.Left, scales), RealDirection(matrix.Right, Array.ConvertAll(scales, scale => 1 / scale)));

    public BorderedMatrix Around(ComplexSparseMatrix matrix, LinearAlgebra algebra) =>
        new(Completed(matrix, Completion), Column, Row, algebra);

    // The k-th of a sequence of columns and rows with no symmetry, whose product has the size of Δ.
    private static Borders Generic(Equilibrium point, int k)
    {
        double rate = point.Rate;
        Complex Entry(int i, int member) => Vectors.Patternless(i, member) / Math.Sqrt(point.X.Length);
        return new([.. point.Scales.Select((scale, i) => rate * scale * Entry(i, 2 * k))],
            [.. point.Scales.Select((scale, i) => Entry(i, 2 * k + 1) / scale)]);
    }

    private static ComplexSparseMatrix Completed(ComplexSparseMatrix matrix, IReadOnlyList<Borders> terms) =>
        terms.Count == 0 ? matrix : matrix with { Terms = [.. terms.Select(term => new RankOne(term.Column, term.Row))] };

    // |cᵀA⁻¹b|.
    private double Magnification(ComplexSparseMatrix matrix, LinearAlgebra algebra)
    {
        var lu = new ComplexBorderedLu(algebra, matrix);
        Complex[] solution = [.. Column];
        lu.Solve(solution);
        return lu.IsSingular ? double.PositiveInfinity : ComplexVectors.Dot(Row, solution).Magnitude;
    }

    // The real unit vector nearest to the complex line of the weighted v, as a functional on v.
    private static Complex[] RealDirection(Complex[] v, double[] weights)
    {
        var weighted = new Complex[v.Length];
        for (int i = 0; i < v.Length; i++)
            weighted[i] = v[i] * weights[i];
        var turn = Complex.FromPolarCoordinates(1, -ComplexVectors.Dot(weighted, weighted).Phase / 2);
        double[] real = Array.ConvertAll(weighted, entry => (entry * turn).Real);
        double length = Blas.Norm(real);
        for (int i = 0; i < v.Length; i++)
            weighted[i] = real[i] / length * weights[i];
        return weighted;
    }
}
