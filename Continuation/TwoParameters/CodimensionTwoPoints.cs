namespace ContinuationKit;

/// <summary>A fold at which the quadratic term vanishes, so that v′ = cv³ on the centre manifold.</summary>
public sealed class CuspPoint : EquilibriumPoint
{
    /// <summary>The solution carries the coefficient c.</summary>
    internal CuspPoint(BranchKind on, Solution solution) : base(PointType.Cusp, on, solution) { }

    /// <summary>c. If it is negative, the outer two of the three equilibria nearby attract along the centre manifold.</summary>
    public double CubicCoefficient => Solution.Coefficients["c"];

    private protected override string Details => $"c = {CubicCoefficient.Show()}";
}

/// <summary>A double root at 0, with v′ = w and w′ = av² + bvw on the centre manifold.</summary>
public sealed class BogdanovTakensPoint : EquilibriumPoint
{
    /// <summary>The solution carries the coefficients a and b.</summary>
    internal BogdanovTakensPoint(BranchKind on, Solution solution) : base(PointType.BogdanovTakens, on, solution) { }

    /// <summary>The coefficient of v².</summary>
    public double A => Solution.Coefficients["a"];

    /// <summary>The coefficient of vw. The Hopf points nearby are supercritical if ab is negative.</summary>
    public double B => Solution.Coefficients["b"];

    private protected override string Details => $"a = {A.Show()}  b = {B.Show()}";
}

/// <summary>A Hopf point at which the first Lyapunov coefficient changes sign.</summary>
public sealed class BautinPoint : EquilibriumPoint
{
    /// <summary>The solution carries the coefficients omega, l1 and l2.</summary>
    internal BautinPoint(BranchKind on, Solution solution) : base(PointType.Bautin, on, solution) { }

    /// <summary>The frequency ω.</summary>
    public double Omega => Solution.Coefficients["omega"];

    /// <summary>The second Lyapunov coefficient. If it is negative, the outer one of the two orbits nearby attracts.</summary>
    public double SecondLyapunovCoefficient => Solution.Coefficients["l2"];

    private protected override string Details => $"ω = {Omega.Show()}  l2 = {SecondLyapunovCoefficient.Show()}";
}

/// <summary>A root at 0 and a pair ±iω.</summary>
public sealed class ZeroHopfPoint : EquilibriumPoint
{
    /// <summary>The solution carries the coefficient omega.</summary>
    internal ZeroHopfPoint(BranchKind on, Solution solution) : base(PointType.ZeroHopf, on, solution) { }

    /// <summary>The frequency ω.</summary>
    public double Omega => Solution.Coefficients["omega"];

    private protected override string Details => $"ω = {Omega.Show()}";
}

/// <summary>Two pairs of roots on the imaginary axis.</summary>
public sealed class DoubleHopfPoint : EquilibriumPoint
{
    /// <summary>The solution carries the coefficients omega and omega2.</summary>
    internal DoubleHopfPoint(BranchKind on, Solution solution) : base(PointType.DoubleHopf, on, solution) { }

    /// <summary>The frequency of the Hopf curve on which the point was found.</summary>
    public double Omega => Solution.Coefficients["omega"];

    /// <summary>The frequency of the other pair.</summary>
    public double OtherOmega => Solution.Coefficients["omega2"];

    private protected override string Details => $"ω = {Omega.Show()} and {OtherOmega.Show()}";
}
