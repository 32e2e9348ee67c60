namespace ContinuationKit;

/// <summary>A bifurcation of a periodic orbit.</summary>
public abstract class OrbitPoint : SpecialPoint
{
    private protected OrbitPoint(PointType type, BranchKind on, Solution solution) : base(type, on, solution) { }

    /// <summary>The orbit here.</summary>
    public Orbit Orbit => (Orbit)Solution;
}

/// <summary>A fold of orbits: a multiplier passes 1, and the branch turns back.</summary>
public sealed class OrbitFoldPoint : OrbitPoint
{
    internal OrbitFoldPoint(BranchKind on, Solution solution) : base(PointType.Fold, on, solution) { }
}

/// <summary>A crossing of two branches of orbits, as where a symmetry breaks.</summary>
public sealed class OrbitBranchPoint : OrbitPoint
{
    internal OrbitBranchPoint(BranchKind on, Solution solution) : base(PointType.Branch, on, solution) { }
}

/// <summary>
/// A period doubling: a multiplier at −1, with v′ = cv³ on the centre manifold. <see cref="Orbit.Cubic"/> is c.
/// </summary>
public sealed class PeriodDoublingPoint : OrbitPoint
{
    internal PeriodDoublingPoint(BranchKind on, Solution solution) : base(PointType.PeriodDoubling, on, solution) { }

    /// <summary>
    /// Supercritical if c is negative: the doubled orbits then lie on the side where the multiplier is beyond −1, and attract
    /// within the centre manifold.
    /// </summary>
    public Criticality Criticality => KnownCriticality ?? CubicCoefficient.Afresh(Orbit, Math.PI);

    internal override Criticality? KnownCriticality => CubicCoefficient.Carried(Orbit);

    private protected override string Details => CubicCoefficient.Describe(Orbit);

    /// <summary>The point at an examined orbit.</summary>
    internal static PeriodDoublingPoint At(BranchKind on, Solution orbit, ContinuationOptions options) =>
        new(on, CubicCoefficient.AddTo((Orbit)orbit, Math.PI, options));
}

/// <summary>
/// A torus (Neimark–Sacker) point: a pair of multipliers e^(±iθ), with |v|′ = c|v|³ on the centre manifold.
/// <see cref="Orbit.Cubic"/> is c.
/// </summary>
public sealed class TorusPoint : OrbitPoint
{
    /// <summary>The solution carries the coefficient angle.</summary>
    internal TorusPoint(BranchKind on, Solution solution) : base(PointType.Torus, on, solution) { }

    /// <summary>The angle θ, between 0 and π.</summary>
    public double Angle => Solution.Coefficients["angle"];

    /// <summary>
    /// Supercritical if c is negative: the tori then lie on the side where the pair is outside the circle, and attract within the
    /// centre manifold. Degenerate at the strong resonances.
    /// </summary>
    public Criticality Criticality => KnownCriticality ?? CubicCoefficient.Afresh(Orbit, Angle);

    internal override Criticality? KnownCriticality => CubicCoefficient.Carried(Orbit);

    private protected override string Details => CubicCoefficient.Describe(Orbit);

    /// <summary>The point at an examined orbit.</summary>
    internal static TorusPoint At(BranchKind on, Solution orbit, double angle, ContinuationOptions options) =>
        new(on, CubicCoefficient.AddTo((Orbit)orbit.With("angle", angle), angle, options));
}

/// <summary>
/// The limit of orbits whose period grows without bound. Its orbit is the longest one computed; its parameters are the limit.
/// </summary>
public sealed class HomoclinicPoint : OrbitPoint
{
    /// <summary>The solution carries the coefficient fold, which is 1 or 0.</summary>
    internal HomoclinicPoint(BranchKind on, Solution solution) : base(PointType.Homoclinic, on, solution) { }

    /// <summary>Whether the orbits run into a fold of equilibria. If not, they run into a saddle.</summary>
    public bool MeetsFold => Solution.Coefficients["fold"] != 0;

    private protected override string Details => MeetsFold ? "to a fold" : "to a saddle";
}
