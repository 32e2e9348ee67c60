namespace ContinuationKit;

/// <summary>
/// Ŝ(λ) = (K̂(0) − K̂(λ))/λ. That cancels near λ = 0, which is where equilibria lie. There Ŝ is its mean over a circle round λ;
/// or, where a long tail leaves no room for a circle, Ŝ(λ) = −∫₀¹ K̂′(θλ) dθ.
/// </summary>
internal sealed class SurvivalMeasure : Measure
{
    // The share of the mass that rounding hides.
    private const double Hidden = 1e-16;

    // On a circle of the radius 3/reach, and a quarter of the way to the abscissa, 24 points leave 3^24/25! or 4^−24.
    private const int CirclePoints = 24;
    private const double RadiusByReach = 3, RadiusByAbscissa = 0.25;

    // The quotient loses two digits where |λ| × the typical lag is this small.
    private const double Small = 0.01;

    // A first derivative may lose seven, since its other route fits a formula anew for each set of parameters.
    private const double Tiny = 1e-7;

    // Ŝ(iy) = Ŝ(0) + O(y²) in its real part. At this share of the radius that is rounding, for any tail but the very shortest.
    private const double Offset = 1e-4;

    // The share of the mean that may lie in the part of a heavy tail that is cut off.
    private const double MostLost = 1e-7;

    private readonly Measure inner;
    private readonly Kernel kernel;
    private readonly double mass, lag, radius;

    public SurvivalMeasure(Measure inner, Kernel kernel)
    {
        (this.inner, this.kernel) = (inner, kernel);
        var (value, slope) = inner.TransformAndSlope(0);
        double reach = inner.Reach(0, Hidden);
        mass = value.Real;
        radius = Math.Min(reach > 0 ? RadiusByReach / reach : 1, -RadiusByAbscissa * inner.Abscissa);

        // The mean of a density that changes sign may be 0, and its median is not.
        lag = reach > 0 ? double.MaxNumber(Math.Abs(slope.Real) / inner.Bound(0, 0), inner.Reach(0, 0.5) / 2) : 1;
        if (inner.HasHeavyTail && Hidden * reach > MostLost * lag)
            throw kernel.Divergence();
    }

    public override double Abscissa => inner.Abscissa;

    public override bool HasHeavyTail => inner.HasHeavyTail;

    // What has yet to leave a chain is in one of its stages, each of which holds it for 1/rate.
    public override IReadOnlyList<FilterChain>? Filter => field ??= inner.Filter?.Select(chain => chain with
    {
        Weights = Vectors.Tabulate(chain.Weights.Length, j => chain.Weights[j..].Sum() / chain.Rate),
    }).ToArray();

    public override IReadOnlyList<double> Breaks => field ??= [.. inner.Breaks.Prepend(0).Distinct()];

    public override PiecewiseDensity Pieces => field ??= inner.Atom is var (tau, weight)
        ? PiecewiseDensity.Level(0, tau, weight)
        : inner.Pieces.Tail();

    private bool HasCircle => radius * lag >= Small;

    public override (Complex Value, Complex Slope) TransformAndSlope(Complex lambda)
    {
        if (IsInCircle(lambda))
        {
            var mean = MeanOnCircle([lambda], shift => Quotient(lambda + shift));
            return (mean[0], mean[1]);
        }
        if (!HasCircle && lambda.Magnitude * lag < Small && lambda.Real > Abscissa / 2)
            return Pieces.Transform(lambda);
        var quotient = Quotient(lambda);
        return (quotient[0], quotient[1]);
    }

    public override Complex? EndTerm(Complex lambda) => -(inner.Atom?.Weight ?? inner.EndTerm(lambda)) / lambda;

    public override Complex TransformByParameter(Complex lambda, int j)
    {
        if (!kernel.DependsOn(j))
            return 0;
        var massSlope = inner.TransformByParameter(0, j);
        Complex Slope(Complex at) => (massSlope - inner.TransformByParameter(at, j)) / at;

        if (IsInCircle(lambda))
            return MeanOnCircle([lambda], shift => [Slope(lambda + shift)])[0];
        if (lambda.Magnitude * lag >= Tiny)
            return Slope(lambda);

        // The real part of the quotient on the imaginary axis is a complex step, in which nothing cancels.
        double y = Math.Max(Offset * radius, Math.Abs(lambda.Imaginary));
        var step = Slope(new(0, y));
        return step.Real + (y * lag < Tiny * Offset ? 0 : lambda * step.Imaginary / y);
    }

    public override Complex[] TransformSeries(Complex[] lambda, double[]?[] p)
    {
        if (!HasCircle && lambda[0].Magnitude * lag < Small)
            return MeanOfSlopes(lambda, p);
        var masses = inner.TransformSeries(new Complex[lambda.Length], p);
        Complex[] Series(Complex shift)
        {
            Complex[] moved = [lambda[0] + shift, .. lambda.AsSpan(1)];
            return Taylor.Divide(Taylor.Subtract(masses, inner.TransformSeries(moved, p)), moved);
        }

        return IsInCircle(lambda[0]) ? MeanOnCircle(lambda, Series) : Series(0);
    }

    // |S(s)| ≤ ∫ |K| over [s, ∞) gives the bound far left of the axis, where the pieces have ended too soon.
    public override double Bound(double sigma, double radius)
    {
        double least = Math.Max(radius, sigma);
        double byQuotient = least > 0 ? (Math.Abs(mass) + inner.Bound(sigma, radius)) / least : double.PositiveInfinity;
        return Math.Min(byQuotient, sigma > Abscissa / 2 ? Pieces.Bounds.Bound(sigma, radius) : inner.Bound(sigma, 0) / -sigma);
    }

    public override double Reach(double sigma, double tolerance) => sigma > Abscissa / 2
        ? Pieces.Bounds.Reach(sigma, tolerance)
        : inner.Reach(sigma, tolerance * -sigma * Pieces.Mass / inner.Bound(0, 0));

    public override double Density(double s) => Pieces.Density(s);

    public override void Moments(double from, double to, Span<double> moments) => Pieces.Moments(from, to, moments);

    // By parts.
    public override double PowerMoment(int power, double centre, Kernel kernel) =>
        (inner.PowerMoment(power + 1, centre, kernel) - Math.Pow(-centre, power + 1) * mass) / (power + 1);

    private bool IsInCircle(Complex lambda) => HasCircle && lambda.Magnitude < radius / 2;

    private Complex[] Quotient(Complex lambda)
    {
        var (value, slope) = inner.TransformAndSlope(lambda);
        var quotient = (mass - value) / lambda;
        return [quotient, -(slope + quotient) / lambda];
    }

    // For a real λ the lower half of the circle mirrors the upper, and the mean is exactly real.
    private Complex[] MeanOnCircle(Complex[] lambda, Func<Complex, Complex[]> shifted)
    {
        bool isReal = Array.TrueForAll(lambda, coefficient => coefficient.Imaginary == 0);
        int count = isReal ? CirclePoints / 2 : CirclePoints;
        var sum = Enumerable.Range(0, count)
            .Select(k => shifted(Complex.FromPolarCoordinates(radius, Math.Tau * (k + 0.5) / CirclePoints)))
            .Aggregate(Taylor.Add);
        return Array.ConvertAll(sum, total => (isReal ? total.Real : total) / count);
    }

    // Gauss's rule on panels that shrink towards θ = 0, where a heavy tail makes K̂ singular.
    private Complex[] MeanOfSlopes(Complex[] lambda, double[]?[] p)
    {
        var rule = Legendre.Gauss(lambda.Length + 1);
        var sum = new Complex[lambda.Length];
        for (double high = 1, low; high > 0; high = low)
        {
            low = high * lambda[0].Magnitude > radius ? high / 3 : 0;
            for (int n = 0; n < rule.Nodes.Length; n++)
            {
                double theta = low + (high - low) * (1 + rule.Nodes[n]) / 2;
                var slopes = SlopeSeries(Taylor.Scale<Complex>(theta, lambda), p);
                sum = Taylor.Add(sum, Taylor.Scale<Complex>((low - high) / 2 * rule.Weights[n], slopes));
            }
        }
        return sum;
    }

    // K̂(λ + cεⁿ) − K̂(λ) = cεⁿ K̂′(λ) + O(ε²ⁿ). A c as large as the coefficients that cancel loses no digit.
    private Complex[] SlopeSeries(Complex[] lambda, double[]?[] p)
    {
        int n = lambda.Length;
        Complex[] longer = [.. lambda, .. new Complex[n]], plain = inner.TransformSeries(longer, p)[n..];
        longer[n] = Math.Max(1, plain.Max(coefficient => coefficient.Magnitude) / inner.Bound(0, 0)) / lag;
        return Taylor.Scale(1 / longer[n], Taylor.Subtract(inner.TransformSeries(longer, p)[n..], plain));
    }
}
