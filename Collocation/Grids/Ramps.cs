namespace ContinuationKit;

/// <summary>
/// Functions that gain an advance D in each period, as the angles of a rotation do: x(s) = x̃(s) + Ds. They are kept by their own
/// values, so that formulas, a moving mesh and every linearisation see nothing new. A grid is given only the periodic part x̃.
/// </summary>
internal static class Ramps
{
    /// <summary>x += Ds.</summary>
    public static void AddRamp(this OrbitGrid grid, double advance, Span<double> x) => Blas.Axpy(advance, grid.Points, x);

    /// <summary>x̃ of several functions. The very same array if no advances are given.</summary>
    public static double[] PeriodicParts(this OrbitGrid grid, double[] functions, double[]? advances)
    {
        if (advances is null)
            return functions;
        double[] parts = [.. functions];
        for (int i = 0; i < advances.Length; i++)
            grid.AddRamp(-advances[i], grid.Part(parts, i));
        return parts;
    }

    /// <summary>dx/ds of an unknown.</summary>
    public static void Differentiate(this OrbitGrid grid, ReadOnlySpan<double> x, Unknown unknown, Span<double> slope)
    {
        var periodic = unknown.Advance == 0 ? x : grid.PeriodicParts([.. x], [unknown.Advance]);
        grid.Differentiate(periodic, unknown.IsDifferential, slope);
        for (int j = 0; j < slope.Length && unknown.Advance != 0; j++)
            slope[j] += unknown.Advance;
    }

    /// <summary>An unknown at any phase.</summary>
    public static Waveform Fit(this OrbitGrid grid, ReadOnlySpan<double> x, Unknown unknown) =>
        grid.Fit(x, unknown.IsDifferential, unknown.Advance);

    public static Waveform Fit(this OrbitGrid grid, ReadOnlySpan<double> x, bool continuous, double advance) => advance == 0
        ? grid.Fit(x, continuous)
        : grid is CycleGrid ? CycleGrid.Steps(x, advance)
        : new Rising(grid.Fit(grid.PeriodicParts([.. x], [advance]), continuous), advance);

    private sealed class Rising(Waveform periodic, double advance) : Waveform
    {
        public override double At(double s) => periodic.At(s) + advance * s;

        public override void At(ReadOnlySpan<double> phases, Span<double> values)
        {
            periodic.At(phases, values);
            Blas.Axpy(advance, phases, values[..phases.Length]);
        }
    }
}
