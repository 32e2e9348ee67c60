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
    // For derivatives an argument moves by at most this part of its size, for each order of its path.
    private const double Share = 0.25;

    // A change of the transform below this part of the mass would leave a derivative fewer than ten digits.
    private const double Unfelt = 1e-6;

    private readonly Binding arguments;
    private readonly Func<double[], IKernel> create;
    private readonly IKernel own;
    private readonly PiecewiseDensity pieces;
    private readonly double from, to, timeScale;

    // Of each argument, or 0 until it is asked for. Two threads may both find one, which is harmless.
    private readonly double[] sizes;

    public CustomMeasure(Binding arguments, Func<double[], IKernel> create, Kernel kernel)
    {
        (this.arguments, this.create, own) = (arguments, create, create([.. arguments.Values]));
        (from, to) = own.Support;
        sizes = new double[arguments.Values.Length];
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

    public override PiecewiseDensity Pieces => pieces;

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

    private Complex[] Interpolate(Complex[] lambda, double[][] path)
    {
        // The path is followed until λ has moved by 2 over the time scale, or an argument by its share.
        double reach = double.PositiveInfinity;
        for (int k = 1; k < lambda.Length; k++)
        {
            reach = Math.Min(reach, Math.Pow(2 / timeScale / lambda[k].Magnitude, 1.0 / k));
            for (int i = 0; i < path.Length; i++)
                if (path[i][k] != 0)
                    reach = Math.Min(reach, Math.Pow(Share * SizeOf(i) / Math.Abs(path[i][k]), 1.0 / k));
        }
        var result = double.IsPositiveInfinity(reach) ? new Complex[lambda.Length] : LocalSeries.Of(
            epsilon => TransformAt(Array.ConvertAll(path, series => Taylor.Sum(series, epsilon)), Taylor.Sum(lambda, epsilon)),
            reach, lambda.Length);
        result[0] = Transform(lambda[0]);
        return result;
    }

    // An argument is its own unit, unless it is 0 or so near to 0 that the kernel does not feel a change by its share.
    private double SizeOf(int argument)
    {
        if (sizes[argument] > 0)
            return sizes[argument];
        double size = Math.Abs(arguments[argument]);
        double[] moved = [.. arguments.Values];
        moved[argument] *= 1 - Share;
        Complex probe = new(0, 1 / timeScale);
        bool unfelt = size < 1 && (TransformAt(moved, probe) - own.Transform(probe)).Magnitude <= Unfelt * pieces.Mass;
        return sizes[argument] = size == 0 || unfelt ? 1 : size;
    }

    // NaN outside the kernel's domain.
    private Complex TransformAt(double[] values, Complex lambda)
    {
        try
        {
            return create(values).Transform(lambda);
        }
        catch (Exception fault) when (OpaqueFunction.MarksAnEdge(fault))
        {
            return double.NaN;
        }
    }
}
