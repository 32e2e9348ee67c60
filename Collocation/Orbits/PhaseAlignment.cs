namespace ContinuationKit;

/// <summary>
/// Compares two orbits by their first harmonics, after the shift in time that brings them closest. Waves that run round a ring
/// in opposite senses have the same period, means and amplitudes, and differ only so.
/// </summary>
internal static class PhaseAlignment
{
    // The coarsest grid resolves seven.
    private const int Harmonics = 6;

    /// <summary>The largest difference of a harmonic of an unknown, in that unknown's scale.</summary>
    public static double Distance(Orbit a, Orbit b)
    {
        double[] scales = Vectors.Tabulate(a.Scales.Length, i => Math.Max(a.Scales[i], b.Scales[i]));

        // Locked orbits differ in the phase of a subharmonic against the harmonic of their order.
        int count = Math.Max(Harmonics, Math.Min(Locking.OrderOf(a), Locking.OrderOf(b)));
        Complex[] first = Coefficients(a, scales, count), second = Coefficients(b, scales, count);
        double After(double angle)
        {
            double distance = 0;
            for (int e = 0; e < first.Length; e++)
            {
                int j = 1 + e % count;
                distance = Math.Max(distance, (first[e] - second[e] * Complex.FromPolarCoordinates(1, j * angle)).Magnitude / j);
            }
            return distance;
        }

        // The means of a rotation tell the shift.
        if (a.Advance is not null)
            return OrbitCopies.Towards(b, a).Min(copy => Math.Max(copy.Miss, After(Math.Tau * copy.Phase)));
        int largest = 0;
        for (int e = 1; e < first.Length; e++)
            largest = first[e].Magnitude > first[largest].Magnitude ? e : largest;

        // A forced orbit may be shifted only by whole periods of the forcing. Else the largest harmonic must agree in phase.
        int shifts = a.Model.IsClocked ? a.Cycles : 1 + largest % count;
        double lead = a.Model.IsClocked ? 0 : first[largest].Phase - second[largest].Phase, least = double.PositiveInfinity;
        for (int k = 0; k < shifts; k++)
            least = Math.Min(least, After((lead + Math.Tau * k) / shifts));
        return least;
    }

    // Harmonic j of unknown i stands at i × count + j − 1.
    private static Complex[] Coefficients(Orbit orbit, double[] scales, int count)
    {
        var coefficients = new Complex[scales.Length * count];
        for (int i = 0; i < scales.Length; i++)
            ComplexVectors.Times(1 / scales[i], HarmonicsOf(orbit, i, count)).CopyTo(coefficients, i * count);
        return coefficients;
    }

    /// <summary>The Fourier coefficients of an unknown, from the first harmonic on.</summary>
    public static Complex[] HarmonicsOf(Orbit orbit, int unknown, int count)
    {
        var (grid, harmonics) = (orbit.Grid, new Complex[count]);
        var x = grid.Part(orbit.PeriodicValues, unknown);
        double mean = grid.Mean(x);
        for (int point = 0; point < x.Length; point++)
        {
            Complex turn = Complex.FromPolarCoordinates(1, -Math.Tau * grid.Points[point]);
            Complex term = grid.Weights[point] * (x[point] - mean);
            for (int j = 0; j < count; j++)
                harmonics[j] += term *= turn;
        }
        return harmonics;
    }
}
