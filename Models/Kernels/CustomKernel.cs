namespace ContinuationKit;

/// <summary>A user's <see cref="IKernel"/>, made anew for each set of values of its arguments.</summary>
internal sealed class CustomKernel(string name, Func<double[], IKernel> create, Expr[] own) : Kernel(name, null, own)
{
    private readonly KernelArguments arguments = new(own);

    private protected override Measure Create(double[] p)
    {
        var values = arguments.At(p);
        for (int i = 0; i < Own.Length; i++)
            Require(true, "argument", i, values[i], "");
        try
        {
            return new CustomMeasure(values, create, this);
        }
        catch (ArgumentException refusal)
        {
            throw Fault(
                $"the values {string.Join(", ", values.Values.Select(value => value.Show()))} were refused: {refusal.Message}");
        }
    }
}

/// <summary>The user's transform, with derivatives from its values, and the rest from a fit of the user's density.</summary>
internal sealed class CustomMeasure : Measure
{
    private readonly Binding arguments;
    private readonly Func<double[], IKernel> create;
    private readonly IKernel own;
    private readonly PiecewiseDensity pieces;
    private readonly double from, to, timeScale;

    public CustomMeasure(Binding arguments, Func<double[], IKernel> create, Kernel kernel)
    {
        (this.arguments, this.create, own) = (arguments, create, create([.. arguments.Values]));
        (from, to) = own.Support;
        if (!(from >= 0 && to > from))
            throw kernel.Fault(
                $"the support is [{from.Show()}, {to.Show()}]; it must be an interval of lags that are not negative.");
        var cells = DensityTail.Fit(DensityFit.Plain(own.Density), Marks(), to, kernel);
        (Abscissa, HasHeavyTail) = (own.Abscissa, own.Abscissa >= 0 && cells.Length > 0);
        if (HasHeavyTail)
            (cells, Abscissa, _) = DensityTail.Cut(cells);
        pieces = new(Array.ConvertAll(cells, cell => cell.Piece));
        timeScale = Math.Max(pieces.Bounds.Reach(0, 0.01), 1e-100);
        foreach (var lambda in (Complex[])[0, new(0.5 / timeScale, 3 / timeScale)])
            if (!((own.Transform(lambda) - pieces.Transform(lambda).Value).Magnitude <= 1e-6 * pieces.Mass))
                throw kernel.Fault(
                    "the transform is not that of the density: "
                    + $"they differ at λ = {lambda.Real.Show(3)} + {lambda.Imaginary.Show(3)}i.");
    }

    public override double Abscissa { get; }

    public override bool HasHeavyTail { get; }

    public override IReadOnlyList<double> Breaks => double.IsFinite(to) ? [from, to] : [from];

    // Left of the axis only the cut density of a heavy tail has a transform.
    public override Complex Transform(Complex lambda) => HasHeavyTail ? pieces.Transform(lambda).Value : own.Transform(lambda);

    public override (Complex Value, Complex Slope) TransformAndSlope(Complex lambda)
    {
        if (HasHeavyTail)
            return pieces.Transform(lambda);

        // Cauchy's formula on a small circle, by the trapezoidal rule.
        double radius = 0.02 * Math.Min(3 / timeScale, lambda.Real - Abscissa);
        Complex slope = 0, turn = Complex.FromPolarCoordinates(1, Math.PI / 4), step = radius;
        for (int k = 0; k < 4; k++, step *= turn)
            slope += (own.Transform(lambda + step) - own.Transform(lambda - step)) / (8 * step);
        return (own.Transform(lambda), slope);
    }

    public override Complex TransformByParameter(Complex lambda, int j) =>
        Array.TrueForAll(arguments.Slopes(j), Taylor.IsConstant) ? 0 : Interpolate([lambda, 0], arguments.Slopes(j))[1];

    public override Complex[] TransformSeries(Complex[] lambda, double[]?[] p) =>
        Interpolate(lambda, arguments.Series(p, lambda.Length));

    public override double Bound(double sigma, double radius) =>
        sigma > Abscissa ? pieces.Bounds.Bound(sigma, radius) : double.PositiveInfinity;

    public override double Reach(double sigma, double tolerance) =>
        sigma > Abscissa ? pieces.Bounds.Reach(sigma, tolerance) : double.PositiveInfinity;

    public override double Density(double s) => s >= from && s <= to ? own.Density(s) : 0;

    public override void Moments(double from, double to, Span<double> moments) => pieces.Moments(from, to, moments);

    // The transform tells where a narrow peak lies: ln K̂(iω) ≈ ln K̂(0) − iω × the mean, for a small ω.
    private double[] Marks()
    {
        double mean = -(own.Transform(new(0, 1e-12)) / own.Transform(0)).Imaginary / 1e-12;
        return mean > from && mean < to ? [from, mean] : [from];
    }

    // The Taylor coefficients of the polynomial through Gauss's nodes on [−h, h], for the largest h at which it converges.
    private Complex[] Interpolate(Complex[] lambda, double[][] path)
    {
        var rule = Legendre.Gauss(lambda.Length + 12);
        int count = rule.Nodes.Length;
        double reach = 1e30, least = double.PositiveInfinity;
        for (int k = 1; k < lambda.Length; k++)
        {
            reach = double.MinNumber(reach, Math.Pow(2 / timeScale / lambda[k].Magnitude, 1.0 / k));
            foreach (double[] series in path)
                reach = double.MinNumber(
                    reach, Math.Pow(0.25 * (series[0] == 0 ? 1 : Math.Abs(series[0])) / Math.Abs(series[k]), 1.0 / k));
        }

        var result = new Complex[lambda.Length];
        for (int halving = 0; halving < 20 && least > 1e-13; halving++, reach /= 2)
        {
            var values = Array.ConvertAll(rule.Nodes, xi => TransformAt(xi * reach, lambda, path));
            double[] Coefficients(Func<Complex, double> part) =>
                [.. DensityFit.Project([.. values.Select(part)], rule.Weights, false).Select((moment, j) => (j + 0.5) * moment)];
            double[] real = Coefficients(value => value.Real), imaginary = Coefficients(value => value.Imaginary),
                atZero = new double[count];
            double error = real[^2..].Concat(imaginary[^2..]).Sum(Math.Abs) / (values.Max(value => value.Magnitude) + 1e-300);
            if (!(error < least / 2) && least < 1e-6)
                break;
            least = double.MinNumber(least, error);
            Legendre.Values(0, atZero);
            for (int k = 0; k < result.Length; k++)
            {
                result[k] = new(real.Zip(atZero, (c, p) => c * p).Sum(), imaginary.Zip(atZero, (c, p) => c * p).Sum());
                (real, imaginary) =
                    (Legendre.Derivative(real, 1 / reach / (k + 1)), Legendre.Derivative(imaginary, 1 / reach / (k + 1)));
            }
        }
        result[0] = Transform(lambda[0]);
        return result;
    }

    private Complex TransformAt(double epsilon, Complex[] lambda, double[][] path)
    {
        try
        {
            return create(Array.ConvertAll(path, series => Taylor.Sum(series, epsilon)))
                .Transform(Taylor.Sum<Complex>(lambda, epsilon));
        }
        catch (ArgumentException)
        {
            return double.NaN;
        }
    }
}
