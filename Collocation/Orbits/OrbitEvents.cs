namespace ContinuationKit;

/// <summary>
/// What a multiplier on the unit circle means on a branch of orbits. A real one that passes 1 is a fold if the branch turns and
/// a branch point if it does not. A turn at which it only touches 1 is a pitchfork, met along its side.
/// </summary>
internal static class OrbitEvents
{
    // The weights in a factor's cap. They add up to 1, so that a factor of 1 stays so, and a small one is doubled.
    private const double CapFloor = 0.25, CapSlope = 0.75;

    public static Finding Name(Passage passage)
    {
        var (node, mu, multiplicity, _) = passage;
        var (curve, orbit) = (node.Curve, node.Solution);
        if (passage.Touches && OrbitCollapse.AsDoubling(node) is { } doubling)
            return doubling;
        SpecialPoint point = mu.Imaginary != 0 ? TorusPoint.At(curve.Kind, orbit, mu.Phase, curve.Options)
            : mu.Real < 0 ? PeriodDoublingPoint.At(curve.Kind, orbit, curve.Options)
            : passage is { Turns: true, Touches: false, Multiplicity: 1 } ? new OrbitFoldPoint(curve.Kind, orbit)
            : new OrbitBranchPoint(curve.Kind, orbit) { Direction = node.Tangent };
        return new(point, null, multiplicity == 1 ? null : curve.Doubt(DoubtKind.Degenerate, orbit,
            $"at {curve.Place(orbit)} several equal multipliers cross together, as under a symmetry: not every branch that " +
            "starts there is followed. Start from a simulated orbit to find the others."));
    }

    /// <summary>
    /// ∏ (μ − target)/(1 + |μ|), signed to be positive when all multipliers are small: it changes sign as a
    /// real one passes the target.
    /// </summary>
    public static double Product(Spectrum multipliers, int target)
    {
        Complex product = 1;
        foreach (var mu in multipliers.Values)
        {
            // Near 1 in modulus, each factor keeps its sign and its zero but is capped, so that many cannot underflow.
            var factor = (1 - target * mu) / (1 + mu.Magnitude);
            product *= factor / Math.Sqrt(CapFloor + CapSlope * factor.Magnitude * factor.Magnitude);
        }
        return product.Real;
    }

    /// <summary>
    /// As margins, how near a multiplier is to 1 and to −1, signed to pass through 0 with it. A pair that circles at a steady
    /// modulus shows in no other margin, yet it splits where it meets the real axis, in a tongue as narrow as
    /// the forcing is weak.
    /// </summary>
    public static Spectrum Clearances(Spectrum multipliers)
    {
        double Clearance(int target)
        {
            double distance = multipliers.Nearest(target) is >= 0 and var k ? (multipliers.Values[k] - target).Magnitude : 1;
            return Math.CopySign(Math.Min(distance, 1), Product(multipliers, target));
        }

        return new(SpectrumKind.Multipliers, [1, -1], [Clearance(1), Clearance(-1)], [multipliers.Error, multipliers.Error]);
    }
}
