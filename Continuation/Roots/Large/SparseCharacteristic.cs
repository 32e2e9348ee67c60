namespace ContinuationKit;

/// <summary>
/// The sparse factors of Δ(σ), for one shift σ after another, in the scales of the unknowns. An instance serves one thread.
/// </summary>
internal sealed class SparseCharacteristic
{
    private readonly Coupling[] couplings, delayed;
    private readonly bool[] isDifferential;
    private readonly Complex[] values, diagonal, transforms, slopes, product;
    private readonly ComplexSparseLu lu;
    private readonly CancellationToken cancellation;

    public SparseCharacteristic(
        CharacteristicMatrix matrix, double[] scales, LinearAlgebra algebra, CancellationToken cancellation)
    {
        (Delays, Abscissa, lu, this.cancellation) = (matrix.Delays, matrix.Abscissa, new(matrix.Pattern, algebra), cancellation);
        couplings = Array.ConvertAll(matrix.Couplings, c => c with { Value = c.Value * scales[c.Column] / scales[c.Row] });
        delayed = Array.FindAll(couplings, coupling => coupling.Delay >= 0);
        isDifferential = Vectors.Tabulate(matrix.Size, matrix.IsDifferential);
        (values, diagonal, product) = (new Complex[couplings.Length], new Complex[Size], new Complex[Size]);
        (transforms, slopes) = (new Complex[Delays.Length], new Complex[Delays.Length]);
    }

    public int Size => isDifferential.Length;

    public Measure[] Delays { get; }

    public double Abscissa { get; }

    public Complex Shift { get; private set; }

    /// <summary>How many times Δ has been factored.</summary>
    public int Work { get; private set; }

    /// <summary>False if Δ(σ) is singular, or does not exist. A singular one still serves for inverse iteration.</summary>
    public bool Factor(Complex sigma, FactorUse use = FactorUse.Solutions)
    {
        cancellation.ThrowIfCancellationRequested();
        (Shift, Work) = (sigma, Work + 1);
        for (int d = 0; d < Delays.Length; d++)
            (transforms[d], slopes[d]) = sigma.Real > Abscissa ? Delays[d].TransformAndSlope(sigma) : (double.NaN, 0);
        for (int i = 0; i < diagonal.Length; i++)
            diagonal[i] = isDifferential[i] ? sigma : 0;
        for (int e = 0; e < values.Length; e++)
            values[e] = couplings[e].Delay < 0 ? -couplings[e].Value : -couplings[e].Value * transforms[couplings[e].Delay];
        return lu.Factor(new() { Values = values, Diagonal = diagonal }, use);
    }

    /// <summary>log det Δ(λ), or NaN.</summary>
    public Complex LogDeterminant(Complex lambda) => Factor(lambda, FactorUse.Determinant) ? lu.LogDeterminant() : double.NaN;

    /// <summary>
    /// v ← Δ(σ)⁻¹ Δ[σ, λ] v, or the same with both transposed, for the divided difference of Δ. A null vector of Δ(λ) is an
    /// eigenvector of this map, with the eigenvalue 1/(σ − λ).
    /// </summary>
    public void Invert(Complex lambda, Complex[] v, bool transposed = false)
    {
        // Nearer than this part of the shift, a difference has fewer digits than the derivative at the middle.
        const double Close = 1e-5;

        cancellation.ThrowIfCancellationRequested();
        var quotients = lambda == Shift ? slopes : Vectors.Tabulate(Delays.Length, d =>
            (lambda - Shift).Magnitude < Close * Shift.Magnitude
                ? Delays[d].TransformAndSlope((lambda + Shift) / 2).Slope
                : (Delays[d].Transform(lambda) - transforms[d]) / (lambda - Shift));
        for (int i = 0; i < v.Length; i++)
            product[i] = isDifferential[i] ? v[i] : 0;
        foreach (var (row, column, delay, value) in delayed)
            product[transposed ? column : row] -= value * quotients[delay] * v[transposed ? row : column];
        product.CopyTo(v, 0);
        if (transposed)
            lu.SolveTransposed(v);
        else
            lu.Solve(v);
    }

    /// <summary>pᵀΔ(λ)q as a function of λ.</summary>
    public RayleighFunctional Between(Complex[] p, Complex[] q)
    {
        // Each row is summed first, so that its large terms cancel before they meet those of other rows.
        static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);
        var (mass, instant, bulk, weights) = (Complex.Zero, Complex.Zero, 0.0, new Complex[Delays.Length]);
        Array.Clear(product);
        foreach (var (row, column, delay, value) in couplings)
        {
            if (delay < 0)
                product[row] += value * q[column];
            else
                weights[delay] += value * p[row] * q[column];
            bulk += Math.Abs(value) * Size(p[row]) * Size(q[column]);
        }
        for (int i = 0; i < p.Length; i++)
            (mass, instant) = (mass + (isDifferential[i] ? p[i] * q[i] : 0), instant + p[i] * product[i]);
        return new(mass, instant, weights, bulk);
    }
}

/// <summary>λ Mass − Instant − Σ K̂_d(λ) Weights[d], with the sum of the moduli of the terms that went into these.</summary>
internal sealed record RayleighFunctional(Complex Mass, Complex Instant, Complex[] Weights, double Bulk);
