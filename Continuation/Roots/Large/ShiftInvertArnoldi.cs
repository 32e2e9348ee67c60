namespace ContinuationKit;

/// <summary>
/// Guesses of the roots that are nearest to a shift σ, by Arnoldi's method on Δ(σ)⁻¹Δ′(σ). Without memory, a root λ gives that
/// map the eigenvalue 1/(σ − λ) exactly; with memory, to first order in σ − λ.
/// </summary>
internal static class ShiftInvertArnoldi
{
    // About a third of the Ritz values are good enough to be polished.
    private const int Steps = 24, Kept = 9;

    // What is left of a vector that the basis spans.
    private const double Spanned = 1e-13;

    /// <summary>The nearest first.</summary>
    public static Complex[] Guesses(SparseCharacteristic delta, Complex shift, LinearAlgebra algebra)
    {
        if (!delta.Factor(shift))
            return [shift];
        var (basis, h) = (new List<Complex[]>(), new Complex[Steps + 1, Steps]);
        var v = Vectors.Tabulate<Complex>(delta.Size, i => 0.3 + Vectors.Patternless(i, 2));

        // One step ahead removes what the algebraic rows forbid.
        delta.Invert(shift, v);
        ComplexBlas.Normalise(v);
        for (int j = 0; j < Steps; j++)
        {
            basis.Add(v);
            delta.Invert(shift, v = [.. v]);
            double length = ComplexBlas.Normalise(v);
            for (int pass = 0; pass < 2; pass++)
                for (int i = 0; i <= j; i++)
                {
                    var part = ComplexBlas.Inner(basis[i], v);
                    ComplexBlas.Axpy(-part, basis[i], v);
                    h[i, j] += length * part;
                }
            double rest = ComplexBlas.Normalise(v);
            h[j + 1, j] = length * rest;
            if (!(rest > Spanned))
                break;
        }
        var values = Eigenvalues(h, basis.Count, algebra);
        Array.Sort(values, (a, b) => b.Magnitude.CompareTo(a.Magnitude));
        return Array.ConvertAll(values[..Math.Min(Kept, values.Length)], theta => shift - 1 / theta);
    }

    // As a real matrix of twice the order, H has its own eigenvalues and their conjugates. Lifted by a multiple of i that exceeds
    // its norm, its own are the upper ones.
    private static Complex[] Eigenvalues(Complex[,] h, int k, LinearAlgebra algebra)
    {
        double lift = 0;
        foreach (var entry in h)
            lift = double.Hypot(lift, 2 * entry.Magnitude);
        if (!double.IsNormal(lift))
            return [];
        double[] real = new double[4 * k * k];
        for (int j = 0; j < k; j++)
            for (int i = 0; i < k; i++)
            {
                double imaginary = h[i, j].Imaginary + (i == j ? lift : 0);
                real[i + 2 * k * j] = real[k + i + 2 * k * (k + j)] = h[i, j].Real;
                (real[k + i + 2 * k * j], real[i + 2 * k * (k + j)]) = (imaginary, -imaginary);
            }
        var upper = Array.FindAll(algebra.Eigenvalues(real, 2 * k), value => value.Imaginary > 0);
        return Array.ConvertAll(upper, value => value - new Complex(0, lift));
    }
}
