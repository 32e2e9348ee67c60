namespace ContinuationKit;

/// <summary>
/// The Lyapunov–Schmidt splitting of Cushing (1979, Appendix A), for L x = T(x, λ, ε) + εh on periodic functions. A function is
/// given by its harmonics: x[j] is the vector that multiplies e^(ijωt), for j ≥ 0. L is then block diagonal, with blocks
/// Δ(ijω). At a Hopf point the block j = 1 is singular, and m = 2; under forcing none is, and m = 0.
/// </summary>
internal sealed class Splitting
{
    private readonly CharacteristicMatrix delta;
    private readonly double omega;
    private readonly ComplexSparseMatrix[] blocks;
    private readonly ComplexBorderedLu[] inverses;
    private readonly Complex[] adjoint = [];
    private readonly int n;

    /// <param name="delta">The linear part, at the equilibrium.</param>
    /// <param name="omega">The angular frequency.</param>
    /// <param name="harmonics">The highest harmonic.</param>
    /// <param name="gauge">
    /// For m = 2, picks from the null vector of Δ(iω) the unknown whose first harmonic is to be exactly ε cos ωt. That fixes y,
    /// and the complement M of N(L). Null for m = 0.
    /// </param>
    /// <param name="algebra">The back end.</param>
    public Splitting(CharacteristicMatrix delta, double omega, int harmonics, Func<Complex[], int>? gauge, LinearAlgebra algebra)
    {
        (this.delta, this.omega) = (delta, omega);
        (n, blocks, inverses) = (delta.Size, new ComplexSparseMatrix[harmonics + 1], new ComplexBorderedLu[harmonics + 1]);
        for (int j = 0; j <= harmonics; j++)
        {
            blocks[j] = delta.At(new(0, j * omega));
            if (j != 1 || gauge is null)
            {
                inverses[j] = new(algebra, blocks[j]);
                continue;
            }

            // [Δ, Δ′q; e_gaugeᵀ, 0] is regular at a simple root. Its last unknown takes up (I − P) of a right side.
            var (q, p) = delta.NullVectors(new(0, omega), algebra);
            int pinned = gauge(q);
            Complex[] column = delta.Slope(new(0, omega)).Times(q), row = new Complex[n];
            row[pinned] = 1;
            inverses[1] = new(algebra, blocks[1], [column], [row]);
            (adjoint, Y) = (ComplexVectors.Times(2 * q[pinned], p), ComplexVectors.Times(0.5 / q[pinned], q));
        }
    }

    /// <summary>For m = 2, the first harmonic of y ∈ N(L).</summary>
    public Complex[] Y { get; } = [];

    /// <summary>A harmonic, other than the critical one, whose block is singular, so that H1 fails; or −1.</summary>
    public int Resonance => Array.FindIndex(inverses, lu => lu.IsSingular);

    /// <summary>A vector of these sizes that shares no symmetry with any model.</summary>
    public static Complex[] Generic(double[] scales) =>
        Vectors.Tabulate<Complex>(scales.Length, i => scales[i] * (1 + 0.7 * Vectors.Patternless(i, 0)));

    /// <summary>L x.</summary>
    public Complex[][] L(Complex[][] x) => [.. x.Select((harmonic, j) => blocks[j].Times(harmonic))];

    /// <summary>
    /// The m = 2 components of (I − P) r, as the multiple of Δ′(iω) y that it is, from the first harmonic of r.
    /// </summary>
    public Complex C(Complex[] first) => ComplexVectors.Dot(adjoint, first);

    /// <summary>A P r: the z in M with L z = P r.</summary>
    public Complex[][] AP(Complex[][] r) => [.. r.Select(AP)];

    /// <summary>
    /// About how far ijω lies from the nearest characteristic root, the critical one aside, in units of ω. H1 fails where this
    /// is 0. Near a root μ, Δ⁻¹Δ′ has the eigenvalue 1/(ijω − μ), which power iteration finds.
    /// </summary>
    public double Detuning(int j, double[] scales)
    {
        // Only the order of magnitude is needed.
        const int Passes = 4;

        var (slope, v) = (delta.Slope(new(0, j * omega)), Generic(scales));
        double growth = inverses[j].IsSingular ? double.PositiveInfinity : 1;
        for (int pass = 0; pass < Passes && double.IsNormal(growth); pass++)
        {
            v = AP(slope.Times(ComplexVectors.Times(1 / growth, v)), j);
            growth = ComplexVectors.Extent(v, scales);
        }
        return double.IsNaN(growth) ? 0 : 1 / (growth * omega);
    }

    private Complex[] AP(Complex[] harmonic, int j)
    {
        Complex[] z = j == 1 && Y.Length > 0 ? [.. harmonic, 0] : [.. harmonic];
        inverses[j].Solve(z);
        return z[..n];
    }
}
