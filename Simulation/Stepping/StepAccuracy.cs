using System.Runtime.CompilerServices;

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

    private readonly double ofRipple = Math.Sqrt(Tolerance);

    /// <summary>
    /// For a quantity with these values at the nodes: the tolerance times its size. A small ripple must be resolved too,
    /// or long implicit steps would damp the growth away from an unstable equilibrium.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Allowance(NodeValues values, double noise = 0)
    {
        double size = values.Size, forRipple = ofRipple * values.Changes.Size + 1e-4 * Tolerance * size + noise;
        return double.MinNative(Tolerance * size, forRipple) + Rounding * size + Tiny;
    }
}
