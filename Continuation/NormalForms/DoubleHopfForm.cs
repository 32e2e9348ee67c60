using static ContinuationKit.ComplexVectors;

namespace ContinuationKit;

/// <summary>
/// r₁′ = r₁(p₁₁r₁² + p₁₂r₂²) and r₂′ = r₂(p₂₁r₁² + p₂₂r₂²) at a double Hopf point, for the amplitudes of eigenvectors of length
/// 1. A coefficient that vanishes within its error is 0, and one that does not exist is NaN.
/// </summary>
internal sealed record DoubleHopfForm(double P11, double P12, double P21, double P22)
{
    // Frequencies that are this near are one, as they are under a symmetry.
    private const double Equal = 1e-6;

    public double Theta => P22 == 0 ? double.NaN : P12 / P22;

    public double Delta => P11 == 0 ? double.NaN : P21 / P11;

    /// <summary>1 if p₁₁p₂₂ is positive, and 0 if it is negative.</summary>
    public double Simple => (P11 * P22) switch { > 0 => 1, < 0 => 0, _ => double.NaN };

    public static DoubleHopfForm Of(Equilibrium point, double first, double second, LinearAlgebra algebra)
    {
        if (NormalForms.NeutralRoots(point) > 4 || Math.Abs(first - second) < Equal * first)
            return new(double.NaN, double.NaN, double.NaN, double.NaN);
        var (delta, scales) = (point.Matrix, point.Scales);
        HopfNormalForm one = new(delta, first, scales, algebra), two = new(delta, second, scales, algebra);
        static double Own(HopfNormalForm form) => Math.Abs(form.First.Real) <= form.Noise ? 0 : form.First.Real;

        // The coefficient of u|v|² in u′, where u has the frequency ν and v has ω.
        double Cross(HopfNormalForm driven, double nu, HopfNormalForm driver, double omega)
        {
            var manifold = new CentreManifold(delta, omega, 1, 1, nu, 1);
            manifold.Set(1, 0, driver.Mode.Right);
            manifold.Set(0, 0, 1, driven.Mode.Right);
            var defect = manifold.Defect();
            void Remove(int j, int k, int l) => manifold.Set(j, k, l, HopfNormalForm.Response(
                () => new(algebra, delta.At(new(0, (j - k) * omega + l * nu))),
                CentreManifold.Term(defect, j, k, l), nu, scales));

            Remove(1, 1, 0);
            Remove(1, 0, 1);
            Remove(0, 1, 1);
            Complex[] left = driven.Mode.Left, cubic = CentreManifold.Term(manifold.Defect(), 1, 1, 1);
            double value = Dot(left, cubic).Real, bulk = Bulk(left, cubic) + Bulk(left, CentreManifold.Term(defect, 1, 1, 1));
            return Math.Abs(value) <= manifold.TermError * bulk ? 0 : value;
        }

        return new(Own(one), Cross(one, first, two, second), Cross(two, second, one, first), Own(two));
    }
}
