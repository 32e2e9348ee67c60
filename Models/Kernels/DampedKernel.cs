namespace ContinuationKit;

/// <summary>
/// Another kernel times e^(−rate·s). A formula takes the factor in, since it need not have a finite integral without it.
/// </summary>
internal sealed class DampedKernel(Kernel inner, Expr rate) : Kernel("damped", inner, [rate])
{
    private readonly KernelArguments arguments = new(rate);
    private readonly DensityFormula? formula = (inner as DensityKernel)?.Formula.Damped(rate);

    private readonly Kernel? equivalent = inner switch
    {
        ShiftedKernel shifted => shifted.Damped(rate),
        GammaKernel gamma => gamma.Damped(rate),
        DampedKernel damped => Damped(damped.Inner!, damped.Own[0] + rate),
        _ => null,
    };

    private protected override Measure Create(double[] p)
    {
        var rate = arguments.At(p);
        Require(true, "rate", 0, rate[0], "");
        (Inner as ShiftedKernel)?.Check(p);
        if (Inner is ShiftedKernel or DampedKernel)
            return equivalent!.Bind(p);
        if (Inner is DensityKernel density)
        {
            bool? isHeavy = density.Check(p);
            Require(
                isHeavy != true || rate[0] >= 0, "rate", 0, rate[0], "not be negative, or the density has no finite integral");
            return formula!.Bind(p, this, rate[0] > 0 ? false : isHeavy);
        }
        var measure = Inner!.Bind(p);
        double least = measure.HasHeavyTail ? 0 : measure.Abscissa;
        Require(rate[0] > least || rate[0] == 0, "rate", 0, rate[0],
            $"be above {least.Show()}, or the density has no finite integral");
        return equivalent?.Bind(p) ?? new DampedMeasure(rate, measure, this);
    }
}

/// <summary>K̂(λ) is the inner transform at λ + rate.</summary>
internal sealed class DampedMeasure(Binding arguments, Measure inner, Kernel kernel) : Measure
{
    private readonly double rate = arguments[0];

    public override double Abscissa => inner.Abscissa - rate;

    public override bool HasHeavyTail => inner.HasHeavyTail && rate == 0;

    public override (double Lag, double Weight)? Atom =>
        inner.Atom is { } atom ? (atom.Lag, atom.Weight * Math.Exp(-rate * atom.Lag)) : null;

    public override IReadOnlyList<double> Breaks => inner.Breaks;

    public override PiecewiseDensity Pieces => field ??=
        DensityFit.Of(this, double.IsFinite(Abscissa) || Breaks.Count == 1 ? double.PositiveInfinity : Breaks[^1], kernel);

    public override (Complex Value, Complex Slope) TransformAndSlope(Complex lambda) => inner.TransformAndSlope(lambda + rate);

    public override Complex? EndTerm(Complex lambda) => Math.Exp(-rate * Breaks[^1]) * inner.EndTerm(lambda + rate);

    public override Complex TransformByParameter(Complex lambda, int j)
    {
        double speed = arguments.Slopes(j)[0][1];
        return inner.TransformByParameter(lambda + rate, j) + (speed == 0 ? 0 : speed * TransformAndSlope(lambda).Slope);
    }

    public override Complex[] TransformSeries(Complex[] lambda, double[]?[] p) =>
        inner.TransformSeries(Taylor.Add(lambda, Taylor.ToComplex(arguments.Series(p, lambda.Length)[0])), p);

    // |λ + r|² = |λ|² + 2r Re λ + r², which for r ≥ 0 is least on the line.
    public override double Bound(double sigma, double radius)
    {
        double least = rate >= 0 ? Math.Sqrt(Math.Max(0, radius * radius + rate * (2 * sigma + rate))) : radius + rate;
        return inner.Bound(sigma + rate, Math.Max(0, least));
    }

    public override double Reach(double sigma, double tolerance) =>
        Atom?.Lag ?? inner.Reach(sigma + rate,
            tolerance * Math.Max(Transform(0).Magnitude, 1e-3 * inner.Bound(rate, 0)) / (inner.Bound(0, 0) + 1e-300));

    public override double Density(double s) => inner.Density(s) is not 0 and var density ? density * Math.Exp(-rate * s) : 0;

    public override void Moments(double from, double to, Span<double> moments)
    {
        if (Atom is not { } atom)
        {
            Pieces.Moments(from, to, moments);
            return;
        }
        Legendre.AtomMoments(atom.Lag, from, to, moments);
        foreach (ref double moment in moments)
            moment *= atom.Weight;
    }
}
