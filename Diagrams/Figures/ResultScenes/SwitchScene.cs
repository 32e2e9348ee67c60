using OxyPlot;

namespace ContinuationKit;

/// <summary>Beretta and Kuang's functions S_n against the delay, over the intervals on which the equilibrium is stable.</summary>
internal static class SwitchScene
{
    private const int MostLabels = 12;

    public static Scene Of(StabilitySwitches switches)
    {
        var range = switches.Branch.Ranges[0];
        var scene = switches.Frequencies.Count > 0 ? Graphs(switches.Frequencies, range) : GrowthRate(switches.Branch, range);
        var (below, above) = (double.NegativeInfinity, double.PositiveInfinity);
        Shade Band(ParameterRange stable) => new(
            [[new(stable.Low, below), new(stable.High, below), new(stable.High, above), new(stable.Low, above)]],
            Palette.StableRegion, "stable equilibrium");
        var zeros = switches.Points.Select(point => PointMarkers.At(new(point.Parameters[range.Name], 0), point));
        return scene with { Dots = [.. zeros, .. scene.Dots], Shades = [.. switches.StableRanges.Select(Band)] };
    }

    private static Scene Graphs(IReadOnlyList<FrequencyBranch> frequencies, ParameterRange range)
    {
        bool hasBothSigns = frequencies.Select(frequency => frequency.Sign).Distinct().Count() > 1;
        var graphs = frequencies.SelectMany(frequency => Enumerable.Range(0, frequency.FirstNegative + 1)
            .Select(n => new Graph(n, frequency.Sign, Smooth(frequency, n)))).Where(graph => graph.Points.Length > 0).ToList();
        Stroke StrokeOf(Graph graph) => new(graph.Points, Palette.Nth(hasBothSigns && graph.Sign < 0 ? 1 : 0),
            hasBothSigns ? Notation.Parse(graph.Sign > 0 ? "$omega_+$" : "$omega_-$") : null);

        // S_n falls without bound where ω → 0. The axis goes down as far as shows the top of the first S_n with no zero.
        // Of two families, the upper one is labelled.
        var peaks = graphs.Where(graph => !hasBothSigns || graph.Sign > 0).GroupBy(graph => graph.N)
            .Select(same => (N: same.Key, At: same.SelectMany(graph => graph.Points).MaxBy(point => point.Y))).ToList();
        double top = peaks.Select(peak => peak.At.Y).Append(0).Max();
        double next = peaks.Select(peak => peak.At.Y).Where(y => y < 0).DefaultIfEmpty(0).Max();
        double floor = top > 0 && next < -2 * top ? -0.6 * top : Math.Min(-0.4 * top, 1.5 * next);
        return new(ParameterAxis.Of(range), new(Notation.Symbol("S_n")) { MarksZero = true, Interest = new(floor, 1e300) })
        {
            Strokes = [.. graphs.OrderByDescending(graph => graph.Sign).Select(StrokeOf)],
            Dots = [.. peaks.Where(peak => peak.N < MostLabels)
                .Select(peak => new Dot(peak.At, Marker.None, Notation.Symbol($"S_{peak.N}")) { NamesCurve = true })],
        };
    }

    private static DataPoint[] Smooth(FrequencyBranch frequency, int n)
    {
        // The delay may turn back and θ rises like a square root where two frequencies meet, so the distance takes in both.
        var (knots, values, distance) = (new List<Knot>(), frequency.S(n), 0.0);
        double width = Math.Max(frequency.Delays.Max() - frequency.Delays.Min(), double.Epsilon);
        for (int i = 0; i < values.Count; i++)
        {
            double Step(IReadOnlyList<double> samples) => i > 0 ? samples[i] - samples[i - 1] : 0;
            distance += double.Hypot(Step(frequency.Delays) / width, Step(frequency.Theta) / Math.PI);
            if (double.IsFinite(values[i]))
                knots.Add(new(distance, frequency.Delays[i], values[i]));
        }
        return [.. Spline.Through(knots, turnsAtKnots: true).SelectMany(piece => piece)];
    }

    // Where there is no S_n, the real part of the leading root shows the switches of stability.
    private static Scene GrowthRate(Branch branch, ParameterRange range)
    {
        static double Leading(Solution point) => point.Spectrum.Values is [var root, ..] ? root.Real : double.NaN;
        var stretches = new BranchView(branch).In(point => point.Parameters[range.Name], Leading, isExtreme: false);

        // Roots far to the left are not tracked. The axis ends above the gaps that this leaves.
        var steps = branch.Points.Select(Leading).Zip(branch.Points.Skip(1).Select(Leading));
        var edges = steps.Where(step => double.IsNaN(step.First + step.Second))
            .Select(step => double.MaxNumber(step.First, step.Second));
        var axis = new SceneAxis(Notation.Parse("max Re $lambda$")) { MarksZero = true };
        if (Extent.Of(edges) is { High: < 0 and var edge })
            axis = axis with { Interest = axis.Interest with { Low = 0.8 * edge } };
        return new(ParameterAxis.Of(range), axis)
        {
            Strokes = [.. stretches.Select(stretch => new Stroke(stretch.Points, Palette.Nth(0)))],
        };
    }

    private sealed record Graph(int N, int Sign, DataPoint[] Points);
}
