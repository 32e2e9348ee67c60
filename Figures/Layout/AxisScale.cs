namespace ContinuationKit;

/// <summary>The limits of an axis, and where its values lie between them.</summary>
internal sealed record AxisScale(double Low, double High, bool Log)
{
    // Keeps curves and markers off the frame.
    private const double Padding = 0.06;

    // Values that differ by less than this part of their size, the usual tolerance, are one value.
    private const double Constant = 1e-7;

    // Keeps the length of the axis, and the steps of its ticks, from overflowing.
    private const double Largest = 1e306;

    /// <summary>See <see cref="SceneAxis.Categories"/>.</summary>
    public IReadOnlyList<Lettering>? Categories { get; init; }

    /// <summary>0 at the lower limit and 1 at the upper. On a logarithmic axis, what is not positive lies far below.</summary>
    public double Share(double value) => Log && value <= 0 ? -1e4 : (Warp(value) - Warp(Low)) / (Warp(High) - Warp(Low));

    /// <summary>The value at a share of the axis.</summary>
    public double Value(double share) => Unwarp(Warp(Low) + share * (Warp(High) - Warp(Low)));

    /// <summary>The user's limits, else those of the study, else limits that show the values.</summary>
    public static AxisScale Fit(SceneAxis axis, AxisOptions options, IEnumerable<double> values)
    {
        var unit = new AxisScale(1, 10, options.Log);
        var span = axis.Span is { Length: > 0 } given && !(options.Log && given.High <= 0) ? axis.Span : null;
        var (low, high) = (options.Min ?? (options.Log && span?.Low <= 0 ? null : span?.Low), options.Max ?? span?.High);
        if (low >= high)
            (low, high) = (options.Min, options.Max);

        var shown = values.Where(value => !(value < low || value > high) && (!options.Log || value > axis.Noise))
            .Where(double.IsFinite).Select(value => unit.Warp(Math.Clamp(value, axis.Interest.Low, axis.Interest.High)));
        var limits = new[] { low, high }.OfType<double>().Select(unit.Warp);
        var data = Extent.Of(shown.Concat(limits)) ?? new(0, 1);
        double size = Math.Max(Math.Abs(data.Low), Math.Abs(data.High));
        double padding = Padding * data.Length;
        bool isConstant = data.Length <= (options.Log ? Constant : Math.Max(axis.Noise, Constant * size));
        if (isConstant)
            padding = options.Log ? 1 : size > axis.Noise ? size / 2 : axis.Size > 0 ? axis.Size : 1;
        return new(
            Math.Clamp(low ?? unit.Unwarp(data.Low - padding), -2 * Largest, Largest),
            Math.Clamp(high ?? unit.Unwarp(data.High + padding), -Largest, 2 * Largest), options.Log)
        {
            Categories = axis.Categories,
        };
    }

    private double Warp(double value) => Log ? Math.Log10(value) : value;

    private double Unwarp(double value) => Log ? Math.Pow(10, Math.Clamp(value, -307, 307)) : value;
}
