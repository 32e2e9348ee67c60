namespace ContinuationKit;

/// <summary>The automatic stability chart.</summary>
public static class ChartStudy
{
    // Each line costs a diagram. This many bound a chart whose faces keep multiplying.
    private const int MostLines = 24;

    // Lines on the mere chance of a closed curve are worth their cost only in a model of up to this many unknowns.
    private const int SmallModel = 24;

    // There they leave no gap wider than this part of the range, which takes about three of them.
    private const double WidestGap = 0.3;

    /// <summary>
    /// The diagram in the first parameter, and the curves of its bifurcations in the plane of both, each once. Curves that the
    /// diagram does not meet are found from points of codimension two, and by sweeps along the edges of the box and across it.
    /// </summary>
    public static Diagram Chart(this Model model, ParameterRange first, ParameterRange second, DiagramOptions? options = null) =>
        DiagramStudy.Run(model, [first, second], options ?? new(), earlier: null);

    /// <summary>For a model that is inside the box.</summary>
    internal static Diagram Build(Model model, ParameterRange[] box, DiagramOptions options, Journal journal)
    {
        var marks = options.At.Where(at => model.ParameterIndex(at.Name) == model.ParameterIndex(box[0].Name));
        var diagram = DiagramStudy.Build(model, box[0], options with { At = [.. marks] }, journal);

        var builder = new ChartBuilder(box, options, journal);
        builder.Follow(diagram.SpecialPoints);
        if (options.FixedPeriod)
            builder.FollowFixedPeriods(diagram.SpecialPoints.OfType<HopfPoint>());
        var regions = Survey(diagram, builder, box, options);
        if (options.Cancellation.IsCancellationRequested)
            builder.Doubts.Add(JobQueue.Cancelled(isChart: true));
        var doubts = diagram.Doubts.Concat(builder.Doubts);
        return new([.. diagram.Branches, .. builder.Curves], model, options, doubts, box)
        {
            Regions = regions,
            Notes = diagram.Notes,
            Attractors = diagram.Attractors,
        };
    }

    // Each line may meet new curves, and those may cut off faces that no line has crossed.
    private static List<StabilityRegion> Survey(
        Diagram diagram, ChartBuilder builder, ParameterRange[] box, DiagramOptions options)
    {
        var scans = new Scans(diagram.Model, box, options);
        scans.AddDiagram(diagram);
        scans.AddEdges();

        double widestGap = diagram.Model.Equations.Size <= SmallModel ? WidestGap : 1;
        while (!options.Cancellation.IsCancellationRequested)
        {
            int known = builder.Curves.Count;
            builder.Follow(scans.Grow(builder.Curves));
            if (builder.Curves.Count > known)
                continue;
            var shading = new Shading(box, builder.Curves, scans.Lines);
            if (scans.Lines.Count < MostLines && shading.NextLine(widestGap) is { } height)
            {
                scans.Add(0, height, orbits: false);
                continue;
            }
            if (scans.WasCutShort)
                builder.WarnOfRemoteCurves();
            builder.Doubts.AddRange([.. scans.Doubts(diagram), .. shading.Doubts()]);
            return shading.Regions();
        }
        return [];
    }
}
