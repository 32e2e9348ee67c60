namespace ContinuationKit;

/// <summary>
/// A chain of first-order stages with one decay rate a: y₁′ = a (g − y₁) and y_j′ = a (y_{j−1} − y_j), with the output
/// Σ Weights[j − 1] y_j. Its transform is Σ Weights[j − 1] (a / (λ + a))^j.
/// </summary>
internal sealed record FilterChain(double Rate, double[] Weights);

/// <summary>A kernel at given parameter values: an immutable measure dh(s) on s ≥ 0.</summary>
internal abstract class Measure
{
    /// <summary>
    /// The transform holds right of this. −∞ for finite support. For a heavy tail, the limit of what its cut resolves.
    /// </summary>
    public abstract double Abscissa { get; }

    /// <summary>The true abscissa is 0, and the tail is cut where it falls below rounding.</summary>
    public virtual bool HasHeavyTail => false;

    /// <summary>The lag and its weight, if the measure is one atom. Every other measure is a density.</summary>
    public virtual (double Lag, double Weight)? Atom => null;

    /// <summary>The exact filter of ODEs, if the density is a sum of polynomials times real exponentials on [0, ∞).</summary>
    public virtual IReadOnlyList<FilterChain>? Filter => null;

    /// <summary>
    /// The lags, in rising order, at which the measure is not smooth: an atom, the finite ends of the support, corners.
    /// </summary>
    public abstract IReadOnlyList<double> Breaks { get; }

    /// <summary>The density as polynomials, as far as it matters. It is made when it is first needed. An atom has none.</summary>
    public abstract PiecewiseDensity Pieces { get; }

    /// <summary>K̂(λ) = ∫ e^(−λs) dh(s).</summary>
    public virtual Complex Transform(Complex lambda) => TransformAndSlope(lambda).Value;

    /// <summary>K̂(λ) and K̂′(λ).</summary>
    public abstract (Complex Value, Complex Slope) TransformAndSlope(Complex lambda);

    /// <summary>For a density in closed form with a finite last break b, the factor of e^(−λb) in K̂(λ). Else null.</summary>
    public virtual Complex? EndTerm(Complex lambda) => null;

    /// <summary>∂K̂(λ)/∂p_j, for the model's parameter j.</summary>
    public abstract Complex TransformByParameter(Complex lambda, int j);

    /// <summary>
    /// The Taylor coefficients in ε of K̂(λ(ε); p(ε)), as many as λ has. p[j] holds those of the model's parameter j, or is
    /// null where that is constant; p[j][0] is the value at which the kernel was bound.
    /// </summary>
    public abstract Complex[] TransformSeries(Complex[] lambda, double[]?[] p);

    /// <summary>
    /// An upper bound of |K̂(λ)| for Re λ ≥ σ and |λ| ≥ radius. For a density it falls to 0 as the radius grows.
    /// </summary>
    public abstract double Bound(double sigma, double radius);

    /// <summary>
    /// A lag L, not much longer than needed, with ∫_L^∞ e^(−σs) |dh| ≤ tolerance ∫₀^∞ |dh|. ∞ if σ is not right of the abscissa.
    /// </summary>
    public abstract double Reach(double sigma, double tolerance);

    /// <summary>The density, 0 outside its support.</summary>
    public abstract double Density(double s);

    /// <summary>
    /// moments[j] = ∫ K(s) P_j(ξ) ds over [from, to], for Legendre's P_j and ξ = (2s − from − to)/(to − from), to about 1e-13
    /// of the mass. The interval may reach outside the support, below 0 too, and across breaks and singularities. For densities.
    /// </summary>
    public abstract void Moments(double from, double to, Span<double> moments);

    /// <summary>∫ (s − centre)^power dh(s). ∞ if it diverges.</summary>
    public virtual double PowerMoment(int power, double centre, Kernel kernel)
    {
        if (Atom is var (lag, weight))
            return weight * Math.Pow(lag - centre, power);
        if (!HasHeavyTail)
            return Pieces.PowerMoment(power, centre);

        // The pieces of a heavy tail end where its mass has faded, which is long before this has.
        var weighted = DensityFit.Plain(s => Density(s) is not 0 and var density ? density * Math.Pow(s - centre, power) : 0);
        double[] marks = [.. Breaks.Append(Reach(0, 0.5)).Distinct().Order()];
        try
        {
            return DensityTail.Fit(weighted, marks, double.PositiveInfinity, kernel).Sum(cell => cell.Piece.Moments[0]);
        }
        catch (InputException)
        {
            return double.PositiveInfinity;
        }
    }
}
