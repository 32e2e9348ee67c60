namespace ContinuationKit;

/// <summary>
/// A phase at which an orbit is not smooth, how near to it a mesh point must lie, and whether the orbit itself sets it off.
/// </summary>
internal sealed record Kink(double Phase, double Tolerance, bool IsOwn = false);

/// <summary>Finds where an orbit crosses the kinks of its equations, and where memory repeats them.</summary>
internal static class Kinks
{
    // Kinks closer than this are one.
    private const double Gap = 1e-8;

    // Each echo is smoother than its source. Past these, equidistribution does as well.
    private const int Generations = 3, MostEchoes = 36;

    // A seam of more tolerances than this is a true jump, or a mesh that is still far too coarse.
    private const double WidestSeam = 100;

    // A phase this far from a mesh point lies in the interval on that side, and has the value at its end.
    private const double Beside = 1e-13;

    // A switching function below the first size is 0 throughout. Within the second part of the tolerance, it has no sign.
    private const double Vanished = 1e-200, Noise = 0.01;

    // Its slope is a difference over the first phase, and counts as at least the second.
    private const double Difference = 1e-6, LeastSlope = 5e-4;

    // A mesh point must lie within the first number of tolerances of a crossing, and the second over the slope. No tolerance
    // counts as finer than the third.
    private const double OfSteep = 0.1, OfShallow = 0.2, FinestTolerance = 1e-9;

    /// <summary>By rising phase. Only the crossings themselves have a tolerance below 1.</summary>
    public static List<Kink> Of(OrbitSample at, double tolerance)
    {
        var kinks = new List<Kink>();
        var (grid, switches) = (at.Grid, at.Equations.Switches);
        if (switches.Count == 0)
            return kinks;
        double[] functions = at.Evaluate(switches), probes = grid.Probes(), values = new double[probes.Length];
        for (int i = 0; i < switches.Count; i++)
        {
            var u = grid.Fit(grid.Part(functions, i), continuous: false);
            u.At(probes, values);
            double size = Vectors.MaxNorm(values);
            if (!(size is > Vanished and < double.PositiveInfinity))
                continue;

            // A crossing that is nearly a touch is known no better than the orbit is, and matters as little.
            foreach (double s in PeriodicSearch.Zeros(u, probes, values, Noise * tolerance * size))
            {
                double rise = u.At(s + Difference) - u.At(s - Difference);
                double slope = Math.Max(Math.Abs(rise) / (2 * Difference * size), LeastSlope);
                bool isOwn = at.Equations.SwitchingFunctions[i].Holds(Uses.Solution);
                double phase = grid is MeshGrid mesh ? Resolved(mesh, u, s, WidestSeam * tolerance * size) : s;
                Add(kinks, new(phase, Math.Max(tolerance, FinestTolerance) * (OfSteep + OfShallow / slope), isOwn));
            }
        }

        // Most orbits have no kink to echo.
        var lags = kinks.Count == 0 ? [] : at.Equations.Memory.Take(at.Operators.Length).Where(term => term.Kernel >= 0)
            .SelectMany(term => at.Measures[term.Kernel].Breaks).Where(lag => lag > 0).Distinct().ToList();
        for (int generation = 0, first = 0, crossings = kinks.Count; generation < Generations; generation++)
        {
            int last = kinks.Count;
            if (last - crossings + (last - first) * lags.Count > MostEchoes)
                break;
            for (; first < last; first++)
                foreach (double lag in lags)
                    Add(kinks, new((kinks[first].Phase + lag / at.Period) % 1, 1));
        }
        kinks.Sort((a, b) => a.Phase.CompareTo(b.Phase));
        return kinks;
    }

    // The polynomials on the two sides of a mesh point differ there by their error, and each has its own zero. A mesh point that
    // is moved to the one may find the other, for ever. So a zero that only this seam parts from the point lies on the point.
    private static double Resolved(MeshGrid mesh, Waveform u, double zero, double widestSeam)
    {
        double point = mesh.Breaks[MeshDesign.Nearest(mesh, zero)];
        double before = u.At(point - Beside), after = u.At(point + Beside), seam = Math.Abs(after - before);
        double between = Math.Max(Math.Abs(zero < point ? before : after), Math.Abs(u.At((zero + point) / 2)));
        return seam <= widestSeam && between <= 2 * seam ? point : zero;
    }

    private static void Add(List<Kink> kinks, Kink kink)
    {
        if (kink.Phase is > Gap and < 1 - Gap && !kinks.Exists(other => Math.Abs(other.Phase - kink.Phase) < Gap))
            kinks.Add(kink);
    }
}
