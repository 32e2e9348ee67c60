namespace ContinuationKit;

/// <summary>
/// How fast the growing roots of the frozen equations are. Without memory they are eigenvalues. With it, or where sparse
/// factors make that cheaper, they are counted by the argument principle and never located.
/// </summary>
internal sealed class GrowingRoots(
    FrozenEquations frozen, CharacteristicFactors characteristic, int mostValues, LinearAlgebra algebra)
{
    /// <summary>A root with Re λ below this share of |λ| is neutral: rounding moves a double root so far.</summary>
    public const double Neutral = 1e-8;

    // The modulus is bracketed to this ratio, and the upper end is taken: it costs as many more steps.
    private const double Bracket = 1.3;

    // The work of all eigenvalues, and of a ceiling, in factorisations of Δ.
    private const int EigenvalueWork = 8, CeilingWork = 4;

    // Factors that fill more of the matrix than this save little against dense work.
    private const double DenseShare = 0.25;

    private readonly int n = frozen.Size;
    private readonly RootCeiling ceiling = new(frozen);
    private readonly Complex[] transforms = new Complex[frozen.GroupCount];

    /// <summary>The work so far, in factorisations of Δ.</summary>
    public long Work { get; private set; }

    /// <summary>Whether the factors of Δ fill so much of the matrix that they cost as full ones do.</summary>
    public bool IsDense => n <= CoupledStages.LargestSystem || frozen.Pattern.Fronts.Entries > DenseShare * n * n;

    /// <summary>The largest modulus that the last search took in.</summary>
    public double Reach { get; private set; }

    private ComplexSparseLu Factors => field ??= characteristic.NewFactors();

    /// <inheritdoc cref="RootCeiling.Above"/>
    public double Ceiling(double sigma, double least)
    {
        Work += CeilingWork;
        return Reach = ceiling.Above(sigma + frozen.Abscissa, least);
    }

    /// <summary>
    /// The largest |λ|, or a little more, of the roots with Re λ &gt; σ. It is 0 if there is none beyond the least modulus, which
    /// must exceed σ, and null if they cannot be counted.
    /// </summary>
    public double? Fastest(double sigma, double least)
    {
        if (!frozen.HasMemory && n <= CoupledStages.LargestSystem && FastestEigenvalue(sigma, least) is { } small)
            return small;
        double top = Ceiling(sigma, least);
        (sigma, least) = (sigma + frozen.Abscissa, least + frozen.Abscissa);
        if (top <= least)
            return 0;
        if (!frozen.HasMemory && IsDense && FastestEigenvalue(sigma, least) is { } large)
            return large;

        int? count = Count(sigma, least, top);
        return count is null or 0 ? count : Bisection.Least(radius => Count(sigma, radius, top) == 0, least, top, Bracket);
    }

    // The roots right of σ and between two squares round 0. The lower half of the contour is the mirror image of the upper.
    // The walk starts up the imaginary axis, so that its first steps are short where the terms e^(−λτ) turn.
    private int? Count(double sigma, double inner, double outer)
    {
        Complex foot = new(sigma + Neutral * inner, inner), head = new(sigma + Neutral * outer, outer);
        double firstStep = Math.Min(inner, 1 / frozen.LongestEcho);
        double? outside = Winding.Along(LogDeterminant, [foot, head, new(outer, outer), outer], firstStep, mostValues);
        if (outside is null)
            return null;
        double? inside = Winding.Along(LogDeterminant, [foot, new(inner, inner), inner], firstStep, mostValues);
        return (inside - outside) / Math.PI is { } turns && Math.Round(turns) is >= 0 and var count ? (int)count : null;
    }

    private Complex LogDeterminant(Complex lambda)
    {
        Work++;
        frozen.Transform(lambda, transforms);
        bool isRegular = characteristic.Factor(Factors, lambda, frozen.Values, transforms, frozen.Shifts, FactorUse.Determinant);
        return isRegular ? Factors.LogDeterminant() : double.NaN;
    }

    // Each unknown without a derivative is eliminated by its own row, and leaves an eigenvalue 0. Null if that fails.
    private double? FastestEigenvalue(double sigma, double least)
    {
        Work += EigenvalueWork;
        var a = new double[n * n];
        for (int e = 0; e < frozen.Values.Length; e++)
            a[frozen.Pattern.Rows[e] + n * frozen.Pattern.Columns[e]] += frozen.Values[e];
        for (int i = 0; i < n; i++)
            a[i + n * i] += frozen.Shifts[i];
        for (int k = 0; k < n; k++)
        {
            if (frozen.IsDifferential[k])
                continue;
            var pivots = a.AsSpan(n * k, n);
            for (int c = 0; c < n; c++)
                if (c != k && a[k + n * c] != 0)
                    Blas.Axpy(-a[k + n * c] / pivots[k], pivots, a.AsSpan(n * c, n));
            pivots.Clear();
        }
        try
        {
            double fastest = Reach = 0;
            foreach (var root in algebra.Eigenvalues(a, n))
            {
                Reach = Math.Max(Reach, root.Magnitude);
                if (root.Real > sigma + Neutral * root.Magnitude && root.Magnitude > least)
                    fastest = Math.Max(fastest, root.Magnitude);
            }
            return fastest;
        }
        catch (ComputationException)
        {
            return null;
        }
    }
}
