namespace ContinuationKit;

/// <summary>The characteristic roots or the nontrivial multipliers of a solution, as far as they are known.</summary>
/// <param name="Values">From the most unstable down, the upper one of a pair first, each as often as its multiplicity.</param>
/// <param name="Margins">For each value, how far it lies on the unstable side: Re λ, or (|μ| − 1)/(|μ| + 1).</param>
/// <param name="Error">The uncertainty of a margin near 0. One that is not larger than this does not count as unstable.</param>
internal sealed record Spectrum(Complex[] Values, double[] Margins, double Error)
{
    /// <summary>Why the count of unstable values, or their accuracy, cannot be vouched for. Null if it can.</summary>
    public string? Doubt { get; init; }

    /// <summary>What a reader of a trustworthy spectrum should know all the same, such as the cut of a heavy tail.</summary>
    public string? Note { get; init; }

    public int Unstable
    {
        get
        {
            int count = 0;
            while (count < Margins.Length && Margins[count] > Error)
                count++;
            return count;
        }
    }

    public static Spectrum OfRoots(IEnumerable<Complex> roots, double error) => Sorted([.. roots], root => root.Real, error);

    public static Spectrum OfMultipliers(IEnumerable<Complex> multipliers, double error)
    {
        var byModulus = Sorted([.. multipliers], mu => mu.Magnitude, error);
        return byModulus with { Margins = Array.ConvertAll(byModulus.Margins, modulus => 1 - 2 / (modulus + 1)) };
    }

    /// <summary>The values, sorted in place by falling key. The keys are the margins.</summary>
    public static Spectrum Sorted(Complex[] values, Func<Complex, double> key, double error)
    {
        // Insertion: the lists are short or nearly in order, and a generic sort would have to be compiled at start-up.
        double[] keys = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            var (value, k, j) = (values[i], key(values[i]), i);
            for (; j > 0 && (k > keys[j - 1] || k == keys[j - 1] && Precedes(value, values[j - 1])); j--)
                (values[j], keys[j]) = (values[j - 1], keys[j - 1]);
            (values[j], keys[j]) = (value, k);
        }
        return new(values, keys, error);
    }

    private static bool Precedes(Complex a, Complex b) =>
        Math.Abs(a.Imaginary) == Math.Abs(b.Imaginary)
            ? a.Imaginary > b.Imaginary
            : Math.Abs(a.Imaginary) < Math.Abs(b.Imaginary);
}
