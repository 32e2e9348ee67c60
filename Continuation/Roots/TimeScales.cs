namespace ContinuationKit;

/// <summary>How slow and how fast the linearised equations of an equilibrium are.</summary>
/// <param name="Lag">The longest lag that matters.</param>
/// <param name="Rate">The lesser of its reciprocal and the norm.</param>
/// <param name="Norm">That of the differential rows, in the scales.</param>
internal readonly record struct TimeScales(double Lag, double Rate, double Norm)
{
    /// <summary>A kernel's lag is the one beyond which only this part of its weight lies.</summary>
    public const double Tail = 0.05;

    // A kernel with no mass is probed at this frequency times its lag: about half a turn, which undoes one change of sign.
    private const double Probe = 3;

    public static TimeScales Of(CharacteristicMatrix matrix, double[] scales)
    {
        double[] lags = new double[matrix.Delays.Length], gains = new double[lags.Length], sums = new double[matrix.Size];
        for (int d = 0; d < lags.Length; d++)
        {
            // A kernel that changes sign may have no mass.
            var delay = matrix.Delays[d];
            lags[d] = delay.Reach(0, Tail);
            gains[d] = Math.Abs(delay.Atom?.Weight
                ?? Math.Max(delay.Transform(0).Magnitude, delay.Transform(new(0, Probe / lags[d])).Magnitude));
        }
        double lag = 0;
        foreach (var coupling in matrix.Couplings)
        {
            var (row, column, delay, value) = coupling;
            if (matrix.IsDelayed(coupling))
                lag = Math.Max(lag, lags[delay]);
            if (matrix.IsDifferential(row))
                sums[row] += Math.Abs(value) * (delay < 0 ? 1 : gains[delay]) * scales[column] / scales[row];
        }
        double norm = Vectors.MaxNorm(sums);
        return new(lag, norm > 0 ? Math.Min(norm, 1 / lag) : lag > 0 ? 1 / lag : 1, norm);
    }
}
