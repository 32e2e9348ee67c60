namespace ContinuationKit;

/// <summary>
/// A change of the period that stands for a loop's endless one. Only the rest at the saddle is stretched. The change that this
/// made in one loop is added to its neighbours too, so that chords and tangents mean the same before and after.
/// </summary>
/// <param name="Before">The retiming before it on the curve, if there was one.</param>
/// <param name="Layout">The setting in which the change is written.</param>
/// <param name="Change">The loop after, less the loop before.</param>
internal sealed record Retiming(Retiming? Before, OrbitProblem Layout, double[] Change)
{
    // The stretched intervals span up to this many times the change of the period, so that a shortening leaves some of each.
    private const double Span = 1.3;

    // Those that are lengthened lie no further from the saddle than this many times the nearest, or than the tolerance.
    private const double Alike = 10;

    // Newton's method has far to go only in the logarithm of a state that is next to 0, where the equations are linear.
    private const double Reach = 3;

    private int Depth { get; } = 1 + (Before?.Depth ?? 0);

    /// <summary>The loop u solved with another period, in a new setting. Null if Newton's method fails.</summary>
    public static (OrbitProblem Orbits, double[] U, Retiming Retiming)? Of(
        OrbitProblem orbits, double[] u, Orbit loop, double period, Retiming? before)
    {
        var mesh = (MeshGrid)loop.Grid;
        double[] factors = Factors(loop, mesh, period, orbits.Options.Tolerance);
        int Parts(int l) => (int)Math.Ceiling(Math.Max(1, factors[l]));
        var split = orbits.Regridded(u, mesh.Split(Parts));
        if (split.Grid.Count > orbits.Options.MaxMeshPoints)
            throw new ObstacleException(GridChoice.LimitOf(orbits.Options));
        double[] old = split.Import(orbits, u), guess = [.. old];
        for (int l = 0, e = split.Values; l < factors.Length; l++)
            for (int k = 0; k < Parts(l); k++)
                guess[e++] += Math.Log(factors[l] * loop.Period / period);

        var next = split.WithPeriod(period, guess);
        double[] row = [.. new double[next.Slot(0)], .. orbits.AcrossCurve(u)];
        return Corrector.Newton(next, guess, [row], Reach)?.U is { } solved
            ? (next, solved, new(before, split, Vectors.Combine(1, solved, -1, old)))
            : null;
    }

    /// <summary>A point of a setting after one retiming, as it would be after another, and the setting that it is then in.</summary>
    public static (OrbitProblem Layout, double[] U) Carry(OrbitProblem layout, double[] u, Retiming? from, Retiming? to)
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
