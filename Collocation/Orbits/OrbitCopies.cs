namespace ContinuationKit;

/// <summary>
/// The copies of an orbit with angles. Whole turns move the means of its unknowns. So does a shift of a rotation by the phase c,
/// which adds c times the advance to the means of the periodic parts: an even rotation shows its phase in nothing else.
/// </summary>
internal static class OrbitCopies
{
    /// <summary>The mean of the periodic part of each unknown.</summary>
    public static double[] Means(Orbit orbit) =>
        Vectors.Tabulate(orbit.Scales.Length, i => orbit.Grid.Mean(orbit.Grid.Part(orbit.PeriodicValues, i)));

    /// <summary>
    /// For each shift in phase that may bring an orbit onto another, the means of its copy that is then nearest, and how far they
    /// miss the other's, in the scales.
    /// </summary>
    public static IEnumerable<(double Phase, double[] Means, double Miss)> Towards(Orbit orbit, Orbit other)
    {
        var (angles, advance) = (orbit.Model.Equations.Angles!, orbit.Advance ?? new double[orbit.Scales.Length]);
        double[] own = Means(orbit), goal = Means(other);
        foreach (double phase in Phases(orbit, Vectors.Combine(1, goal, -1, own)))
        {
            double[] means = angles.Beside(Vectors.Combine(1, own, phase, advance), goal);
            yield return (phase, means, Vectors.MaxNorm(Vectors.Combine(1, means, -1, goal), orbit.Scales));
        }
    }

    /// <summary>Whether an orbit may be that many laps of a shorter one, as far as its winding goes.</summary>
    public static bool MayRepeat(Orbit orbit, int laps) =>
        orbit.Advance is not { } advance || orbit.Model.Equations.Angles!.Divides(advance, laps);

    /// <summary>
    /// The whole turns by which its angles are off their reported values. Those have their means within half a turn of the
    /// initial values; or on a loop, they set out from the saddle's.
    /// </summary>
    public static double[] Excess(Orbit orbit)
    {
        var (grid, advance) = (orbit.Grid, orbit.Advance ?? new double[orbit.Scales.Length]);
        if (!orbit.IsLoop)
        {
            double[] means = Vectors.Combine(1, Means(orbit), 0.5, advance);
            return Vectors.Combine(1, means, -1, orbit.Model.Wrapped(means));
        }
        var near = new Proximity(orbit, orbit.Saddles[0]);
        int rest = Array.IndexOf(near.Distances, near.Closest), peak = Array.IndexOf(near.Distances, near.Size);
        double[] before = Vectors.Tabulate(advance.Length, i =>
            grid.Part(orbit.Data.Values, i)[rest] - (rest > peak ? advance[i] : 0));
        return orbit.Model.Equations.Angles!.Nearest(Vectors.Combine(1, before, -1, orbit.Model.Wrapped(orbit.Saddles[0].X)));
    }

    // A forcing allows whole periods of itself. Else the first leader that winds must agree, as it does once in each turn.
    private static IEnumerable<double> Phases(Orbit orbit, double[] lack)
    {
        if (orbit.Advance is not { } advance
            || Array.Find(orbit.Model.Equations.Angles!.Basis, each => advance[each.Leader] != 0) is not { } lead)
            return [0];
        int turns = (int)Math.Abs(AngleLattice.Turns(advance[lead.Leader], lead.Step)), cycles = orbit.Cycles;
        return orbit.Model.IsClocked
            ? Enumerable.Range(0, Math.Max(1, cycles)).Select(k => (double)k / Math.Max(1, cycles))
            : Enumerable.Range(0, Math.Max(1, turns)).Select(k => (lack[lead.Leader] + k * lead.Step) / advance[lead.Leader]);
    }
}
