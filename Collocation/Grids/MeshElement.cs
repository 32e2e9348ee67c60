namespace ContinuationKit;

/// <summary>
/// One interval of a mesh, scaled to [0, 1]: a polynomial of degree 7, by its values at 8 Gauss points. A differential
/// equation is collocated there, with the jump from the interval before as an upwind term (a discontinuous Galerkin method).
/// That is L-stable and of order 15 at the mesh points. No point lies on a kink, and an algebraic row needs nothing special.
/// The number of points is even, so that no real growth rate makes the interval's equations singular.
/// </summary>
internal static class MeshElement
{
    public const int Order = 8;

    public static readonly double[] Nodes = Array.ConvertAll(Legendre.Gauss(Order).Nodes, xi => (1 + xi) / 2);

    public static readonly double[] Weights = Array.ConvertAll(Legendre.Gauss(Order).Weights, w => w / 2);

    /// <summary>Row j takes the values to the coefficient of P_j. All matrices here are stored by rows.</summary>
    public static readonly double[] Analysis =
        Matrix((j, k) => (2 * j + 1) * Weights[k] * Legendre.Gauss(Order).Polynomials[k * Order + j]);

    // Row m holds, for each node, the one that comes m + 1 places after it, round the interval.
    private static readonly double[] Others = Matrix((m, k) => Nodes[(k + m + 1) % Order]);

    // 1 / ∏ (s_k − s_j), over the nodes j other than k.
    private static readonly Octet Barycentric = Octet.In(Matrix((_, k) => 1 / Octet.Values([Gaps(Nodes[k])])[k]))[0];

    /// <summary>Takes the values to the value at the left end.</summary>
    public static readonly double[] Left = Basis(0);

    /// <summary>Takes the values to the value at the right end.</summary>
    public static readonly double[] Right = Basis(1);

    /// <summary>How a jump at the left end enters the equation at each point.</summary>
    public static readonly double[] Lift = Matrix((_, k) => Left[k] / Weights[k])[..Order];

    /// <summary>The derivative of the polynomial.</summary>
    public static readonly double[] Slope = Matrix((j, k) =>
    {
        double[] series = new double[Order], values = new double[Order];
        for (int d = 0; d < Order; d++)
            series[d] = Analysis[d * Order + k];
        Legendre.Values(2 * Nodes[j] - 1, values);
        double[] derivative = Legendre.Derivative(series, 2);
        return Blas.Dot(derivative, values.AsSpan(0, derivative.Length));
    });

    /// <summary>
    /// The derivative with the upwind term, but for the part −Lift × (the value at the end of the interval before).
    /// </summary>
    public static readonly double[] Upwind = Matrix((j, k) => Slope[j * Order + k] + Lift[j] * Left[k]);

    // Row d holds the coefficients of P_d in powers of ξ = 2s − 1, for d up to Order.
    private static readonly double[][] Monomials = TabulateMonomials();

    /// <summary>Row d takes the values to the coefficient of ξ^d.</summary>
    public static readonly double[] Powers = Matrix((d, k) =>
    {
        double sum = 0;
        for (int j = d; j < Order; j++)
            sum += Monomials[j][d] * Analysis[j * Order + k];
        return sum;
    });

    /// <summary>
    /// Radau's polynomial, 1 at the left end and 0 at the right, in powers of ξ. It closes the jump, and gains an order.
    /// </summary>
    public static readonly double[] Closure = Vectors.Combine(0.5, Monomials[Order], -0.5, Monomials[Order - 1]);

    /// <summary>The matrices of those names, by columns.</summary>
    public static readonly Octet[] SlopeTile = Columns(Slope), UpwindTile = Columns(Upwind), PowersTile = Columns(Powers);

    /// <summary>The weights that interpolate at s.</summary>
    public static void Basis(double s, Span<double> weights) => Octet.Of(weights)[0] = Gaps(s) * Barycentric;

    /// <summary>The weights of an integral whose moments are given along the lag, which runs against the time.</summary>
    public static Octet AgainstTime(ReadOnlySpan<double> moments)
    {
        var rows = Octet.In(Analysis);
        Octet weights = default;
        for (int d = 0; d < Order; d++)
            weights = weights.Plus(d % 2 == 0 ? moments[d] : -moments[d], rows[d]);
        return weights;
    }

    public static double Dot(double[] matrix, int row, ReadOnlySpan<double> x)
    {
        var a = matrix.AsSpan(row * Order, Order);
        return a[7] * x[7] + a[6] * x[6] + (a[5] * x[5] + a[4] * x[4])
            + (a[3] * x[3] + a[2] * x[2] + (a[1] * x[1] + a[0] * x[0]));
    }

    // For each node, ∏ (s − s_j) over the others.
    private static Octet Gaps(double s)
    {
        var others = Octet.In(Others.AsSpan(0, Order * Order));
        var at = Octet.All(s);
        return (at - others[0]) * (at - others[1]) * ((at - others[2]) * (at - others[3]))
            * ((at - others[4]) * (at - others[5]) * (at - others[6]));
    }

    private static double[] Basis(double s)
    {
        double[] weights = new double[Order];
        Basis(s, weights);
        return weights;
    }

    private static Octet[] Columns(double[] rows) => Octet.In(Matrix((j, k) => rows[k * Order + j])).ToArray();

    private static double[] Matrix(Func<int, int, double> entry)
    {
        double[] matrix = new double[Order * Order];
        for (int e = 0; e < matrix.Length; e++)
            matrix[e] = entry(e / Order, e % Order);
        return matrix;
    }

    private static double[][] TabulateMonomials()
    {
        var p = new double[Order + 1][];
        (p[0], p[1]) = (Vectors.Basis(Order + 1, 0), Vectors.Basis(Order + 1, 1));
        for (int d = 2; d <= Order; d++)
            p[d] = Vectors.Combine((2 * d - 1.0) / d, [0, .. p[d - 1][..Order]], (1.0 - d) / d, p[d - 2]);
        return p;
    }
}
