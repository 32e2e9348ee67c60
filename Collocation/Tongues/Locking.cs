namespace ContinuationKit;

/// <summary>
/// A locked orbit of order q nearly repeats itself q times. Its subharmonic part is what is left when the mean of its q shifts
/// is taken away, and has an amplitude and a phase.
/// </summary>
internal static class Locking
{
    /// <summary>The least order that has a tongue. That of order 2 is bounded by period doublings.</summary>
    public const int LeastOrder = 3;

    /// <summary>q, if the orbit is known to be locked; else 0. A forced orbit of an odd number of periods always is.</summary>
    public static int OrderOf(Orbit orbit) =>
        (orbit.Coefficients.Contains("order") ? (int)orbit.Coefficients["order"] : orbit.Cycles % 2 == 1 ? orbit.Cycles : 0)
        is >= LeastOrder and var order ? order : 0;

    /// <summary>A guess at the same orbit, run q times.</summary>
    public static Orbit Repeated(this Orbit orbit, int order)
    {
        OrbitGrid grid = orbit.Data.Mesh is { } mesh
            ? new MeshGrid([0, .. Enumerable.Range(0, order).SelectMany(k => mesh.Skip(1).Select(s => (k + s) / order))])
            : new FourierGrid(order * orbit.Grid.Count / 2);
        return Orbit.Guess(orbit.Model, grid, order * orbit.Period, orbit.Scales, (i, s) => orbit.Shape.Unknown(i).At(order * s % 1));
    }

    /// <summary>The mean of the q shifts: the orbit at the tip of the tongue, run q times.</summary>
    public static Orbit Repeating(Orbit orbit, int order) => Orbit.Guess(orbit.Model, orbit.Grid, orbit.Period, orbit.Scales,
        (i, s) => MeanOfShifts(orbit.Shape.Unknown(i), s, order));

    /// <summary>The subharmonic part of the orbit u, as the shortest change that makes it.</summary>
    public static double[] Subharmonic(OrbitProblem surface, double[] u, int order)
    {
        var (grid, part) = (surface.GridOf(u), new double[surface.Size]);
        for (int i = 0; i < surface.Scales.Length; i++)
        {
            Span<double> x = grid.Part(u, i), own = grid.Part(part, i);
            var wave = grid.Fit(x, surface.Model.Equations.Unknowns[i].IsDifferential);
            for (int j = 0; j < x.Length; j++)
                own[j] = x[j] - MeanOfShifts(wave, grid.Points[j], order);
        }
        surface.Shorten(u, part);
        return part;
    }

    /// <summary>
    /// A smooth function of locked orbits that vanishes on those with the same phase as this one. It is read from the strongest
    /// subharmonic, against the forcing or else against the strongest harmonic that repeats.
    /// </summary>
    public static Func<Solution, double> SamePhaseAs(Orbit orbit, int order)
    {
        (int Unknown, int Harmonic) Strongest(IEnumerable<int> harmonics) =>
            harmonics.SelectMany(j => Enumerable.Range(0, orbit.Scales.Length).Select(i => (i, j)))
                .MaxBy(each => PhaseAlignment.Harmonic(orbit, each.i, each.j).Magnitude / orbit.Scales[each.i]);

        // The orbit that is locked to may have been doubled once or twice.
        int most = order * Math.Max(4, orbit.Cycles / order);
        var (i, j) = Strongest(Enumerable.Range(1, most).Where(harmonic => harmonic % order != 0));
        var (k, l) = Strongest(Enumerable.Range(1, most).Where(harmonic => harmonic % order == 0));
        double Phase(Orbit other) => l * PhaseAlignment.Harmonic(other, i, j).Phase
            - (other.Model.IsForced ? 0 : j * PhaseAlignment.Harmonic(other, k, l).Phase);

        double own = Phase(orbit);
        return other => Math.IEEERemainder(Phase((Orbit)other) - own, Math.Tau) / l;
    }

    private static double MeanOfShifts(Waveform wave, double s, int order)
    {
        double sum = 0;
        for (int k = 0; k < order; k++)
            sum += wave.At((s + (double)k / order) % 1);
        return sum / order;
    }
}
