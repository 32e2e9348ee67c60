using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// The mesh for the variational equation. An orbit's own mesh resolves the orbit, which may be blind to a perturbation that
/// turns or grows fast across it.
/// </summary>
internal static class FloquetMesh
{
    // An interval reproduces e^z to 1e-8 for |z| up to this, and damps any stiffer decay by at least as many e-folds.
    private const double Resolved = 3.5;

    // A perturbation that has lost this many e-folds more than any other has gained is gone, however it was resolved.
    private const double Gone = 25;

    // Limits on effort: the intervals in all, and those that memory alone may ask for.
    private const int MostIntervals = 3000, MostForMemory = 200;

    // The cap on the cuts of an interval grows by the factor until the decay suffices. Past the first number it is no cap.
    private const double LargestCap = 1e4, CapGrowth = 1.5;

    // Frequencies are tried from about one turn in a period up to more than any mesh resolves. Memory is too weak at a gain that
    // is safely below 1.
    private const double LowestFrequency = 6, HighestFrequency = 1e4, FrequencyGrowth = 1.3, WeakGain = 0.8;

    // An interval resolves about two harmonics of a Fourier grid.
    private const double IntervalsPerHarmonic = 0.55;
    private const int LeastIntervals = 5;

    /// <summary>A mesh that resolves what a grid does.</summary>
    public static MeshGrid Like(OrbitGrid grid) => grid as MeshGrid
        ?? MeshGrid.Uniform(Math.Max(LeastIntervals, (int)(IntervalsPerHarmonic * ((FourierGrid)grid).Harmonics)));

    /// <summary>The mesh of the variation, with intervals cut where they must be; and whether that was possible.</summary>
    public static (MeshGrid Mesh, bool IsEnough) For(Variation variation, LinearAlgebra algebra) =>
        For(variation, EssentialSpectrum.Of(variation, algebra), algebra);

    /// <summary>The same, for a caller that has the variation's essential spectrum, or knows that there is none.</summary>
    public static (MeshGrid Mesh, bool IsEnough) For(Variation variation, EssentialSpectrum? essential, LinearAlgebra algebra)
    {
        var mesh = (MeshGrid)variation.At.Grid;
        double frequency = Math.Min(Math.Max(MemoryFrequency(variation), essential?.Frequency ?? 0), MostForMemory * Resolved);
        double[] parts = new double[mesh.Intervals];
        for (int l = 0; l < parts.Length; l++)
            parts[l] = Math.Max(1, Math.Ceiling(frequency * mesh.Width(l) / Resolved));
        if (SteadyEquations.IsLargeOnOrbits(variation.At.Model))
            ResolveLocalRates(new(variation), mesh, parts);
        else
            ResolveInstantRates(variation, parts, algebra);
        return Vectors.Sum(parts) <= MostIntervals ? (mesh.Split(l => (int)parts[l]), true) : (mesh, false);
    }

    private static void ResolveLocalRates(LocalRates rates, MeshGrid mesh, double[] parts)
    {
        for (int l = 0; l < parts.Length; l++)
            parts[l] = Math.Max(parts[l], Math.Ceiling(rates.In(l) * mesh.Width(l) / Resolved));
    }

    // The eigenvalues of A in each interval, taken rank by rank as if each rank were one perturbation.
    private static void ResolveInstantRates(Variation variation, double[] parts, LinearAlgebra algebra)
    {
        var (mesh, unknowns) = ((MeshGrid)variation.At.Grid, variation.At.Equations.Unknowns);
        int n = unknowns.Length;
        double[] a = new double[n * n];
        var (early, late) = (new Complex[n], new Complex[n]);
        var entries = variation.A.FindAll(entry => unknowns[entry.Row].IsDifferential && unknowns[entry.Column].IsDifferential);
        void Rates(int l, int point, Complex[] values)
        {
            Array.Clear(a);
            double width = mesh.Width(l);
            foreach (var entry in entries)
                a[entry.Row + entry.Column * n] += width * entry.Values[l * Order + point];
            RoughEigenvalues.Of(a, n, values, algebra);
        }

        static double Square(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

        var (rates, demands) = (new double[parts.Length * n], new double[parts.Length * n]);
        double growth = 0;
        for (int l = 0; l < parts.Length; l++)
        {
            Rates(l, 1, early);
            Rates(l, Order - 2, late);
            for (int rank = 0; rank < n; rank++)
            {
                // A rate that changes across an interval bends the exponent, and cutting the interval in k reduces that k²-fold.
                double square = Math.Max(Square(early[rank]), Square(late[rank]));
                double change = Math.Abs(early[rank].Real - late[rank].Real);
                rates[l * n + rank] = (early[rank].Real + late[rank].Real) / 2;
                demands[l * n + rank] = Math.Ceiling(Math.Sqrt((square / Resolved + change) / Resolved));
            }
            growth += Math.Max(0, rates[l * n]);
        }

        for (int rank = 0; rank < n; rank++)
        {
            double Contraction(double cap)
            {
                double sum = 0;
                for (int e = rank; e < rates.Length; e += n)
                    sum += Math.Clamp(-rates[e], 0, Resolved * cap);
                return sum;
            }

            double cap = Contraction(LargestCap) < growth + Gone ? double.PositiveInfinity : 1;
            while (cap < LargestCap && Contraction(cap) < growth + Gone)
                cap = Math.Ceiling(CapGrowth * cap);
            for (int l = 0; l < parts.Length; l++)
            {
                double most = rates[l * n + rank] < 0 ? cap : double.PositiveInfinity;
                parts[l] = Math.Max(parts[l], Math.Min(demands[l * n + rank], most));
            }
        }
    }

    // The angular frequency, per period, above which memory is too weak to sustain a perturbation against its
    // derivative and damping.
    private static double MemoryFrequency(Variation variation)
    {
        var (at, equations) = (variation.At, variation.At.Equations);
        if (variation.B.Count == 0)
            return 0;
        double[] reads = new double[equations.Inputs.Count];
        double[] damping = new double[equations.Size];
        double[] gains = new double[equations.Size];
        foreach (var (input, _, c) in variation.C)
            reads[input] += at.MeanMagnitude(c);
        foreach (var (row, column, a) in variation.A)
            damping[row] -= row == column ? at.Grid.Mean(a) : 0;
        var effects = variation.B.ConvertAll(
            entry => at.MeanMagnitude(entry.Values) * reads[equations.Memory[entry.Column].Input]);

        for (double omega = LowestFrequency; omega < HighestFrequency; omega *= FrequencyGrowth)
        {
            Array.Clear(gains);
            for (int e = 0; e < effects.Count; e++)
            {
                var (row, kernel) = (variation.B[e].Row, equations.Memory[variation.B[e].Column].Kernel);
                bool differential = equations.Unknowns[row].IsDifferential;
                bool lag = kernel < 0 || at.Measures[kernel].Atom is not null;
                if (differential || !lag)
                    gains[row] += effects[e] * (kernel < 0 ? 1 : at.Measures[kernel].Bound(0, omega / at.Period))
                        / (differential ? double.Hypot(omega, Math.Max(0, damping[row])) : 1);
            }
            if (Vectors.MaxNorm(gains) < WeakGain)
                return omega;
        }
        return HighestFrequency;
    }
}
