namespace ContinuationKit;

/// <summary>
/// The eigenvalues of a matrix, each with its own error. The QR method leaves in all of them the rounding of the largest, which
/// drowns a slow root beside a fast one. Such roots are taken from (A − σ)⁻¹, in which they are the large ones.
/// </summary>
internal static class GradedEigenvalues
{
    // Below this part of the largest, an eigenvalue has lost more digits than a located point can spare.
    private const double Drowned = 1e-5;

    // Each pass gains at least five decades, and rates that span more than fifteen do not occur in one model.
    private const int MostPasses = 3;

    // The QR iteration errs by about this many roundings of the largest eigenvalue, times the root of the order.
    private const double Roundings = 20;

    // A gap is a factor of at least the first between moduli, and the cut lies just above its lower side.
    private const double Gap = 1.1, JustAbove = 1.01;

    // The shift lies above the slow eigenvalues by a factor that is not round, and far above the error that they had.
    private const double Above = 1.37, Errors = 1000;

    /// <summary>Of a column-major matrix, which is not changed. The scales balance it for the inversion.</summary>
    public static (Complex[] Values, double[] Errors) Of(double[] a, int n, double[] scales, LinearAlgebra algebra)
    {
        var values = algebra.Eigenvalues((double[])a.Clone(), n);
        double[] errors = new double[n];
        double size = Largest(values, double.PositiveInfinity), relative = Roundings * Rounding.Unit * Math.Sqrt(n);
        Array.Fill(errors, relative * size);
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double cut = Drowned * size, slow = Largest(values, cut);

            // The cut must lie in a gap, or the two computations might disagree on what is below it.
            while (slow >= 0 && Largest(values, Gap * Math.Max(slow, cut)) is var next && next > slow)
                cut = JustAbove * (slow = next);
            if (slow < 0 || cut > size / 2)
                break;
            double shift = Above * Math.Max(slow, Errors * relative * size);
            if (Inverted(a, n, scales, shift, 0, algebra) is not { } exact
                || Inverted(a, n, scales, shift, Rounding.OfFormula, algebra) is not { } shaken)
                break;
            Replace(values, errors, cut, exact, shaken, relative * shift);
            if (slow < shift / 2)
                break;
            size = shift;
        }
        return (values, errors);
    }

    // The largest modulus below a bound, or −1.
    private static double Largest(Complex[] values, double below)
    {
        double largest = -1;
        foreach (var value in values)
            largest = value.Magnitude < below ? Math.Max(largest, value.Magnitude) : largest;
        return largest;
    }

    // How far each moves when the entries are shaken by their own rounding is its error, from its own conditioning.
    private static void Replace(Complex[] values, double[] errors, double cut, Complex[] exact, Complex[] shaken, double rounding)
    {
        for (int k = 0, next = 0; k < values.Length; k++)
        {
            if (!(values[k].Magnitude < cut))
                continue;
            var (value, moved) = (exact[next++], double.PositiveInfinity);
            foreach (var other in shaken)
                moved = Math.Min(moved, (other - value).Magnitude);
            (values[k], errors[k]) = (value.Magnitude < rounding ? 0 : value, Math.Min(errors[k], rounding + moved));
        }
    }

    // The eigenvalues by rising modulus, from those of (A − σ)⁻¹, with each entry of A changed by up to this part of itself.
    private static Complex[]? Inverted(double[] a, int n, double[] scales, double shift, double shake, LinearAlgebra algebra)
    {
        var (rows, columns, entries) = (new int[n * n], new int[n * n], new double[n * n]);
        for (int e = 0; e < entries.Length; e++)
            (rows[e], columns[e], entries[e]) = (e % n, e / n, a[e] * (1 + shake * Vectors.Patternless(e, 0)));
        var lu = new BorderedLu(algebra, new(new(n, rows, columns), entries, -shift), scales);
        double[] inverse = new double[n * n];
        for (int j = 0; j < n && !lu.IsSingular; j++)
        {
            inverse[j + j * n] = 1;
            lu.Solve(inverse.AsSpan(j * n, n));
        }
        if (lu.IsSingular || !Blas.IsFinite(inverse))
            return null;

        var values = algebra.Eigenvalues(inverse, n);
        for (int i = 0; i < n; i++)
        {
            var value = values[i] == 0 ? double.PositiveInfinity : shift + 1 / values[i];
            int j = i;
            for (; j > 0 && value.Magnitude < values[j - 1].Magnitude; j--)
                values[j] = values[j - 1];
            values[j] = value.Imaginary == 0 ? value.Real : value;
        }
        return values;
    }
}
