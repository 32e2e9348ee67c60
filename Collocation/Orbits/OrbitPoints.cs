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

/// <summary>A multiplier at −1.</summary>
public sealed class PeriodDoublingPoint : OrbitPoint
{
    internal PeriodDoublingPoint(BranchKind on, Solution solution) : base(PointType.PeriodDoubling, on, solution) { }
}

/// <summary>A pair of multipliers e^(±iθ).</summary>
public sealed class TorusPoint : OrbitPoint
{
    /// <summary>The solution carries the coefficient angle.</summary>
    internal TorusPoint(BranchKind on, Solution solution) : base(PointType.Torus, on, solution) { }

    /// <summary>θ, between 0 and π.</summary>
    public double Angle => Solution.Coefficients["angle"];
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
