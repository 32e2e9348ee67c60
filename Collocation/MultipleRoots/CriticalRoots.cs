namespace ContinuationKit;

/// <summary>The roots that make the blocks Δ(ijω) of Theorem A singular at a bifurcation, and their null spaces.</summary>
internal static class CriticalRoots
{
    // As parts of ω: a root this near to ijω is on it; and one within the second does no harm if it is taken to be.
    private const double Coincident = 1e-7, Nearby = 1e-4;

    // Δ is inverted this far from the roots, as a part of its rate: regular, yet with the null space far ahead of the rest.
    private const double Shift = 1e-8;
    private const int InversePasses = 4;

    /// <summary>Whether more roots are critical than at a simple branch point or Hopf point.</summary>
    public static bool AreSeveral(SpecialPoint point) =>
        point is BranchPoint or HopfPoint && Nullities((EquilibriumPoint)point, Coincident).Sum() > 1;

    /// <summary>How many roots lie at ijω, for each harmonic j; at a branch point, for j = 0 alone.</summary>
    public static int[] Nullities(EquilibriumPoint point) => Nullities(point, Nearby);

    /// <summary>
    /// For so many roots at λ, a basis V of the null space, orthonormal in the scales; and columns B that complete the range of
    /// Δ(λ). Wᵀ B = Wᵀ Δ′ V for the left null space W, so that the multiples of B are rates. B lies along W, and so leaves alone
    /// a slow state that only follows. All are real if λ is.
    /// </summary>
    public static (Complex[][] Basis, Complex[][] Complement) NullSpace(
        Equilibrium point, Complex lambda, int count, LinearAlgebra algebra)
    {
        if (count == 0)
            return ([], []);
        var (delta, n) = (point.Matrix, point.X.Length);
        double rate = lambda == 0 ? point.Rate : lambda.Magnitude;
        var inverse = new ComplexBorderedLu(algebra, delta.At(lambda + Shift * rate));
        var slope = delta.Slope(lambda);
        double[] duals = Array.ConvertAll(point.Scales, scale => 1 / scale);
        var right = Dominant(count, point.Scales, slope.Times, v => inverse.Solve(v));
        var left = Dominant(count, duals, slope.TransposeTimes, w => inverse.SolveTransposed(w));
        Complex[] Along(Complex[] r) =>
            left.Aggregate(new Complex[n], (sum, w) => Less(sum, -ComplexVectors.Dot(w, r), Row(w, duals)));

        return (right, Array.ConvertAll(right, v => Along(slope.Times(v))));
    }

    /// <summary>The row whose product with a vector is the inner product with v, in the scales.</summary>
    public static Complex[] Row(Complex[] v, double[] scales) =>
        Vectors.Tabulate(v.Length, i => Complex.Conjugate(v[i]) / (scales[i] * scales[i]));

    // By inverse iteration on Δ⁻¹Δ′, with Gram and Schmidt's process in these scales.
    private static Complex[][] Dominant(int count, double[] scales, Func<Complex[], Complex[]> slope, Action<Complex[]> solve)
    {
        var basis = Vectors.Tabulate(
            count, k => Vectors.Tabulate<Complex>(scales.Length, i => scales[i] * Vectors.Patternless(i, k)));
        for (int pass = 0; pass < InversePasses; pass++)
            for (int k = 0; k < count; k++)
            {
                var v = pass == 0 ? basis[k] : slope(basis[k]);
                solve(v);
                foreach (var earlier in basis[..k])
                    v = Less(v, ComplexVectors.Dot(Row(earlier, scales), v), earlier);
                basis[k] = ComplexVectors.Times(1 / Math.Sqrt(ComplexVectors.Dot(Row(v, scales), v).Real), v);
            }
        return basis;
    }

    private static Complex[] Less(Complex[] v, Complex factor, Complex[] w) =>
        Vectors.Tabulate(v.Length, i => v[i] - factor * w[i]);

    private static int[] Nullities(EquilibriumPoint point, double closeness)
    {
        var roots = point.Solution.Spectrum;
        double omega = (point as HopfPoint)?.Omega ?? 0;
        bool IsAt(int k, double frequency) => (roots.Values[k] - new Complex(0, frequency)).Magnitude <= closeness * omega
            || roots.IsFaint(k) && Math.Abs(roots.Values[k].Imaginary - frequency)
                <= Math.Max(Nearby * omega, Spectrum.Decisive * roots.Errors[k] + Math.Abs(roots.Margins[k]));

        return Vectors.Tabulate(
            omega > 0 ? OrbitStarts.SmallHarmonics + 1 : 1,
            j => Enumerable.Range(0, roots.Values.Length).Count(k => IsAt(k, j * omega)));
    }
}
