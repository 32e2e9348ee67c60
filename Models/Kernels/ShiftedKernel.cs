namespace ContinuationKit;

/// <summary>Another kernel, later by τ. It has a weight when it stands for a damped kernel.</summary>
internal sealed class ShiftedKernel(Kernel inner, Expr tau, Expr? weight = null)
    : Kernel("shifted", inner, weight is null ? [tau] : [tau, weight])
{
    private readonly KernelArguments arguments = new(tau, weight ?? 1);

    /// <summary>
    /// K(s − τ) e^(−rs) = e^(−rτ) (K e^(−r·))(s − τ). So a singularity stays at the lag 0, where it can be resolved.
    /// </summary>
    public Kernel Damped(Expr rate) => new ShiftedKernel(Damped(Inner!, rate), Own[0], Terms.Exp(-rate * Own[0]));

    /// <summary>Refuses a shift that is out of range.</summary>
    public Binding Check(double[] p)
    {
        var values = arguments.At(p);
        Require(values[0] >= 0, "shift", 0, values[0], "not be negative");
        return values;
    }

    private protected override Measure Create(double[] p) => new ShiftedMeasure(Check(p), Inner!.Bind(p));
}

/// <summary>K̂(λ) = weight × e^(−λτ) × the inner transform.</summary>
internal sealed class ShiftedMeasure(Binding arguments, Measure inner) : Measure
{
    private readonly double tau = arguments[0], weight = arguments[1];

    public override double Abscissa => inner.Abscissa;

    public override bool HasHeavyTail => inner.HasHeavyTail;

    public override (double Lag, double Weight)? Atom => inner.Atom is { } atom ? (atom.Lag + tau, atom.Weight * weight) : null;

    public override IReadOnlyList<FilterChain>? Filter =>
        tau == 0
            ? field ??= inner.Filter?.Select(chain => chain with { Weights = Taylor.Scale(weight, chain.Weights) }).ToArray()
            : null;

    public override IReadOnlyList<double> Breaks => field ??= [.. inner.Breaks.Select(lag => lag + tau).Distinct()];

    public override PiecewiseDensity Pieces => field ??= inner.Pieces.Shifted(tau, weight);

    public override (Complex Value, Complex Slope) TransformAndSlope(Complex lambda)
    {
        var (value, slope) = inner.TransformAndSlope(lambda);
        var factor = weight * Exponentials.Lag(lambda, tau);
        return (factor * value, factor * (slope - tau * value));
    }

    public override Complex? EndTerm(Complex lambda) => weight * inner.EndTerm(lambda);

    public override Complex TransformByParameter(Complex lambda, int j)
    {
        double[][] slopes = arguments.Slopes(j);
        var own = slopes[1][1] - lambda * slopes[0][1] * weight;
        return Exponentials.Lag(lambda, tau)
            * (weight * inner.TransformByParameter(lambda, j) + (own == 0 ? 0 : own * inner.Transform(lambda)));
    }

    public override Complex[] TransformSeries(Complex[] lambda, double[]?[] p)
    {
        var series = Array.ConvertAll(arguments.Series(p, lambda.Length), Taylor.ToComplex);
        return Taylor.Multiply(Taylor.Multiply(series[1], Exponentials.Lag(lambda, series[0])), inner.TransformSeries(lambda, p));
    }

    public override double Bound(double sigma, double radius) => weight * Math.Exp(-sigma * tau) * inner.Bound(sigma, radius);

    public override double Reach(double sigma, double tolerance) =>
        tau + inner.Reach(sigma, tolerance * Math.Exp(Math.Clamp(sigma * tau, -600, 600)));

    public override double Density(double s) => weight * inner.Density(s - tau);

    public override void Moments(double from, double to, Span<double> moments)
    {
        inner.Moments(from - tau, to - tau, moments);
        foreach (ref double moment in moments)
            moment *= weight;
    }

    public override double PowerMoment(int power, double centre, Kernel kernel) =>
        weight * inner.PowerMoment(power, centre - tau, kernel);
}
