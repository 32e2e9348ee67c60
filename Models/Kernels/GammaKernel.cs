namespace ContinuationKit;

/// <summary>The gamma density, of any real shape. A whole shape is an Erlang chain, and shape 1 the exponential.</summary>
internal sealed class GammaKernel : Kernel
{
    private readonly KernelArguments arguments;

    public GammaKernel(Expr mean) : base("exponential", null, [mean]) => arguments = new(1, mean);

    public GammaKernel(Expr shape, Expr scale) : base("gamma", null, [shape, scale]) => arguments = new(shape, scale);

    /// <summary>A damped gamma density is a multiple of another, whose tail does not underflow before the factor acts.</summary>
    public Kernel Damped(Expr rate)
    {
        Expr shape = Own.Length == 1 ? 1 : Own[0], stage = 1 + rate * Own[^1];
        return new ShiftedKernel(new GammaKernel(shape, Own[^1] / stage), 0, Terms.Pow(stage, -shape));
    }

    private protected override Measure Create(double[] p)
    {
        var values = arguments.At(p);
        Require(values[0] > 0, "shape", 0, values[0], "be positive");
        Require(values[1] > 0, Own.Length == 1 ? "mean" : "scale", Own.Length - 1, values[1], "be positive");
        return new GammaMeasure(values, this);
    }
}

/// <summary>
/// K̂(λ) = (1 + λθ)^(−k). Right of the abscissa 1 + λθ has a positive real part, so the principal power is the right one.
/// </summary>
internal sealed class GammaMeasure(Binding arguments, Kernel kernel) : ClosedFormMeasure(arguments)
{
    // A longer chain of ODEs costs more than the density does.
    private const int LongestChain = 64;

    private readonly double shape = arguments[0], scale = arguments[1];

    public override double Abscissa => -1 / scale;

    public override IReadOnlyList<FilterChain>? Filter =>
        IsErlang ? field ??= [new(1 / scale, [.. new double[(int)shape - 1], 1])] : null;

    public override IReadOnlyList<double> Breaks => [0];

    public override PiecewiseDensity Pieces => field ??= DensityFit.Of(this, double.PositiveInfinity, kernel);

    private bool IsErlang => double.IsInteger(shape) && shape <= LongestChain;

    public override (Complex Value, Complex Slope) TransformAndSlope(Complex lambda)
    {
        double x = lambda.Real * scale, y = lambda.Imaginary * scale, square = (1 + x) * (1 + x) + y * y;
        Complex stage = new((1 + x) / square, -y / square), value = 1;
        if (IsErlang)
        {
            var power = stage;
            for (int n = (int)shape; n > 0; n >>= 1, power *= power)
                if ((n & 1) == 1)
                    value *= power;
        }
        else
        {
            double logarithm = Math.Abs(square - 1) < 0.5 ? LogOnePlus(x * (2 + x) + y * y) : Math.Log(square);
            value = Exponentials.Lag(new Complex(logarithm / 2, Math.Atan2(y, 1 + x)), shape);
        }
        return (value, -shape * scale * value * stage);
    }

    public override double Bound(double sigma, double radius) =>
        sigma > Abscissa ? Math.Pow(scale * Exponentials.Distance(1 / scale, sigma, radius), -shape) : double.PositiveInfinity;

    public override double Reach(double sigma, double tolerance) => sigma > Abscissa
        ? scale * Exponentials.Reach(
            shape - 1, 1 + sigma * scale, Math.Log(tolerance) + Stirling(shape) + (shape - 0.5) * Math.Log(shape) - shape)
        : double.PositiveInfinity;

    // With v = s/(kθ) it is v^(k−1) e^(k(1−v)) / (√k θ e^Stirling(k)): no large terms cancel, however large the shape.
    public override double Density(double s)
    {
        if (s < 0)
            return 0;
        double v = s / (shape * scale);
        return Math.Exp((shape == 1 ? 0 : (shape - 1) * Math.Log(v)) + shape * (1 - v) - Stirling(shape))
            / (Math.Sqrt(shape) * scale);
    }

    public override void Moments(double from, double to, Span<double> moments) => Pieces.Moments(from, to, moments);

    protected override Complex[] Series(Complex[] lambda, Complex[][] arguments)
    {
        var stage = Taylor.Multiply(lambda, arguments[1]);
        stage[0] += 1;
        return Exponentials.Lag(Taylor.Log(stage), arguments[0]);
    }

    // ln(1 + x), with the rounding of the sum undone.
    private static double LogOnePlus(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : Math.Log(sum) * x / (sum - 1);
    }

    // ln Γ(k) − (k − ½) ln k + k, by Stirling's series at k + n ≥ 16 and Γ(k + 1) = k Γ(k).
    private static double Stirling(double k)
    {
        double x = k, product = 1, steps = Math.Max(0, Math.Ceiling(16 - k));
        for (int i = 0; i < steps; i++)
            product *= (k + i) / (k + steps);
        x += steps;
        double y = 1 / (x * x), series = (1.0 / 12 - y * (1.0 / 360 - y * (1.0 / 1260 - y * (1.0 / 1680 - y / 1188)))) / x;
        return 0.5 * Math.Log(2 * Math.PI) + series + (k - 0.5) * Math.Log(x / k) - Math.Log(product) - steps;
    }
}
