using static ContinuationKit.ComplexVectors;

namespace ContinuationKit;

/// <summary>
/// u′ = au² + b|v|² and Re(v′/v) = cu at a zero-Hopf point, where x = x₀ + ur + vq + v̄q̄ + …. Both eigenvectors have the extent
/// 1 in the scales. A coefficient that vanishes within its error is 0, and one that does not exist is NaN.
/// </summary>
internal sealed record ZeroHopfForm(double A, double B, double C, Complex[] R, Complex[] Q)
{
    // A coefficient has the first error as a part of the largest quadratic term, since r and q carry their errors into all. A
    // point where branches cross may also lie the second distance off along r, where a cubic term passes for a quadratic one.
    private const double OfTerm = 1e-8, Displaced = 1e-6;

    /// <summary>The s of the form in which u is scaled to make a = 1, and v to make |b| = 1.</summary>
    public double S => A * B is not (0 or double.NaN) and var product ? Math.Sign(product) : double.NaN;

    /// <summary>The θ of that form.</summary>
    public double Theta => A == 0 ? double.NaN : C / A;

    public static ZeroHopfForm Of(Equilibrium point, double omega, LinearAlgebra algebra)
    {
        if (NormalForms.NeutralRoots(point) > 3)
            return new(double.NaN, double.NaN, double.NaN, [], []);
        var (delta, scales) = (point.Matrix, point.Scales);
        (Complex[], Complex[]) Mode(Complex root)
        {
            var (right, left) = delta.NullVectors(root, algebra);
            double extent = Extent(right, scales);
            return (Times(1 / extent, right), Times(extent, left));
        }

        var ((r, ofZero), (q, ofPair)) = (Mode(0), Mode(new(0, omega)));
        var manifold = new CentreManifold(delta, omega, 1, 1, nu: 0, l: 3);
        manifold.Set(1, 0, q);
        manifold.Set(0, 0, 1, r);
        var defect = manifold.Defect();
        double Size(int j, int k, int l) => Extent(CentreManifold.Term(defect, j, k, l), scales);
        double largest = Math.Max(Size(0, 0, 2), Math.Max(Size(1, 1, 0), Size(1, 0, 1)));
        double Coefficient(Complex[] left, int j, int k, int l)
        {
            Complex[] term = CentreManifold.Term(defect, j, k, l), next = CentreManifold.Term(defect, j, k, l + 1);
            double value = Dot(left, term).Real;
            double noise = (manifold.TakesDifferences ? Displaced : OfTerm) * largest * Bulk(left, Taylor.ToComplex(scales));
            return Math.Abs(value) <= double.MaxNumber(noise, Displaced * Bulk(left, next)) ? 0 : value;
        }

        return new(Coefficient(ofZero, 0, 0, 2), Coefficient(ofZero, 1, 1, 0), Coefficient(ofPair, 1, 0, 1), r, q);
    }
}
