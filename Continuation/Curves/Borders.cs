namespace ContinuationKit;

/// <summary>
/// The real column and row that border Δ along a stretch of a curve. Real borders keep g(λ) real on the real axis, so that a
/// Hopf curve stays smooth down to ω = 0.
/// </summary>
internal sealed record Borders(Complex[] Column, Complex[] Row)
{
    /// <summary>The borders that suit a matrix best, in the states' own scales. Real null vectors keep their orientation.</summary>
    public static Borders For(BorderedMatrix matrix, double[] scales) =>
        new(RealDirection(matrix.Left, scales), RealDirection(matrix.Right, Array.ConvertAll(scales, scale => 1 / scale)));

    public BorderedMatrix Around(Complex[] matrix, LinearAlgebra algebra) => new(matrix, Column, Row, algebra);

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
