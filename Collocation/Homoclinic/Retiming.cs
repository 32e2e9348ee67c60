namespace ContinuationKit;

/// <summary>
/// A change of the period that stands for a loop's endless one. Only the rest at the saddle is stretched. The change that this
/// made in one loop is added to its neighbours too, so that chords and tangents mean the same before and after.
/// </summary>
/// <param name="Before">The retiming before it on the curve, if there was one.</param>
/// <param name="Layout">The setting in which the change is written.</param>
/// <param name="Change">The loop after, less the loop before.</param>
internal sealed record Retiming(Retiming? Before, CollocationProblem Layout, double[] Change)
{
    // The stretched intervals span up to this many times the change of the period, so that a shortening leaves some of each.
    private const double Span = 1.3;

    // Those that are lengthened lie no further from the saddle than this many times the nearest, or than the tolerance.
    private const double Alike = 10;

    // An interval of the rest spans this many times the time of the weakest root, which it then resolves to a few digits.
    private const double OfWeakest = 4;

    // Newton's method has far to go only in the logarithm of a state that is next to 0, where the equations are linear.
    private const double Reach = 3;

    private int Depth { get; } = 1 + (Before?.Depth ?? 0);

    /// <summary>The loop u solved with another period, in a new setting. Null if Newton's method fails.</summary>
    public static (CollocationProblem Orbits, double[] U, Retiming Retiming)? Of(
        CollocationProblem orbits, double[] u, Orbit loop, double period, Retiming? before)
    {
        double[] factors = Factors(loop, (MeshGrid)loop.Grid, period, orbits.Options.Tolerance), stretched = [.. u];
        for (int l = 0; l < factors.Length; l++)
            stretched[orbits.Values + l] += Math.Log(factors[l] * loop.Period / period);

        // A stretched interval is cut again into what the saddle's roots allow.
        var coarse = orbits.WithPeriod(period);
        var (mesh, demand) = ((MeshGrid)coarse.GridOf(stretched), LoopMesh.For(loop, 1));
        double longest = Math.Min(
            demand.Longest / 2, OfWeakest / loop.Saddles.Max(saddle => SaddleRoots.Of(saddle).Weakest.Magnitude));
        mesh = demand.Restored(
            mesh.Split(l => (int)Math.Ceiling(Math.Max(1, double.MinNumber(factors[l], mesh.Width(l) * period / longest)))),
            period);
        if (mesh.Count > orbits.Options.MaxMeshPoints)
            throw new ObstacleException(GridChoice.LimitOf(orbits.Options));

        var next = coarse.Regridded(stretched, mesh);
        double[] row = [.. new double[next.Slot(0)], .. orbits.AcrossCurve(u)];
        return Corrector.Newton(next, next.Import(coarse, stretched), [row], Reach)?.U is { } solved
            ? (next, solved, new(before, next.WithPeriod(period), Vectors.Combine(1, solved, -1, next.Import(orbits, u))))
            : null;
    }

    /// <summary>
    /// A point of a setting after one retiming, as it would be after another, and the setting that it is then in.
    /// </summary>
    public static (CollocationProblem Layout, double[] U) Carry(
        CollocationProblem layout, double[] u, Retiming? from, Retiming? to)
    {
        if (ReferenceEquals(from, to))
            return (layout, u);
        if (from is not null && from.Depth >= (to?.Depth ?? 0))
            return Carry(from.Layout, Vectors.Combine(1, from.Layout.Import(layout, u), -1, from.Change), from.Before, to);
        (layout, u) = Carry(layout, u, from, to!.Before);
        return (to.Layout, Vectors.Combine(1, to.Layout.Import(layout, u), 1, to.Change));
    }

    // By how much each interval is stretched. Each saddle gets a share of the change, by the time that belongs to it.
    private static double[] Factors(Orbit loop, MeshGrid mesh, double period, double tolerance)
    {
        var proximities = Proximity.To(loop);
        double[] factors = Vectors.Tabulate(mesh.Intervals, _ => 1.0);
        var owned = Enumerable.Range(0, mesh.Intervals).GroupBy(l => proximities.MinBy(proximity => proximity.InInterval(l))!);
        foreach (var own in owned)
        {
            var (proximity, stretched, width) = (own.Key, new List<int>(), 0.0);
            double change = (period / loop.Period - 1) * own.Sum(mesh.Width);
            double furthest = Math.Max(Alike * own.Min(proximity.InInterval), tolerance * proximity.Size);
            foreach (int l in own.OrderBy(proximity.InInterval))
                if (width < Span * Math.Abs(change) && (change < 0 || proximity.InInterval(l) <= furthest))
                {
                    stretched.Add(l);
                    width += mesh.Width(l);
                }
            stretched.ForEach(l => factors[l] = 1 + change / width);
        }
        return factors;
    }
}
