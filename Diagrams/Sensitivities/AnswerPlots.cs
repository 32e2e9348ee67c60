using OxyPlot;

namespace ContinuationKit;

/// <summary>The figures of sensitivities and of phase responses.</summary>
public static class AnswerPlots
{
    // More names than this would touch each other in a panel of the usual height.
    private const int MostBars = 14;

    // Parts of the distance between two bars, and of the length of the axis.
    private const double Thickness = 0.68, Margin = 0.06;

    // A curve is drawn through so many points in each interval of its mesh, and through no fewer in all.
    private const int PerInterval = 12, LeastPoints = 600;

    /// <summary>
    /// A bar for the elasticity by each parameter: the 14 largest, with the largest on top. If the quantity is 0, the bars show
    /// the derivatives.
    /// </summary>
    /// <param name="sensitivities">The result.</param>
    /// <param name="quantity">One of its <see cref="Sensitivities.Values"/>. If left out, the first.</param>
    /// <param name="options">How it looks.</param>
    public static Figure Plot(this Sensitivities sensitivities, string? quantity = null, FigureOptions? options = null)
    {
        int index = quantity is null ? 0 : sensitivities.IndexOf(quantity.Trim());
        bool isElastic = sensitivities.Values[index] != 0;
        var values = isElastic ? sensitivities.Elasticities(index) : sensitivities.Derivatives(index);
        if (values.Count == 0)
            throw new InputException("the model has no other parameter, so there is no sensitivity to draw.");
        if (options is { X.Log: true } or { Y.Log: true })
            throw new InputException("bars start from 0, so they cannot have a logarithmic axis.");
        var bars = values.OrderByDescending(bar => Math.Abs(bar.Value)).Take(MostBars).Reverse().ToArray();
        var symbol = Notation.Symbol(sensitivities.Values.Names[index]);
        DataPoint[] Bar(int row) =>
        [
            new(0, row - Thickness / 2), new(bars[row].Value, row - Thickness / 2),
            new(bars[row].Value, row + Thickness / 2), new(0, row + Thickness / 2),
        ];

        // A parameter that is 0 has no elasticity, whatever it does.
        Lettering Name(KeyValuePair<string, double> bar) => Notation.Symbol(bar.Key)
            + (double.IsNaN(bar.Value) ? " (none)" : isElastic && sensitivities.Parameters[bar.Key] == 0 ? " = 0" : "");

        var extent = Extent.Of(bars.Select(bar => bar.Value).Append(0))!.Value;
        var title = (isElastic ? "elasticity of " : "derivative of ") + symbol
            + (sensitivities.Label.Length > 0 ? $" at {sensitivities.Label}" : "");
        var across = new SceneAxis(title) { Span = extent.Length > 0 ? extent.Widened(Margin) : new(-1, 1), MarksZero = true };
        var up = new SceneAxis(values.Count > bars.Length ? $"the {bars.Length} largest of {values.Count}" : "parameter")
        {
            Span = new(-Thickness, bars.Length - 1 + Thickness),
            Categories = Array.ConvertAll(bars, Name),
        };
        DataPoint[][] polygons = [.. Enumerable.Range(0, bars.Length).Where(row => !double.IsNaN(bars[row].Value)).Select(Bar)];
        return new(new Scene(across, up) { Shades = [new(polygons, Palette.Blue, "")] }, options);
    }

    /// <summary>The phase response curves over one period, from the largest value of the first state.</summary>
    /// <param name="response">The result.</param>
    /// <param name="states">Names between commas. If left out, the first six states.</param>
    /// <param name="options">How it looks.</param>
    public static Figure Plot(this PhaseResponse response, string? states = null, FigureOptions? options = null)
    {
        int[] shown = states is null
            ? [.. Enumerable.Range(0, Math.Min(response.States.Count, Palette.Count))]
            : [.. states.Split(',').Select(name => Spelling.Require(response.States, name.Trim(), "state")).Distinct()];
        double period = response.Orbit.Period;
        var fine = response.Mesh.Split(_ => Math.Max(PerInterval, LeastPoints / response.Mesh.Intervals));
        double[] times = [0, .. fine.Breaks.Select(s => (s * period - response.Peak + period) % period).Order(), period];
        var symbols = Array.ConvertAll(shown, i => Notation.Symbol(response.States[i]));
        Stroke Curve(int state, int rank) => new(
            Array.ConvertAll(times, time => new DataPoint(time, response.At(state, response.Peak + time))), Palette.Nth(rank),
            shown.Length > 1 ? "kick to " + symbols[rank] : null);

        var across = new SceneAxis("time from the peak of " + Notation.Symbol(response.Reference)) { Span = new(0, period) };
        var up = new SceneAxis(shown.Length > 1 ? "advance per unit kick" : "advance per unit kick to " + symbols[0]);
        return new(new Scene(across, up with { MarksZero = true }) { Strokes = [.. shown.Select(Curve)] }, options);
    }
}
