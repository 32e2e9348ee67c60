namespace ContinuationKit;

/// <summary>Which way the new solutions of a Hopf point, a period doubling or a torus point go.</summary>
public enum Criticality
{
    /// <summary>The cubic coefficient is negative: they lie on the side where the critical mode is unstable.</summary>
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

/// <summary>A Hopf point: a pair of characteristic roots ±iω, at which periodic orbits are born.</summary>
public sealed class HopfPoint : EquilibriumPoint
{
    /// <summary>The solution carries the coefficients omega and l1, the latter 0 where it vanishes within its error.</summary>
    internal HopfPoint(BranchKind on, Solution solution) : base(PointType.Hopf, on, solution) { }

    /// <summary>The angular frequency ω, in radians per unit of time. The orbits begin with the period 2π/ω.</summary>
    public double Omega => Solution.Coefficients["omega"];

    /// <summary>
    /// The first Lyapunov coefficient Re c₁/ω, where v′ = iωv + c₁v|v|² for an eigenvector of length 1. It is 0 where it vanishes
    /// within its error, or does not exist.
    /// </summary>
    public double FirstLyapunovCoefficient => Solution.Coefficients["l1"];

    /// <summary>Which way the orbits go, by the sign of that coefficient.</summary>
    public Criticality Criticality => NormalForms.CriticalityOf(FirstLyapunovCoefficient);

    internal override Criticality? KnownCriticality => Solution.Coefficients.Contains("l1") ? Criticality : null;

    private protected override string Details => $"ω = {Omega.Show()}  {Criticality.ToString().ToLowerInvariant()}";

    /// <summary>
    /// The Hopf point at an examined equilibrium with the critical roots ±iω. A multiple pair has no first Lyapunov coefficient.
    /// </summary>
    internal static HopfPoint At(ContinuationOptions options, Solution solution, double omega, bool isSimple = true)
    {
        var equilibrium = (Equilibrium)solution;
        double l1 = isSimple
            ? NormalForms.FirstLyapunov(equilibrium.Matrix, omega, equilibrium.Scales, options.LinearAlgebra)
            : 0;

        // With more roots on the axis, the point is plainly degenerate.
        l1 = double.IsNaN(l1) && solution.Spectrum.CountOf(Role.Critical) > 2 ? 0 : l1;
        return new(BranchKind.Equilibrium, equilibrium.With("omega", omega).WithCoefficient("l1", l1));
    }

    /// <summary>The same, at an equilibrium whose roots ±iω are not yet examined and marked.</summary>
    internal static HopfPoint Examine(ContinuationOptions options, Solution solution, double omega) =>
        At(options, solution.Examined(options).WithCritical(new Complex(0, omega), new Complex(0, -omega)), omega);

    /// <summary>
    /// The Hopf point near a guess of the state, of the frequency, and of the parameter (the model's value). Null if there is
    /// none.
    /// </summary>
    internal static HopfPoint? Near(
        Model model, double[] x, ParameterRange range, double omega, double[] scales, ContinuationOptions options) =>
        HopfSearch.Near(new(model, range, options, scales, model.Parameters[range.Name]), x, omega);
}

/// <summary>A fold of equilibria: a root passes 0, and the branch turns back.</summary>
public sealed class FoldPoint : EquilibriumPoint
{
    internal FoldPoint(BranchKind on, Solution solution) : base(PointType.Fold, on, solution) { }

    /// <summary>
    /// The a of v′ = av² on the centre manifold, for an eigenvector of length 1 whose largest entry is positive. It is 0 where it
    /// does not exist.
    /// </summary>
    public double QuadraticCoefficient =>
        NormalForms.Fold(Equilibrium.Matrix, LinearAlgebra.Default) is var a and not double.NaN ? a : 0;
}

/// <summary>A crossing of two branches of equilibria.</summary>
public sealed class BranchPoint : EquilibriumPoint
{
    internal BranchPoint(BranchKind on, Solution solution) : base(PointType.Branch, on, solution) { }

    /// <summary>
    /// The other branch through this point, followed both ways. Where several cross, it is one of them, with a doubt.
    /// </summary>
    public EquilibriumBranch SwitchBranch(ParameterRange range, ContinuationOptions? options = null) => new(
        Failures.ForCaller(() => BranchSwitching.Switch(this, ParameterRange.Check(Solution.Model, range)[0], options ?? new())));
}
