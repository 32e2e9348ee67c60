namespace ContinuationKit;

/// <summary>Which way the orbits of a Hopf point go.</summary>
public enum Criticality
{
    /// <summary>The first Lyapunov coefficient is negative: the orbits lie on the side where the pair is unstable.</summary>
    Supercritical,

    /// <summary>It is positive: they lie on the other side.</summary>
    Subcritical,

    /// <summary>It vanishes within its error, or does not exist.</summary>
    Degenerate,
}

/// <summary>A bifurcation of an equilibrium.</summary>
public abstract class EquilibriumPoint : SpecialPoint
{
    private protected EquilibriumPoint(PointType type, BranchKind on, Solution solution) : base(type, on, solution) { }

    /// <summary>The equilibrium here.</summary>
    public Equilibrium Equilibrium => (Equilibrium)Solution;
}

/// <summary>A pair of characteristic roots ±iω.</summary>
public sealed class HopfPoint : EquilibriumPoint
{
    /// <summary>The solution carries the coefficients omega and l1, the latter 0 where it vanishes within its error.</summary>
    internal HopfPoint(BranchKind on, Solution solution) : base(PointType.Hopf, on, solution) { }

    /// <summary>The frequency ω.</summary>
    public double Omega => Solution.Coefficients["omega"];

    /// <summary>The first Lyapunov coefficient.</summary>
    public double FirstLyapunovCoefficient => Solution.Coefficients["l1"];

    /// <summary>Which way the orbits go.</summary>
    public Criticality Criticality =>
        FirstLyapunovCoefficient switch { < 0 => Criticality.Supercritical, > 0 => Criticality.Subcritical, _ => Criticality.Degenerate };

    private protected override string Details => $"ω = {Omega.Show()}  {Criticality.ToString().ToLowerInvariant()}";
}

/// <summary>A fold of equilibria.</summary>
public sealed class FoldPoint : EquilibriumPoint
{
    internal FoldPoint(BranchKind on, Solution solution) : base(PointType.Fold, on, solution) { }
}

/// <summary>A crossing of two branches of equilibria.</summary>
public sealed class BranchPoint : EquilibriumPoint
{
    internal BranchPoint(BranchKind on, Solution solution) : base(PointType.Branch, on, solution) { }
}
