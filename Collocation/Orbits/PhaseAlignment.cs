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
        Complex[] first = Coefficients(a, scales), second = Coefficients(b, scales);
        int largest = 0;
        for (int e = 1; e < first.Length; e++)
            largest = first[e].Magnitude > first[largest].Magnitude ? e : largest;

        // A forced orbit may be shifted only by whole periods of the forcing. Else the largest harmonic must agree in phase.
        int shifts = a.Model.IsForced ? a.Cycles : 1 + largest % Harmonics;
        double lead = a.Model.IsForced ? 0 : first[largest].Phase - second[largest].Phase, least = double.PositiveInfinity;
        for (int k = 0; k < shifts; k++)
        {
            double angle = (lead + Math.Tau * k) / shifts, distance = 0;
            for (int e = 0; e < first.Length; e++)
            {
                int j = 1 + e % Harmonics;
                distance = Math.Max(distance, (first[e] - second[e] * Complex.FromPolarCoordinates(1, j * angle)).Magnitude / j);
            }
            least = Math.Min(least, distance);
        }
        return least;
    }

    // Harmonic j of unknown i stands at i × Harmonics + j − 1.
    private static Complex[] Coefficients(Orbit orbit, double[] scales)
    {
        var (grid, coefficients) = (orbit.Grid, new Complex[scales.Length * Harmonics]);
        for (int i = 0; i < scales.Length; i++)
        {
            var x = grid.Part(orbit.Data.Values, i);
            double mean = grid.Mean(x);
            for (int point = 0; point < x.Length; point++)
            {
                Complex turn = Complex.FromPolarCoordinates(1, -Math.Tau * grid.Points[point]);
                Complex term = grid.Weights[point] * (x[point] - mean) / scales[i];
                for (int j = 0; j < Harmonics; j++)
                    coefficients[i * Harmonics + j] += term *= turn;
            }
        }
        return coefficients;
    }
}
