namespace ContinuationKit;

/// <summary>The roots of a saddle on each side of the imaginary axis, from the nearest to it outwards.</summary>
internal sealed record SaddleRoots(Complex[] Unstable, Complex[] Stable)
{
    // A real stable root and a pair, in either order: enough to see which of them leads.
    private const int StableWanted = 3;

    /// <summary>Whether there are roots on both sides. A kernel's abscissa may hide the stable ones.</summary>
    public bool HasBoth => Unstable.Length > 0 && Stable.Length > 0;

    /// <summary>The saddle quantity Re λᵤ + Re λₛ, which vanishes at a neutral saddle.</summary>
    public double Sum => HasBoth ? Unstable[0].Real + Stable[0].Real : double.NaN;

    /// <summary>The root that is nearest to the axis.</summary>
    public Complex Weakest => Sum > 0 || Unstable.Length == 0 ? Stable.FirstOrDefault(double.NaN) : Unstable[0];

    /// <summary>The time in which the closest approach of an orbit falls by the factor e, as its period grows.</summary>
    public double PassageTime => HasBoth ? 1 / Unstable[0].Real - 1 / Stable[0].Real : double.NaN;

    /// <summary>An orbit that passes at the distance d misses the loop's parameters by about d to this power.</summary>
    public double Exponent => HasBoth ? 1 + Math.Abs(Weakest.Real) / Math.Max(Unstable[0].Real, -Stable[0].Real) : 1;

    public static SaddleRoots Of(Solution saddle)
    {
        var (values, unstable) = (saddle.Spectrum.Values, 0);
        while (unstable < values.Length && values[unstable].Real > 0)
            unstable++;
        return new([.. Enumerable.Reverse(values[..unstable])], values[unstable..]);
    }

    /// <summary>The equilibrium x, with all of its unstable roots and the first stable ones.</summary>
    public static Equilibrium Saddle(Model model, double[] x, double[] scales, LinearAlgebra algebra, Solution? neighbour)
    {
        Complex[] seeds = neighbour?.KnownSpectrum is { Kind: SpectrumKind.Roots } known ? known.Values : [];
        Spectrum Roots()
        {
            var matrix = new CharacteristicMatrix(model, x);
            Spectrum Beyond(int unstable) =>
                RootFinder.Search(matrix, scales, algebra, seeds, double.NegativeInfinity, unstable + StableWanted).Spectrum;

            int expected = Math.Max(1, seeds.Count(root => root.Real > 0));
            var roots = Beyond(expected);
            return roots.Unstable > expected ? Beyond(roots.Unstable) : roots;
        }

        return new(model, x, scales, Roots);
    }
}
