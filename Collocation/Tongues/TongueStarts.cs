namespace ContinuationKit;

/// <summary>
/// Where the edges of a tongue are taken up. The locked orbits of one amplitude and all phases form a loop in the plane of the
/// parameters, and the edges are the envelope of these loops. So the loop is grown until it has folds that are clear of its
/// errors.
/// </summary>
internal static class TongueStarts
{
    /// <summary>The amplitude of the first locked orbits, in the scales.</summary>
    public const double FirstAmplitude = 2e-3;

    // Past the first, a subharmonic is no small part of its orbit. It grows by the second factor, and by no more than the third.
    private const double LargestAmplitude = 0.7, Growth = 1.6, LongestGrowth = 0.04;

    // Phases to a loop: enough to part its two folds, or four under a symmetry.
    private const int Phases = 8;

    // A loop of this width, in the scales, has folds that no other curve is mistaken for.
    private const double Wide = 2e-4;

    // At a fold, the area has fallen below this part of its change between two phases.
    private const double Vanished = 0.01;

    /// <summary>
    /// An orbit on each edge that lies in the ranges. A tongue that is narrower than the tolerance has one for both.
    /// </summary>
    public static List<Orbit> Edges(ResonancePoint point, ParameterRange[] ranges, ContinuationOptions options)
    {
        // A shift by one period turns the phase by a multiple of 2π/q, so the loop closes after that angle.
        double sector = Math.Tau / point.Order / Phases;
        var origin = LockedRay.Origin(point, ranges, options);
        var loop = Vectors.Tabulate(Phases, k => origin.Turned(k * sector));
        List<LockedRay>? edges = null;
        for (double amplitude = FirstAmplitude; amplitude < LargestAmplitude;
            amplitude = Math.Min(Growth * amplitude, amplitude + LongestGrowth))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            LockedRay[] larger = [.. loop.Select(ray => ray.Moved(amplitude)).TakeWhile(ray => ray is not null)!];
            if (larger.Length < Phases && edges is null)
                throw new ComputationException("Newton's method finds no folds of its locked orbits.");
            if (larger.Length < Phases || edges is not null && !Array.Exists(larger, IsInside))
                break;
            loop = larger;
            double width = (loop.Max(ray => ray.Area) - loop.Min(ray => ray.Area)) * amplitude / point.Order / loop[0].Pace;
            bool isLine = point.Order > TorusCurve.StrongOrder && width < options.Tolerance;
            var found = (isLine ? [loop[0]] : Folds(loop, sector)).FindAll(IsInside);
            if (found.Count > 0 && (edges is null || found.Count >= edges.Count) || !Array.Exists(loop, IsInside))
                edges = found;
            if (edges is not null && width > Wide)
                break;
        }

        // In a linear model the locked orbits of all amplitudes lie at the resonance itself.
        return edges?.FindAll(edge => edge.Pace > options.Tolerance)
            .ConvertAll(edge => (Orbit)edge.Orbit.With("order", point.Order)) ?? [];
    }

    private static bool IsInside(LockedRay ray) => ray.Surface.IsInside(ray.U);

    // The zeros of the area round a loop, by a few steps of the secant method.
    private static List<LockedRay> Folds(LockedRay[] loop, double sector)
    {
        const int Secants = 3;

        var folds = new List<LockedRay>();
        for (int k = 0; k < Phases; k++)
        {
            var (ray, otherArea, otherAngle) = (loop[k], loop[(k + 1) % Phases].Area, sector);
            if (ray.Area > 0 == otherArea > 0)
                continue;
            double change = Math.Abs(ray.Area - otherArea);
            for (int step = 0; step < Secants; step++)
            {
                double angle = otherAngle * ray.Area / (ray.Area - otherArea);
                if (!(Math.Abs(angle) <= sector) || ray.Moved(ray.Amplitude, angle) is not { } nearer)
                    break;
                (ray, otherArea, otherAngle) = (nearer, ray.Area, -angle);
            }
            if (Math.Abs(ray.Area) < Vanished * change)
                folds.Add(ray);
        }
        return folds;
    }
}
