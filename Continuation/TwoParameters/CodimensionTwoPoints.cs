namespace ContinuationKit;

/// <summary>A fold at which the quadratic term vanishes, so that v′ = cv³ on the centre manifold.</summary>
public sealed class CuspPoint : EquilibriumPoint
{
    /// <summary>The solution carries the coefficient c.</summary>
    internal CuspPoint(BranchKind on, Solution solution) : base(PointType.Cusp, on, solution) { }

    /// <summary>
    /// The coefficient c. If it is negative, the outer two of the three equilibria nearby attract along the centre manifold.
    /// </summary>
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

    /// <summary>The angular frequency ω, in radians per unit of time.</summary>
    public double Omega => Solution.Coefficients["omega"];

    /// <summary>The second Lyapunov coefficient. If it is negative, the outer one of the two orbits nearby attracts.</summary>
    public double SecondLyapunovCoefficient => Solution.Coefficients["l2"];

    private protected override string Details => $"ω = {Omega.Show()}  l2 = {SecondLyapunovCoefficient.Show()}";
}

/// <summary>A root at 0 and a pair ±iω, with v′ = β₁ + v² + s|w|² and Re(w′/w) = β₂ + θv on the centre manifold.</summary>
public sealed class ZeroHopfPoint : EquilibriumPoint
{
    /// <summary>The solution carries the coefficient omega, and s and theta if they are known.</summary>
    internal ZeroHopfPoint(BranchKind on, Solution solution) : base(PointType.ZeroHopf, on, solution) { }

    /// <summary>The angular frequency ω, in radians per unit of time.</summary>
    public double Omega => Solution.Coefficients["omega"];

    /// <summary>The sign s: 1 or −1. Null if there is no term in v² or none in |w|², or if a saved run lacks it.</summary>
    public int? S => (int?)Solution.Optional("s");

    /// <summary>
    /// The coefficient θ. A curve of torus points begins here if sθ is negative. Null if there is no term in v², or if a saved
    /// run lacks it.
    /// </summary>
    public double? Theta => Solution.Optional("theta");

    private protected override string Details => $"ω = {Omega.Show()}{Solution.Shown("s", "theta")}";

    /// <summary>The point at an examined equilibrium that carries omega.</summary>
    internal static ZeroHopfPoint At(BranchKind on, Solution solution, LinearAlgebra algebra)
    {
        var form = ZeroHopfForm.Of((Equilibrium)solution, solution.Coefficients["omega"], algebra);
        return new(on, solution.WithExisting("s", form.S).WithExisting("theta", form.Theta));
    }
}

/// <summary>
/// Two pairs of roots on the imaginary axis. Their amplitudes obey r₁′ = r₁(β₁ + p₁₁r₁² + p₁₂r₂²) and
/// r₂′ = r₂(β₂ + p₂₁r₁² + p₂₂r₂²), where the first pair is the one of the higher frequency.
/// </summary>
public sealed class DoubleHopfPoint : EquilibriumPoint
{
    private const string OtherLyapunov = "l1_omega2";

    /// <summary>The solution carries the coefficients omega and omega2, and theta, delta and simple if they are known.</summary>
    internal DoubleHopfPoint(BranchKind on, Solution solution) : base(PointType.DoubleHopf, on, solution) { }

    /// <summary>The angular frequency of the Hopf curve on which the point was found.</summary>
    public double Omega => Solution.Coefficients["omega"];

    /// <summary>The angular frequency of the other pair.</summary>
    public double OtherOmega => Solution.Coefficients["omega2"];

    /// <summary>p₁₂/p₂₂. Null where that does not exist, as at a resonance, or if a saved run lacks it.</summary>
    public double? Theta => Solution.Optional("theta");

    /// <summary>p₂₁/p₁₁. Null where that does not exist, or if a saved run lacks it.</summary>
    public double? Delta => Solution.Optional("delta");

    /// <summary>Whether p₁₁p₂₂ is positive. Null if it is 0 or does not exist, or if a saved run lacks it.</summary>
    public bool? IsSimple => Solution.Optional("simple") is { } simple ? simple != 0 : null;

    /// <summary>The solution as a summary lists it: omega is the higher frequency, and l1 is of that pair.</summary>
    internal Solution ByFrequency
    {
        get
        {
            if (Omega > OtherOmega || Solution.Optional(OtherLyapunov) is null || Solution.Optional("l1") is null)
                return Solution;
            var swapped = Solution;
            foreach (string name in Solution.Coefficients.Names)
                swapped = swapped.With(name, Solution.Coefficients[name switch
                {
                    "omega" => "omega2",
                    "omega2" => "omega",
                    "l1" => OtherLyapunov,
                    OtherLyapunov => "l1",
                    _ => name,
                }]);
            return swapped;
        }
    }

    private protected override string Details =>
        $"ω = {Omega.Show()} and {OtherOmega.Show()}{Solution.Shown("theta", "delta", "simple")}";

    /// <summary>The point at an examined equilibrium that carries omega and omega2.</summary>
    internal static DoubleHopfPoint At(BranchKind on, Solution solution, LinearAlgebra algebra)
    {
        double omega = solution.Coefficients["omega"], other = solution.Coefficients["omega2"];
        var form = DoubleHopfForm.Of((Equilibrium)solution, Math.Max(omega, other), Math.Min(omega, other), algebra);
        double l1 = (other > omega ? form.P11 : form.P22) / other;
        return new(on, solution.With(OtherLyapunov, double.IsNaN(l1) ? 0 : l1)
            .WithExisting("theta", form.Theta).WithExisting("delta", form.Delta).WithExisting("simple", form.Simple));
    }
}
