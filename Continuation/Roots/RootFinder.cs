namespace ContinuationKit;

/// <summary>
/// The characteristic roots of an equilibrium: eigenvalues where no memory acts, else a <see cref="RootSearch"/>.
/// </summary>
internal static class RootFinder
{
    private const string HeavyTail =
        "a kernel has a heavy tail: stable roots are those of the kernel cut where it falls below rounding.";

    /// <summary>The unstable roots and those near the axis. The seeds are a neighbour's roots, by falling real part.</summary>
    public static Spectrum Leading(CharacteristicMatrix matrix, double[] scales, LinearAlgebra algebra, Complex[] seeds) =>
        Search(matrix, scales, algebra, seeds, 0, 0).Spectrum;

    /// <summary>
    /// Those, and more until so many are known or all that lie right of a target. Also the line right of which the list is
    /// complete, if the search gave out before that.
    /// </summary>
    public static (Spectrum Spectrum, double? Shortfall) Search(
        CharacteristicMatrix matrix, double[] scales, LinearAlgebra algebra, Complex[] seeds, double target, int wanted)
    {
        bool hasMemory = false;
        foreach (var coupling in matrix.Couplings)
        {
            if (!double.IsFinite(coupling.Value))
                return (Unknown("the equations have no derivative at this equilibrium"), null);
            hasMemory |= matrix.IsDelayed(coupling);
        }
        var algebraic = new AlgebraicRows(matrix, algebra);
        if (algebraic.IsSingular)
            return (Unknown("a renewal equation does not determine its unknown here"), null);
        string? kink = matrix.IsOnKink(scales)
            ? "the equilibrium lies on a kink of the equations, and its roots are those of one side."
            : null;
        if (!hasMemory)
            return (Eigenvalues(matrix, algebraic, algebra) with { Note = kink }, null);

        var search = new RootSearch(matrix, algebraic, scales, algebra);
        search.Start(seeds);
        bool isComplete = wanted == 0 || search.Deepen(target, wanted);
        var spectrum = Collect(search);
        if (wanted > 0 && Array.Exists(matrix.Delays, delay => delay.HasHeavyTail))
            spectrum = spectrum with { Note = HeavyTail };
        return (spectrum with { Note = kink ?? spectrum.Note }, isComplete ? null : search.Line);
    }

    /// <summary>
    /// The leading roots without the memory that is far slower than the rest, or null if there is none. Such memory hides a
    /// fast mode behind its abscissa, or behind a chain of its own roots, until that mode is almost unstable.
    /// </summary>
    public static Spectrum? Fast(CharacteristicMatrix matrix, double[] scales, LinearAlgebra algebra)
    {
        if (matrix.Delays.Length == 0 && double.IsInfinity(matrix.Abscissa) || matrix.Size == 1 && matrix.Delays.Length == 1)
            return null;
        var (lag, _, norm) = RootSearch.TimeScales(matrix, scales);
        bool isSlow = norm * lag > 10;
        if (!isSlow && !(norm > -10 * matrix.Abscissa))
            return null;
        var fast = Leading(matrix.Without(delay => isSlow && delay.Reach(0, 0.05) > lag / 5), scales, algebra, []);
        return fast.Doubt is null ? fast : null;
    }

    /// <summary>The root to which the iteration leads from a guess, or its conjugate, whichever is the upper.</summary>
    public static Complex? Polish(CharacteristicMatrix matrix, double[] scales, LinearAlgebra algebra, Complex guess) =>
        new DeflatedDeterminant(new(matrix, scales, algebra), 0).Find(guess, matrix.Abscissa)?.Value;

    private static Spectrum Unknown(string cause) => new([], [], 0) { Doubt = $"{cause}, so stability is unknown." };

    private static Spectrum Eigenvalues(CharacteristicMatrix matrix, AlgebraicRows algebraic, LinearAlgebra algebra)
    {
        var (reduced, order) = algebraic.Eliminate(matrix);
        var roots = algebra.Eigenvalues(reduced, order);
        double largest = 0, cut = matrix.Abscissa * (matrix.Abscissa < 0 ? 1 - 1e-6 : 1 + 1e-6);
        int count = 0;
        foreach (var root in roots)
        {
            largest = Math.Max(largest, Math.Abs(root.Real) + Math.Abs(root.Imaginary));
            if (root.Real > cut)
                roots[count++] = root;
        }
        return Spectrum.OfRoots(roots[..count], Noise(roots[..count], 2e-15 * Math.Sqrt(order) * largest));
    }

    private static Spectrum Collect(RootSearch search)
    {
        var roots = search.Finish();
        var values = new Complex[roots.Sum(root => root.Count)];
        double error = 1e-13 * search.Rate, worst = 0;
        int next = 0;
        foreach (var root in roots)
        {
            for (int i = 0; i < root.Count; i++)
                values[next++] = i % 2 == 0 || root.Value.Imaginary == 0 ? root.Value : Complex.Conjugate(root.Value);
            if (Math.Abs(root.Value.Real) < 10 * root.Error)
                error = Math.Max(error, 3 * root.Error);
            worst = Math.Max(worst, root.Error / (root.Value.Magnitude + search.Rate));
        }
        return Spectrum.OfRoots(values, Noise(values, error)) with
        {
            Doubt = search.Doubt,
            Note = worst > 1e-7
                ? "a multiple characteristic root is so sensitive to rounding that it is known to fewer than 7 digits."
                : null,
        };
    }

    // The equilibrium is known to about 11 digits, and a root no better, however small its real part.
    private static double Noise(Complex[] roots, double rounding)
    {
        foreach (var root in roots)
            if (Math.Abs(root.Real) < 1e-8 * Math.Abs(root.Imaginary))
                rounding = Math.Max(rounding, 1e-10 * Math.Abs(root.Imaginary));
        return rounding;
    }
}
