using static ContinuationKit.ComplexVectors;

namespace ContinuationKit;

/// <summary>v′ = iωv + c₁v|v|² + c₂v|v|⁴ at a Hopf point, where x = x₀ + vq + v̄q̄ + … and q has length 1.</summary>
internal sealed class HopfNormalForm
{
    // A response of this many times its force, in the scales, is that of a resonance.
    private const double Resonant = 1e11;

    // What cancels inside f leaves this rounding on the states' scale.
    private const double Cancelled = 1e-14;

    private readonly CharacteristicMatrix delta;
    private readonly double omega;
    private readonly double[] scales;
    private readonly LinearAlgebra algebra;
    private readonly CentreManifold manifold;
    private readonly Complex[] q, p;
    private readonly ComplexBorderedLu?[] harmonics = new ComplexBorderedLu?[4];

    /// <summary>Solves as far as c₁, with room to go on to c₂ if the order is 2.</summary>
    public HopfNormalForm(CharacteristicMatrix delta, double omega, double[] scales, LinearAlgebra algebra, int order = 1)
    {
        (this.delta, this.omega, this.scales, this.algebra) = (delta, omega, scales, algebra);
        (q, p) = delta.NullVectors(new(0, omega), algebra);
        double length = NormalForms.Length(delta.Model, q);
        (q, p) = (Times(1 / length, q), Times(length, p));
        manifold = new(delta, omega, order + 1, order);
        manifold.Set(1, 0, q);

        var defect = manifold.Defect();
        double bulk = Bulk(p, CentreManifold.Term(defect, 2, 1));
        bulk += Bulk(p, CentreManifold.Term(defect, 2, 0)) * Bulk(p, CentreManifold.Term(defect, 1, 1)) / omega;
        Remove(defect, 2, 0);
        Remove(defect, 1, 1);
        Complex[] cubic = CentreManifold.Term(manifold.Defect(), 2, 1);
        First = Dot(p, cubic);

        Noise = manifold.TermError * (bulk + Bulk(p, cubic)) + Cancelled * omega * Math.Pow(Extent(q, scales), 2);
    }

    /// <summary>c₁, or NaN where it does not exist.</summary>
    public Complex First { get; }

    /// <summary>How far from 0 the errors can take c₁.</summary>
    public double Noise { get; }

    /// <summary>The eigenvector q, and the left one with pᵀΔ′q = 1.</summary>
    public (Complex[] Right, Complex[] Left) Mode => (q, p);

    /// <summary>
    /// The h with Δ(iν) h = a term of the defect. At a resonance there is none, unless that term is 0, and it is NaN. The
    /// frequency ω sets the scale of time.
    /// </summary>
    public static Complex[] Response(Func<ComplexBorderedLu> factors, Complex[] term, double omega, double[] scales)
    {
        double force = Extent(term, scales);
        if (force == 0)
            return term;
        Complex[] h = [.. term];
        var lu = factors();
        lu.Solve(h);
        if (lu.IsSingular || Math.Min(omega, 1) * Extent(h, scales) > Resonant * force)
            Array.Fill(h, double.NaN);
        return h;
    }

    /// <summary>c₂. Call it once, on a form of order 2.</summary>
    public Complex Second()
    {
        var defect = manifold.Defect();
        var resonant = new BorderedMatrix(delta.At(new(0, omega)), delta.Slope(new(0, omega)).Times(q), Dual(q), algebra);
        Remove(defect, 3, 0);
        manifold.Set(2, 1, resonant.Solve(CentreManifold.Term(defect, 2, 1)).H);
        (manifold.V[2, 1], manifold.W[1, 2]) = (First, Complex.Conjugate(First));
        defect = manifold.Defect();
        Remove(defect, 3, 1);
        Remove(defect, 2, 2);
        return Dot(p, CentreManifold.Term(manifold.Defect(), 3, 2));
    }

    private void Remove(Jet[] defect, int j, int k) => manifold.Set(j, k, Response(
        () => harmonics[j - k] ??= new(algebra, delta.At(new(0, (j - k) * omega))),
        CentreManifold.Term(defect, j, k), omega, scales));
}
