namespace ContinuationKit;

/// <summary>
/// A locked orbit of order q nearly repeats itself q times. Its subharmonic part is what is left when the mean of its q shifts
/// is taken away, and has an amplitude and a phase.
/// </summary>
internal static class Locking
{
    /// <summary>The least order that has a tongue. That of order 2 is bounded by period doublings.</summary>
    public const int LeastOrder = 3;

    // An orbit nearly repeats if its subharmonics have less than this part of its power. No order is sought above the second.
    private const double Nearly = 0.2;
    private const int MostHarmonics = 32;

    /// <summary>q, if the orbit is known to be locked; else 0. A forced orbit of an odd number of periods always is.</summary>
    public static int OrderOf(Orbit orbit) =>
        (orbit.Coefficients.Contains("order") ? (int)orbit.Coefficients["order"] : orbit.Cycles % 2 == 1 ? orbit.Cycles : 0)
        is >= LeastOrder and var order && OrbitCopies.MayRepeat(orbit, order) ? order : 0;

    /// <summary>The mean of the q shifts: the orbit at the tip of the tongue, run q times.</summary>
    public static Orbit Repeating(Orbit orbit, int order) => OrbitGuess.Of(orbit.Model, orbit.Grid, orbit.Period, orbit.Scales,
        (i, s) => MeanOfShifts(orbit.Shape.Unknown(i), orbit.Advance?[i] ?? 0, s, order));

    /// <summary>The subharmonic part of the orbit u, as the shortest change that makes it.</summary>
    public static double[] Subharmonic(OrbitProblem surface, double[] u, int order)
    {
        var (grid, part) = (surface.GridOf(u), new double[surface.Size]);
        for (int i = 0; i < surface.Scales.Length; i++)
        {
            Span<double> x = grid.Part(u, i), own = grid.Part(part, i);
            var unknown = surface.Model.Equations.Unknowns[i];
            var wave = grid.Fit(x, unknown);
            for (int j = 0; j < x.Length; j++)
                own[j] = x[j] - MeanOfShifts(wave, unknown.Advance, grid.Points[j], order);
        }
        surface.Shorten(u, part);
        return part;
    }

    /// <summary>How often an orbit nearly repeats itself, if that is the order of a tongue; else 0.</summary>
    public static int Repeats(Orbit orbit)
    {
        if (orbit.Model.IsMap)
            return RepeatsOfCycle(orbit);
        int count = Math.Min(MostHarmonics, orbit.Grid.Count / 2);
        if (orbit.Model.IsForced && orbit.Cycles < LeastOrder)
            return 0;
        double[] powers = new double[count];
        for (int i = 0; i < orbit.Scales.Length; i++)
        {
            Complex[] harmonics = PhaseAlignment.HarmonicsOf(orbit, i, count);
            for (int j = 0; j < count; j++)
                powers[j] += Math.Pow(harmonics[j].Magnitude / orbit.Scales[i], 2);
        }
        double Subharmonics(int order) => powers.Where((_, j) => (j + 1) % order != 0).Sum();
        for (int order = count; order >= LeastOrder; order--)
            if (orbit.Cycles % order == 0 && OrbitCopies.MayRepeat(orbit, order)
                && Subharmonics(order) < Nearly * Vectors.Sum(powers))
                return order;
        return 0;
    }

    /// <summary>
    /// sin qθ, where θ is the phase of a locked orbit against that of this one. It is read from the strongest subharmonic,
    /// against the forcing or else against the strongest harmonic that repeats.
    /// </summary>
    public static Func<Solution, double> SamePhaseAs(Orbit orbit, int order)
    {
        var (i, j) = Strongest(orbit, order, harmonic => harmonic % order != 0);
        var (k, l) = orbit.Model.IsClocked ? (0, order) : Strongest(orbit, order, harmonic => harmonic % order == 0);
        double Phase(Orbit other) => l * PhaseAlignment.HarmonicsOf(other, i, j)[^1].Phase
            - (other.Model.IsClocked ? 0 : j * PhaseAlignment.HarmonicsOf(other, k, l)[^1].Phase);

        double own = Phase(orbit);
        return other => Math.Sin(Phase((Orbit)other) - own);
    }

    // A cycle may be locked to a fixed point, which has no power, so its subharmonic part is measured against the scales.
    private static int RepeatsOfCycle(Orbit cycle)
    {
        double Departure(int order) => Repeating(cycle, order).Data.Values
            .Select((mean, e) => Math.Abs(cycle.Data.Values[e] - mean) / cycle.Scales[e / cycle.Grid.Count]).Max();
        for (int order = Math.Min(cycle.Cycles, MostHarmonics); order >= LeastOrder; order--)
            if (cycle.Cycles % order == 0 && OrbitCopies.MayRepeat(cycle, order) && Departure(order) < Nearly)
                return order;
        return 0;
    }

    // Of all unknowns, in their scales. The orbit that is locked to may have been doubled twice, or turn four times as fast.
    private static (int Unknown, int Harmonic) Strongest(Orbit orbit, int order, Func<int, bool> counts)
    {
        var (strongest, size) = ((0, order), 0.0);
        for (int i = 0; i < orbit.Scales.Length; i++)
        {
            Complex[] harmonics =
                PhaseAlignment.HarmonicsOf(orbit, i, Math.Min(Math.Max(4 * order, orbit.Cycles), orbit.Grid.Count / 2));
            for (int j = 1; j <= harmonics.Length; j++)
                if (counts(j) && harmonics[j - 1].Magnitude / orbit.Scales[i] > size)
                    (strongest, size) = ((i, j), harmonics[j - 1].Magnitude / orbit.Scales[i]);
        }
        return strongest;
    }

    private static double MeanOfShifts(Waveform wave, double advance, double s, int order)
    {
        double sum = 0;
        for (int k = 0; k < order; k++)
            sum += wave.At(s + (double)k / order) - advance * k / order;
        return sum / order;
    }
}
