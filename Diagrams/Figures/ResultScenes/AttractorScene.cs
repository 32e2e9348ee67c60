using OxyPlot;

namespace ContinuationKit;

/// <summary>What simulations settle on, along the varied parameter.</summary>
internal static class AttractorScene
{
    // The axis of exponents reaches this many times as far below 0 as above. Their line is thin, as it is jagged.
    private const double Depth = 1.5, Width = 0.6;

    /// <summary>The maxima of the variable that a quantity shows the maximum of. Null if there are none.</summary>
    public static Cloud? Maxima(Diagram diagram, ParameterRange range, Gauge quantity) =>
        diagram.Attractors.Count > 0 && quantity.PeaksOf is { } variable
            ? new(
                [
                    .. diagram.Attractors.SelectMany(
                        sample => sample.Peaks[variable].Select(peak => new DataPoint(sample.Parameters[range.Name], peak))),
                ],
                Palette.Grey, diagram.Model.IsMap ? "simulated values" : "simulated maxima")
            : null;

    /// <summary>The largest Lyapunov exponent.</summary>
    public static Scene Exponents(Diagram diagram)
    {
        if (!diagram.Attractors.Any(sample => sample.Lyapunov is not null))
            throw new InputException("this diagram has no Lyapunov exponents. Ask for its attractors, as with --attractors 100.");
        var range = diagram.Ranges[0];
        DataPoint[] line =
            [.. diagram.Attractors.Select(sample => new DataPoint(sample.Parameters[range.Name], sample.Lyapunov ?? double.NaN))];
        var axis = new SceneAxis("largest Lyapunov exponent") { Name = "lyapunov", MarksZero = true };

        // A strongly stable equilibrium would flatten the exponents of chaos.
        double largest = diagram.Attractors.Max(sample => sample.Kind == AttractorKind.Chaotic ? sample.Lyapunov : null) ?? 0;
        if (largest > 0)
            axis = axis with { Interest = axis.Interest with { Low = -Depth * largest } };
        return new(ParameterAxis.Of(range), axis) { Strokes = [new(line, new(Palette.Black, Width))] };
    }
}
