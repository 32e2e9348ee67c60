using OxyPlot;

namespace ContinuationKit;

/// <summary>
/// The density of a population over a trait. It is the mean in narrow classes, so that those who pile up where growth stops are
/// seen.
/// </summary>
internal static class TraitScene
{
    private const int Times = 240, ClassesOfMap = 120, ClassesOfCurve = 400;

    // The axis leaves out the traits of the oldest, up to this part of the population.
    private const double LeftOut = 0.005;

    // A pile would leave no scale for the rest, so the scale ends at so many times the density that this part of the classes
    // have.
    private const double PastUsual = 2, Usual = 0.98;

    public static Scene Of(TraitDistribution distribution)
    {
        var span = Span([distribution]);
        double[] density = Classes(distribution, span, ClassesOfCurve);
        DataPoint[] line =
            [.. density.Select((n, j) => new DataPoint(double.Lerp(span.Low, span.High, (double)j / ClassesOfCurve), n))];
        return new(SceneAxis.Of(distribution.Name) with { Span = span }, new(Title(distribution)) { Interest = Scale(density) })
        {
            Strokes = [new(line[1..^1], Palette.Nth(0))],
        };
    }

    public static Scene Of(double duration, Func<double, TraitDistribution> at)
    {
        if (!(duration > 0))
            throw new InputException("the simulation ended where it began, so it has no density to draw.");
        var moments = Vectors.Tabulate(Times + 1, i => at(duration * ((double)i / Times)));
        var span = Span(moments);
        double[,] heat = new double[Times + 1, ClassesOfMap + 1];
        foreach (var (i, moment) in moments.Index())
            foreach (var (j, density) in Classes(moment, span, ClassesOfMap).Index())
                heat[i, j] = density;
        var scale = Scale([.. heat.Cast<double>()]);
        for (int i = 0; i <= Times; i++)
            for (int j = 0; j <= ClassesOfMap; j++)
                heat[i, j] = Math.Clamp(heat[i, j], scale.Low, scale.High);
        return new(SceneAxis.Of("t") with { Span = new(0, duration) }, SceneAxis.Of(moments[0].Name) with { Span = span })
        {
            Heat = heat,
            ColourBar = new(Title(moments[0])) { Span = scale },
        };
    }

    private static string Title(TraitDistribution distribution) => $"density over {distribution.Name}";

    // With room for a pile at either end.
    private static Extent Span(TraitDistribution[] moments)
    {
        var ranges = Array.ConvertAll(moments, moment => moment.Range(LeftOut));
        double low = ranges.Min(range => range.Low), high = ranges.Max(range => range.High);
        double margin =
            Math.Max(high - low, LeftOut * Math.Max(Math.Abs(low), Math.Abs(high))) is > 0 and var width ? width / 50 : 1;
        return new(low - margin, high + margin);
    }

    // The classes are centred on so many steps along the span, both of its ends among them.
    private static double[] Classes(TraitDistribution distribution, Extent span, int steps)
    {
        double width = (span.High - span.Low) / steps;
        double[] above = Vectors.Tabulate(steps + 2, j => distribution.NumberAbove(span.Low + (j - 0.5) * width));
        return Vectors.Tabulate(steps + 1, j => (above[j] - above[j + 1]) / width);
    }

    private static Extent Scale(double[] densities)
    {
        double[] sorted = [.. densities.Where(density => density > 0).Order()];
        return new(0, sorted is [] ? 1 : Math.Min(sorted[^1], PastUsual * sorted[(int)(Usual * (sorted.Length - 1))]));
    }
}
