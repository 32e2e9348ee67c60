namespace ContinuationKit;

/// <summary>
/// The locked orbits that are born at a resonance p:q. They close after q periods. The order q must be 3 or more, and the ranges
/// must hold the point, or <see cref="InputException"/> is thrown. If no locked orbit is found,
/// <see cref="ComputationException"/> is.
/// </summary>
public static class Tongues
{
    /// <summary>
    /// The edges of the tongue: the curves of folds of its locked orbits. There are none if no folds lie in the ranges near the
    /// resonance.
    /// </summary>
    public static IReadOnlyList<OrbitBranch> ContinueTongue(
        this ResonancePoint point, ParameterRange first, ParameterRange second, ContinuationOptions? options = null)
    {
        options ??= new();
        var (ranges, edges) = (Checked(point, first, second), new List<OrbitBranch>());
        foreach (var orbit in Failures.ForCaller(() => TongueStarts.Edges(point, ranges, options)))
            if (edges.TrueForAll(edge => edge.Holds(orbit) == false))
                edges.Add(OrbitBranch.BothWays(() => OrbitCurveStarts.At(BranchKind.OrbitFoldCurve, orbit, ranges, options)));
        return edges;
    }

    /// <summary>
    /// The locked orbits of one phase, by growing amplitude, while both parameters move: Theorem 6 of Cushing (1979). Any of them
    /// can be continued across the tongue in one parameter.
    /// </summary>
    /// <param name="point">The resonance.</param>
    /// <param name="first">One parameter.</param>
    /// <param name="second">The other.</param>
    /// <param name="phase">From 0 to 1 it goes once through all locked orbits of an amplitude, stable and unstable.</param>
    /// <param name="options">The settings.</param>
    public static OrbitBranch ContinueLockedOrbits(
        this ResonancePoint point, ParameterRange first, ParameterRange second, double phase = 0,
        ContinuationOptions? options = null)
    {
        if (!double.IsFinite(phase))
            throw new InputException($"the phase must be a finite number, not {phase.Show()}.");
        return new(Failures.ForCaller(() => Locked(point, Checked(point, first, second), phase, options ?? new())));
    }

    private static BranchData Locked(ResonancePoint point, ParameterRange[] ranges, double phase, ContinuationOptions options)
    {
        var origin = LockedRay.Origin(point, ranges, options);
        var ray = origin.Turned(Math.Tau * phase / point.Order).Moved(TongueStarts.FirstAmplitude);
        if (ray is not null && Locking.SamePhaseAs(ray.Orbit, point.Order) is var condition
            && ConditionCurve.Near(ray.Surface, ray.Orbit, condition).Beside(ray.U, ray.Amplitude, ray.Tangents[0]) is { } start)
            return BranchAssembly.OneWay(new(start), BranchEnd.Bifurcation) with { Condition = condition };
        throw new ComputationException($"Newton's method finds no locked orbit beside {point.Label}.");
    }

    private static ParameterRange[] Checked(ResonancePoint point, ParameterRange first, ParameterRange second) =>
        point.Order >= Locking.LeastOrder
            ? ParameterRange.Around(point.Solution, first, second)
            : throw new InputException(
                $"a resonance {point.Ratio} has no tongue of its own: its locked orbits are bounded by the curve of " +
                $"{(point.Order == 1 ? "folds" : "period doublings")} through it.");
}
