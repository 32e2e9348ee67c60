namespace ContinuationKit;

/// <summary>Regular nodes from which curves of orbits' bifurcations are followed both ways.</summary>
internal static class OrbitCurveStarts
{
    // A located point lies within this distance of its curve, a small part of a usual step.
    private const double Reach = 0.01;

    // How far from a point of codimension two its curves are taken up, so that its critical multipliers have parted. A short
    // curve needs a shorter leap, by the third factor; below the second, the leap ends within the blur of the point.
    private const double FirstLeap = 2e-3, LeastLeap = 1e-5, LeapCut = 8;

    /// <summary>The kind of curve on which a bifurcation of an orbit persists. Null if none is followed.</summary>
    public static BranchKind? KindOf(SpecialPoint point) => point switch
    {
        OrbitFoldPoint => BranchKind.OrbitFoldCurve,
        OrbitBranchPoint => BranchKind.OrbitBranchCurve,
        PeriodDoublingPoint => BranchKind.PeriodDoublingCurve,
        TorusPoint => BranchKind.TorusCurve,
        _ => null,
    };

    public static Node At(OrbitPoint point, ParameterRange[] ranges, ContinuationOptions options) =>
        At(KindOf(point)!.Value, point.Orbit, ranges, options);

    /// <summary>
    /// The node of a curve at an orbit. If the second parameter pulls two branches apart, the curve through their branch point is
    /// one of folds; and so is that of any orbit with the multiplier 1 at which no branches cross.
    /// </summary>
    public static Node At(BranchKind kind, Orbit orbit, ParameterRange[] ranges, ContinuationOptions options)
    {
        var curve = kind == BranchKind.OrbitBranchCurve
            ? OrbitBranchCurve.Near(orbit, ranges, options)
                ?? MultiplierCurve.Near(BranchKind.OrbitFoldCurve, orbit, ranges, options)
            : MultiplierCurve.Near(kind, orbit, ranges, options);
        var node = curve.Beside(curve.Pack(orbit), Reach)
            ?? throw new ComputationException($"no curve could be started from the orbit at {curve.Place(orbit)}.");
        return node.Slope(0) < 0 ? node.Reversed() : node;
    }

    /// <summary>
    /// A node beside a point of codimension two, on the curve that keeps one of its multipliers on the circle: that of 1, of −1,
    /// or of the pair with this angle. Null if that curve lies outside the ranges.
    /// </summary>
    public static Node? Beside(BranchKind kind, Orbit orbit, double angle, ParameterRange[] ranges, ContinuationOptions options)
    {
        var bare = new Orbit(orbit.Model, orbit.Data, orbit.Scales, () => orbit.Spectrum.AsOrdinary());
        var start = At(kind, (Orbit)bare.With("angle", angle), ranges, options);
        bool isOutside = false;
        for (double leap = FirstLeap; leap > LeastLeap; leap /= LeapCut)
            foreach (int direction in (ReadOnlySpan<int>)[1, -1])
            {
                if (Leap(start.Heading(direction), leap) is not { } node
                    || kind == BranchKind.TorusCurve && !TorusCurve.HasComplexPair(node))
                    continue;
                if (node.Curve.IsInside(node.U))
                    return node;
                isOutside = true;
            }
        return isOutside ? null : throw new ComputationException("Newton's method finds no orbit of it beside that point.");
    }

    /// <summary>The regular node at a distance along a tangent, if Newton's method finds it.</summary>
    public static Node? Leap(Node from, double distance) => Failures.Attempt(() => Corrector.Correct(
        from.Curve, Vectors.Combine(1, from.U, distance, from.Tangent), from.Tangent, from.Solution, distance))
        ?.Node is { IsSingular: false } node ? node : null;

    /// <summary>
    /// The second curve through a point of codimension two, with the angle of its multiplier. Null if it has none.
    /// </summary>
    public static (BranchKind Kind, double Angle)? OtherThrough(SpecialPoint point) => point switch
    {
        ResonancePoint { Order: 1, On: BranchKind.TorusCurve } => Holding(1),
        ResonancePoint { Order: 2, On: BranchKind.TorusCurve } => Holding(-1),
        ResonancePoint { Order: <= 2 and var order } => (BranchKind.TorusCurve, (order - 1) * Math.PI),
        FoldFlipPoint { On: BranchKind.OrbitFoldCurve } => Holding(-1),
        FoldFlipPoint => (BranchKind.OrbitFoldCurve, 0),
        _ => null,
    };

    /// <summary>The curve that holds a multiplier on the circle. One of branch points may turn out to be one of folds.</summary>
    public static (BranchKind Kind, double Angle) Holding(Complex mu) => (
        mu.Imaginary != 0 ? BranchKind.TorusCurve : mu.Real < 0 ? BranchKind.PeriodDoublingCurve : BranchKind.OrbitBranchCurve,
        Math.Abs(mu.Phase));

    /// <summary>A small fold of orbits near a Bautin point, heading away from it. Null if those lie outside the ranges.</summary>
    public static Node? AtBautin(BautinPoint point, ParameterRange[] ranges, ContinuationOptions options) =>
        UnfoldingStarts.Smallest(
            BranchKind.OrbitFoldCurve, UnfoldingStarts.Around(point.Equilibrium, point.Omega, options), _ => true,
            ranges, options);
}
