namespace ContinuationKit;

/// <summary>Equal weight on the lags of an interval.</summary>
internal sealed class UniformKernel(Expr from, Expr to) : Kernel("uniform", null, [from, to])
{
    private readonly KernelArguments arguments = new(from, to);

    private protected override Measure Create(double[] p)
    {
        var ends = arguments.At(p);
        Require(ends[0] >= 0, "lower limit", 0, ends[0], "not be negative");
        Require(ends[1] >= ends[0], "upper limit", 1, ends[1], $"not be below the lower limit, {ends[0].Show()}");
        return new UniformMeasure(ends);
    }
}

/// <summary>K̂(λ) = e^(−λa) E₀(λ(b − a)), which holds as b meets a.</summary>
internal sealed class UniformMeasure(Binding arguments) : ClosedFormMeasure(arguments)
{
    private readonly double a = arguments[0], b = arguments[1];

    public override double Abscissa => double.NegativeInfinity;

    public override (double Lag, double Weight)? Atom => a == b ? (a, 1) : null;

    public override IReadOnlyList<double> Breaks => a == b ? [a] : [a, b];

    public override PiecewiseDensity Pieces => PiecewiseDensity.Level(a, b, 1 / (b - a));

    public override (Complex Value, Complex Slope) TransformAndSlope(Complex lambda)
    {
        Span<Complex> e = stackalloc Complex[2];
        Exponentials.Integrals(lambda * (b - a), e);
        var lag = Exponentials.Lag(lambda, a);
        return (lag * e[0], -lag * (a * e[0] + (b - a) * e[1]));
    }

    public override Complex? EndTerm(Complex lambda) => a < b ? -1 / (lambda * (b - a)) : null;

    public override double Bound(double sigma, double radius)
    {
        double ends = Math.Exp(-sigma * a) + Math.Exp(-sigma * b), mass = Transform(sigma).Real;
        return ends < mass * radius * (b - a) || double.IsNaN(mass) ? ends / (radius * (b - a)) : mass;
    }

    public override double Reach(double sigma, double tolerance) => b;

    public override double Density(double s) => a < b && s >= a && s <= b ? 1 / (b - a) : 0;

    public override void Moments(double from, double to, Span<double> moments)
    {
        if (a == b)
        {
            Legendre.AtomMoments(a, from, to, moments);
            return;
        }
        moments.Clear();
        double low = Math.Max(a, from), high = Math.Min(b, to);
        if (low < high)
            Legendre.AddMoments(
                [(high - low) / (b - a)], -1, 1, Legendre.Local(low, from, to), Legendre.Local(high, from, to), moments);
    }

    protected override Complex[] Series(Complex[] lambda, Complex[][] arguments) => Taylor.Multiply(
        Exponentials.Lag(lambda, arguments[0]),
        Exponentials.Integral(0, Taylor.Multiply(lambda, Taylor.Subtract(arguments[1], arguments[0]))));
}
