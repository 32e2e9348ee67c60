namespace ContinuationKit;

/// <summary>The error allowed within one step.</summary>
internal readonly record struct StepAccuracy(double Tolerance)
{
    /// <summary>A generous relative error of one operation.</summary>
    public const double Rounding = 4e-15;

    /// <summary>Below this, numbers are about to lose digits to underflow.</summary>
    public const double Tiny = 1e-280;

    /// <summary>Times closer than this, relative to their size, are the same time.</summary>
    public const double SameTime = 8e-15;

    /// <summary>
    /// For a quantity with these values at the nodes: the tolerance times its size. A small ripple must be resolved too,
    /// or long implicit steps would damp the growth away from an unstable equilibrium.
    /// </summary>
    public double Allowance(ReadOnlySpan<double> values, double noise = 0)
    {
        double size = Radau.Size(values), ripple = 0;
        for (int j = 1; j < Radau.Nodes; j++)
            ripple = Math.Max(ripple, Math.Abs(values[j] - values[0]));
        double forRipple = Math.Sqrt(Tolerance) * ripple + 1e-4 * Tolerance * size + noise;
        return Math.Min(Tolerance * size, forRipple) + Rounding * size + Tiny;
    }
}
