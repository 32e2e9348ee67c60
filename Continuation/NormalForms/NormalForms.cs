using static ContinuationKit.ComplexVectors;

namespace ContinuationKit;

/// <summary>
/// The coefficients that classify bifurcations of equilibria. The critical eigenvector has Euclidean length 1 in the model's
/// own states, and a real one has its largest entry positive. A coefficient that does not exist is NaN.
/// </summary>
internal static class NormalForms
{
    // A part of a vector's square below this is the rounding of the rest.
    private const double LeastShown = 1e-28;

    // Entries that agree to this part are equal by a symmetry, and the first of them is made positive.
    private const double Tie = 1e-6;

    /// <summary>l₁ = Re c₁/ω, or exactly 0 where it vanishes within its error.</summary>
    public static double FirstLyapunov(CharacteristicMatrix delta, double omega, double[] scales, LinearAlgebra algebra)
    {
        var form = new HopfNormalForm(delta, omega, scales, algebra);
        return Math.Abs(form.First.Real) <= form.Noise ? 0 : Existing(form.First / omega);
    }

    /// <summary>l₂ = Re c₂/ω, where l₁ = 0.</summary>
    public static double SecondLyapunov(CharacteristicMatrix delta, double omega, double[] scales, LinearAlgebra algebra) =>
        Existing(new HopfNormalForm(delta, omega, scales, algebra, order: 2).Second() / omega);

    /// <summary>The a of v′ = av² at a simple root 0.</summary>
    public static double Fold(CharacteristicMatrix delta, LinearAlgebra algebra)
    {
        var (bordered, q) = AtZero(delta, algebra);
        return Existing(Dot(bordered.Left, Quadratic(delta, q)) / Dot(bordered.Left, delta.Slope(0).Times(q)));
    }

    /// <summary>The c of v′ = cv³, where a = 0.</summary>
    public static double Cusp(CharacteristicMatrix delta, LinearAlgebra algebra)
    {
        var (bordered, q) = AtZero(delta, algebra);
        var manifold = new CentreManifold(delta, 0, 3, 0);
        manifold.Set(1, 0, q);
        manifold.Set(2, 0, bordered.Solve(CentreManifold.Term(manifold.Defect(), 2, 0)).H);
        Complex[] cubic = CentreManifold.Term(manifold.Defect(), 3, 0);
        return Existing(Dot(bordered.Left, cubic) / Dot(bordered.Left, delta.Slope(0).Times(q)));
    }

    /// <summary>The a and b of v′ = w, w′ = av² + bvw at a double root 0.</summary>
    public static (double A, double B) BogdanovTakens(CharacteristicMatrix delta, LinearAlgebra algebra)
    {
        var (bordered, q) = AtZero(delta, algebra);
        var manifold = new CentreManifold(delta, 0, 2, 1);
        Complex[] Defect(int j, int k) => CentreManifold.Term(manifold.Defect(), j, k);

        // The defect's part outside the range of Δ(0) is affine in the coefficient of the same monomial, and must vanish.
        double Solve(int j, int k)
        {
            var without = Dot(bordered.Left, Defect(j, k));
            double trial = without.Magnitude / Bulk(bordered.Left, delta.Slope(0).Times(CentreManifold.Term(manifold.H, 0, 1)));
            manifold.W[j, k] = double.IsNormal(trial) ? trial : 1;
            manifold.W[j, k] *= without / (without - Dot(bordered.Left, Defect(j, k)));
            return Existing(manifold.W[j, k]);
        }

        manifold.V[0, 1] = 1;
        manifold.Set(1, 0, q);
        manifold.Set(0, 1, bordered.Solve(Defect(0, 1)).H);
        double a = Solve(2, 0);
        manifold.Set(2, 0, bordered.Solve(Defect(2, 0)).H);
        return (a, Solve(1, 1));
    }

    /// <summary>From the real part of a cubic coefficient, which is 0 where it vanishes within its error.</summary>
    public static Criticality CriticalityOf(double cubic) =>
        cubic < 0 ? Criticality.Supercritical : cubic > 0 ? Criticality.Subcritical : Criticality.Degenerate;

    /// <summary>How many roots lie on the imaginary axis.</summary>
    public static int NeutralRoots(Equilibrium point) =>
        point.Spectrum.Where(point.Spectrum.IsFaint).Values.Length;

    /// <summary>½ B(q, q): the second-order term of the equations of an equilibrium, along q.</summary>
    public static Complex[] Quadratic(CharacteristicMatrix delta, Complex[] q)
    {
        var manifold = new CentreManifold(delta, 0, 2, 0);
        manifold.Set(1, 0, q);
        return CentreManifold.Term(manifold.Defect(), 2, 0);
    }

    /// <summary>
    /// The Euclidean length of a vector in the states that the model shows; in all unknowns, if it has none there.
    /// </summary>
    public static double Length(Model model, Complex[] q)
    {
        double shown = 0, all = 0;
        for (int i = 0; i < q.Length; i++)
        {
            double square = q[i].Real * q[i].Real + q[i].Imaginary * q[i].Imaginary;
            all += square;
            shown += model.Equations.Unknowns[i].State.IsHidden ? 0 : square;
        }
        return Math.Sqrt(shown > LeastShown * all ? shown : all);
    }

    private static (BorderedMatrix Bordered, Complex[] Q) AtZero(CharacteristicMatrix delta, LinearAlgebra algebra)
    {
        var bordered = BorderedMatrix.Around(delta.At(0), algebra);
        double largest = 0;
        for (int i = 0; i < delta.Size; i++)
            if (!delta.Model.Equations.Unknowns[i].State.IsHidden
                && Math.Abs(bordered.Right[i].Real) > (1 + Tie) * Math.Abs(largest))
                largest = bordered.Right[i].Real;
        return (bordered, Times((largest < 0 ? -1 : 1) / Length(delta.Model, bordered.Right), bordered.Right));
    }

    private static double Existing(Complex coefficient) =>
        double.IsFinite(coefficient.Real) ? coefficient.Real + 0.0 : double.NaN;
}
