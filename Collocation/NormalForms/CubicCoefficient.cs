namespace ContinuationKit;

/// <summary>
/// The coefficient <c>cubic</c> of period doublings and torus points, and the criticality that it gives. It is 0 where it
/// vanishes within its error or does not exist, and a solution lacks it where it could not be computed.
/// </summary>
internal static class CubicCoefficient
{
    public const string Name = "cubic";

    // Multipliers are one if they are this near, or within the errors. A located angle is no more accurate.
    private const double Coincident = 1e-6;

    // An error above this part of the bulk is a failure to compute the coefficient, and says nothing of its being 0.
    private const double Unresolved = 1e-3;

    /// <summary>An examined orbit with the coefficient of e^(iθ), or else with a doubt. A scan needs neither.</summary>
    public static Solution AddTo(Orbit orbit, double angle, ContinuationOptions options)
    {
        if (options.IsScan)
            return orbit;
        if (Of(orbit, angle, options) is { } cubic)
            return orbit.With(Name, cubic);

        // Multipliers that are in doubt have said enough.
        return orbit.Spectrum.Doubts.Length > 0 || options.Cancellation.IsCancellationRequested
            ? orbit
            : orbit.With(orbit.Spectrum.With(DoubtKind.Inaccurate,
                "the criticality is not given, since the normal form could not be resolved. Try a smaller tolerance."));
    }

    /// <summary>Null if it cannot be computed.</summary>
    public static double? Of(Orbit orbit, double angle, ContinuationOptions options)
    {
        if (IsResonant(orbit, angle))
            return 0;
        if (Mode(orbit, angle, options) is not { } mode)
            return null;
        if (Math.Abs(mode.Cubic) > mode.Error)
            return mode.Cubic;
        return mode.Error > Unresolved * mode.Bulk ? null : 0;
    }

    /// <summary>Null if it cannot be computed.</summary>
    public static CriticalMode? Mode(Orbit orbit, double angle, ContinuationOptions options)
    {
        try
        {
            return CriticalMode.Of(orbit, angle, options);
        }
        catch (Exception fault) when (fault.IsFailure())
        {
            return null;
        }
    }

    /// <summary>From the coefficient that an orbit carries, if it does.</summary>
    public static Criticality? Carried(Orbit orbit) =>
        orbit.Optional(Name) is { } cubic ? NormalForms.CriticalityOf(cubic) : null;

    /// <summary>For an orbit that carries no coefficient, as one that an earlier version saved.</summary>
    public static Criticality Afresh(Orbit orbit, double angle) => NormalForms.CriticalityOf(Of(orbit, angle, new()) ?? 0);

    /// <summary>"period = 6.28  supercritical".</summary>
    public static string Describe(Orbit orbit) => $"{orbit}  {Carried(orbit)?.ToString().ToLowerInvariant()}";

    // A strong resonance, a multiple multiplier, or one at 1 or e^(2iθ) that the quadratic terms would drive without bound.
    private static bool IsResonant(Orbit orbit, double angle)
    {
        var multipliers = orbit.Spectrum;
        double near = Math.Max(Coincident, Math.Min(Spectrum.Decisive * multipliers.Error, Unresolved));

        // A cycle is so accurate that this would miss a double −1, which is split by the square root of the error.
        near = orbit.Model.IsMap && angle == Math.PI ? Math.Sqrt(Spectrum.Decisive * multipliers.Error) : near;
        int Count(double phase) =>
            Array.FindAll(multipliers.Values, mu => (mu - Complex.FromPolarCoordinates(1, phase)).Magnitude < near).Length;

        return Count(angle) > 1 || Count(0) > 0 || Count(2 * angle) > 0 || Math.Abs(angle - Math.PI / 2) < near;
    }
}
