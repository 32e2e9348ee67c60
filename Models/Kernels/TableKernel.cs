namespace ContinuationKit;

/// <summary>Measured densities, joined by straight lines.</summary>
internal sealed class TableKernel(double[] lags, double[] densities, Doubt[]? doubts = null)
    : Kernel("table", null, Pairs(lags, densities))
{
    internal override Doubt[] Doubts => doubts ?? [];

    /// <summary>The full path of the file that it was read from, if there is one.</summary>
    public string? File { get; init; }

    private protected override Measure Create(double[] p) => new TableMeasure(lags, densities);

    private static Expr[] Pairs(double[] lags, double[] densities)
    {
        if (lags.Length != densities.Length || lags.Length < 2)
            throw new InputException(
                $"a table needs a density for each of at least two lags; it has {lags.Length} and {densities.Length}.");
        var pairs = new Expr[2 * lags.Length];
        for (int i = 0; i < lags.Length; i++)
        {
            string? cause = !double.IsFinite(lags[i]) || !double.IsFinite(densities[i])
                ? "every lag and density must be a finite number"
                : lags[i] < 0 ? "a lag must not be negative"
                : i > 0 && lags[i] < lags[i - 1]
                    ? $"it follows the lag {lags[i - 1].Show()}, but lags must be in increasing order"
                : i > 1 && lags[i] == lags[i - 2] || lags[0] == lags[^1]
                    ? "a lag may stand twice, for a jump, but lags must increase"
                : null;
            if (cause is not null)
                throw new InputException(
                    $"row {i + 1} of the table has the density {densities[i].Show()} at {lags[i].Show()}: {cause}.");
            (pairs[2 * i], pairs[2 * i + 1]) = (lags[i], densities[i]);
        }
        return pairs;
    }
}

/// <summary>A piecewise linear density.</summary>
internal sealed class TableMeasure(double[] lags, double[] densities) : Measure
{
    private readonly PiecewiseDensity pieces = new([.. Enumerable.Range(1, lags.Length - 1)
        .Where(i => lags[i] > lags[i - 1])
        .Select(i => Line(lags[i - 1], lags[i], densities[i - 1], densities[i]))]);

    public override double Abscissa => double.NegativeInfinity;

    public override IReadOnlyList<double> Breaks { get; } = [.. lags.Distinct()];

    public override PiecewiseDensity Pieces => pieces;

    public override (Complex Value, Complex Slope) TransformAndSlope(Complex lambda) => pieces.Transform(lambda);

    public override Complex TransformByParameter(Complex lambda, int j) => 0;

    public override Complex[] TransformSeries(Complex[] lambda, double[]?[] p) => pieces.Series(lambda);

    public override double Bound(double sigma, double radius) => pieces.Bounds.Bound(sigma, radius);

    public override double Reach(double sigma, double tolerance) => pieces.Bounds.Reach(sigma, tolerance);

    public override double Density(double s)
    {
        int i = Array.BinarySearch(lags, s);
        if (i >= 0)
            return densities[i];
        i = ~i;
        return i == 0 || i == lags.Length
            ? 0
            : double.Lerp(densities[i - 1], densities[i], (s - lags[i - 1]) / (lags[i] - lags[i - 1]));
    }

    public override void Moments(double from, double to, Span<double> moments) => pieces.Moments(from, to, moments);

    private static Piece Line(double from, double to, double left, double right) =>
        new(from, to, [(to - from) * (left + right) / 2, (to - from) * (right - left) / 6])
        {
            Mass = (to - from) * (Math.Abs(left) + Math.Abs(right)) / 2,
        };
}
