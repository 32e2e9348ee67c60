namespace ContinuationKit;

/// <summary>All of the mass at one lag.</summary>
internal sealed class LagKernel(Expr tau) : Kernel("lag", null, [tau])
{
    private readonly KernelArguments arguments = new(tau);

    internal override Expr PureLag => Own[0];

    private protected override Measure Create(double[] p)
    {
        var tau = arguments.At(p);
        Require(tau[0] >= 0, "delay", 0, tau[0], "not be negative");
        return new LagMeasure(tau);
    }
}

/// <summary>K̂(λ) = e^(−λτ).</summary>
internal sealed class LagMeasure(Binding arguments) : ClosedFormMeasure(arguments)
{
    private readonly double tau = arguments[0];

    public override double Abscissa => double.NegativeInfinity;

    public override (double Lag, double Weight)? Atom => (tau, 1);

    public override IReadOnlyList<double> Breaks => [tau];

    public override PiecewiseDensity Pieces => new([]);

    public override Complex Transform(Complex lambda) => Exponentials.Lag(lambda, tau);

    public override (Complex Value, Complex Slope) TransformAndSlope(Complex lambda)
    {
        var value = Exponentials.Lag(lambda, tau);
        return (value, -tau * value);
    }

    public override double Bound(double sigma, double radius) => Math.Exp(-sigma * tau);

    public override double Reach(double sigma, double tolerance) => tau;

    public override double Density(double s) => 0;

    public override void Moments(double from, double to, Span<double> moments) => Legendre.AtomMoments(tau, from, to, moments);

    protected override Complex[] Series(Complex[] lambda, Complex[][] arguments) => Exponentials.Lag(lambda, arguments[0]);
}
