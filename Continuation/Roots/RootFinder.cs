namespace ContinuationKit;

/// <summary>
/// The characteristic roots of an equilibrium: eigenvalues where no memory acts, else a <see cref="RootSearch"/>; and a
/// <see cref="SparseRootSearch"/> for a large sparse system.
/// </summary>
internal static class RootFinder
{
    /// <summary>Up to this many unknowns, a special point of an ODE lists all of its roots.</summary>
    public const int MostListed = 500;

    // Up to this many unknowns, the dense methods take over where the sparse search gives out. They need minutes there.
    private const int MostDense = 5000;

    // Rates that differ by more than this factor act on different scales of time.
    private const double Apart = 10;

    // A lag within this factor of the longest acts on the slow scale too.
    private const double Alike = 5;

    // The equilibrium is known to about 11 digits, and a root no better, however small its real part.
    private const double OfEquilibrium = 1e-11;

    private const string HeavyTail =
        "a kernel has a heavy tail: stable roots are those of the kernel cut where it falls below rounding.";

    /// <summary>Whether only a few roots are found, by sparse factors.</summary>
    public static bool IsLarge(CharacteristicMatrix matrix) => SteadyEquations.IsLarge(matrix.Model);

    /// <summary>
    /// The size against which a root near 0 is measured. The norm of a large system tells only how fine its grid is, so there it
    /// is the size of the first few stable roots.
    /// </summary>
    public static double Rate(CharacteristicMatrix matrix, double[] scales, Func<Complex[]> leadingRoots)
    {
        var (_, rate, norm) = TimeScales.Of(matrix, scales);
        var (roots, leading) = (IsLarge(matrix) ? leadingRoots() : [], 0.0);
        for (int k = 0, stable = 0; k < roots.Length && stable < SparseRootSearch.Tracked; k++)
            if (roots[k].Magnitude > Rounding.OfFormula * norm)
                (leading, stable) = (Math.Max(leading, roots[k].Magnitude), stable + (roots[k].Real < 0 ? 1 : 0));
        return leading > 0 ? Math.Min(rate, leading) : rate;
    }

    /// <summary>The unstable roots and those near the axis. The seeds are a neighbour's roots, by falling real part.</summary>
    public static Spectrum Leading(
        CharacteristicMatrix matrix, double[] scales, LinearAlgebra algebra, Complex[] seeds,
        CancellationToken cancellation = default) =>
        Search(matrix, scales, algebra, seeds, 0, 0, cancellation).Spectrum;

    /// <summary>
    /// Those, and more until so many are known or all that lie right of a target. Also the line right of which the list is
    /// complete, if the search gave out before that. Only the search of a large system heeds
    /// cancellation, and its roots are then unknown.
    /// </summary>
    public static (Spectrum Spectrum, double? Shortfall) Search(
        CharacteristicMatrix matrix, double[] scales, LinearAlgebra algebra, Complex[] seeds, double target, int wanted,
        CancellationToken cancellation = default)
    {
        bool hasMemory = false;
        foreach (var coupling in matrix.Couplings)
        {
            if (!double.IsFinite(coupling.Value))
                return (Unknown("the equations have no derivative at this equilibrium"), null);
            hasMemory |= matrix.IsDelayed(coupling);
        }
        Spectrum Remarked(Spectrum spectrum)
        {
            if (wanted > 0 && hasMemory && Array.Exists(matrix.Delays, delay => delay.HasHeavyTail))
                spectrum = spectrum.With(DoubtKind.Inaccurate, HeavyTail);
            return matrix.IsOnKink(scales)
                ? spectrum.With(DoubtKind.NotSmooth,
                    "the equilibrium lies on a kink of the equations, and its roots are those of one side.")
                : spectrum;
        }

        if (IsLarge(matrix) && (hasMemory || wanted == 0 || matrix.Size > MostListed))
        {
            var sparse = new SparseRootSearch(matrix, scales, algebra, cancellation);
            bool isFull;
            try
            {
                isFull = sparse.Run(seeds, target, wanted);
            }
            catch (OperationCanceledException)
            {
                return (Unknown("the search for characteristic roots was cancelled"), null);
            }
            if (matrix.Size > MostDense || sparse.Doubt is null && (isFull || wanted < int.MaxValue))
                return (Remarked(Collect(sparse.Roots, sparse.Rate, sparse.Doubt)), isFull ? null : Math.Min(sparse.Line, 0));
        }
        var algebraic = new AlgebraicRows(matrix, algebra);
        if (algebraic.IsSingular)
            return (Unknown("a renewal equation does not determine its unknown here"), null);
        if (!hasMemory)
            return (Remarked(Eigenvalues(matrix, algebraic, scales, algebra)), null);

        var search = new RootSearch(matrix, algebraic, scales, algebra);
        search.Start(seeds);
        bool isComplete = wanted == 0 || search.Deepen(target, wanted);
        return (Remarked(Collect(search.Finish(), search.Rate, search.Doubt)), isComplete ? null : search.Line);
    }

    /// <summary>
    /// The leading roots without the memory that is far slower than the rest, or null if there is none. Such memory hides a
    /// fast mode behind its abscissa, or behind a chain of its own roots, until that mode is almost unstable.
    /// </summary>
    public static Spectrum? Fast(CharacteristicMatrix matrix, double[] scales, LinearAlgebra algebra)
    {
        if (matrix.Delays.Length == 0 && double.IsInfinity(matrix.Abscissa) || matrix.Size == 1 && matrix.Delays.Length == 1
            || IsLarge(matrix))
            return null;
        var (lag, _, norm) = TimeScales.Of(matrix, scales);
        bool isSlow = norm * lag > Apart;
        if (!isSlow && !(norm > -Apart * matrix.Abscissa))
            return null;
        var withoutSlow = matrix.Without(delay => isSlow && delay.Reach(0, TimeScales.Tail) > lag / Alike);
        var fast = Leading(withoutSlow, scales, algebra, []);
        return fast.IsKnown ? fast : null;
    }

    /// <summary>
    /// True only if more than so many roots are unstable. With memory, that is far cheaper than finding thousands.
    /// </summary>
    public static bool AreSurelyMore(CharacteristicMatrix matrix, double[] scales, LinearAlgebra algebra, int unstable) =>
        !IsLarge(matrix) && Array.Exists(matrix.Couplings, matrix.IsDelayed)
        && Array.TrueForAll(matrix.Couplings, coupling => double.IsFinite(coupling.Value))
        && new AlgebraicRows(matrix, algebra) is { IsSingular: false } algebraic
        && new RootSearch(matrix, algebraic, scales, algebra).CountLowUnstable(unstable) > unstable;

    /// <summary>The root to which the iteration leads from a guess, or its conjugate, whichever is the upper.</summary>
    public static Complex? Polish(CharacteristicMatrix matrix, double[] scales, LinearAlgebra algebra, Complex guess) =>
        (IsLarge(matrix)
            ? InverseIteration.Find(new(matrix, scales, algebra, default), guess, matrix.Abscissa)
            : new DeflatedDeterminant(new(matrix, scales, algebra), 0).Find(guess, matrix.Abscissa))?.Value;

    private static Spectrum Unknown(string cause) => Spectrum.Unknown(SpectrumKind.Roots, $"{cause}, so stability is unknown.");

    private static Spectrum Eigenvalues(
        CharacteristicMatrix matrix, AlgebraicRows algebraic, double[] scales, LinearAlgebra algebra)
    {
        // What lies on a kernel's abscissa, up to this part of it, belongs to the kernel's stages and not to the model.
        const double OnAbscissa = 1e-6;

        var (reduced, order) = algebraic.Eliminate(matrix);
        double[] ownScales = new double[order];
        for (int i = 0, next = 0; i < scales.Length; i++)
            if (matrix.IsDifferential(i))
                ownScales[next++] = scales[i];
        var (roots, errors) = GradedEigenvalues.Of(reduced, order, ownScales, algebra);
        for (int k = 0; k < order; k++)
            errors[k] += FromEquilibrium(roots[k]);
        var spectrum = Spectrum.OfRoots(roots, errors);
        double cut = RootBounds.RightOf(matrix.Abscissa, OnAbscissa);
        return double.IsInfinity(cut) ? spectrum : spectrum.Where(k => spectrum.Margins[k] > cut);
    }

    private static Spectrum Collect(List<Root> roots, double rate, string? doubt)
    {
        // A root is good to ten times the step at which its iteration stops. Past seven digits, a loss is worth a remark.
        const double Iterated = 10 * Rounding.OfFormula, Remarkable = 1e-7;

        var values = new Complex[roots.Sum(root => root.Count)];
        double[] errors = new double[values.Length];
        var (next, worst) = (0, 0.0);
        foreach (var root in roots)
        {
            for (int i = 0; i < root.Count; i++, next++)
            {
                values[next] = i % 2 == 0 || root.Value.Imaginary == 0 ? root.Value : Complex.Conjugate(root.Value);
                errors[next] = Iterated * rate + root.Error + FromEquilibrium(root.Value);
            }
            worst = Math.Max(worst, root.Error / (root.Value.Magnitude + rate));
        }
        var spectrum = Spectrum.OfRoots(values, errors);
        if (doubt is not null)
            spectrum = spectrum.With(DoubtKind.UnknownStability, doubt);
        return worst > Remarkable
            ? spectrum.With(DoubtKind.Inaccurate,
                "a characteristic root is so sensitive to rounding that it is known to fewer than 7 digits.")
            : spectrum;
    }

    private static double FromEquilibrium(Complex root) => OfEquilibrium * Math.Abs(root.Imaginary);
}
