namespace ContinuationKit;

/// <summary>Computes the stability chart of a model in two parameters.</summary>
public static class ChartStudy
{
    // Each line costs a diagram. This many bound a chart whose faces keep multiplying.
    private const int MostLines = 24;

    // Lines on the mere chance of a closed curve are worth their cost only in a model of up to this many unknowns.
    private const int SmallModel = 24;

    // There they leave no gap wider than this part of the range, which takes about three of them.
    private const double WidestGap = 0.3;

    /// <summary>
    /// The diagram in the first parameter, the curves of its bifurcations in the plane of both, and the regions between them.
    /// Curves that the diagram does not meet are sought along the edges of the chart, on lines across it, and where curves meet.
    /// </summary>
    /// <param name="model">The model. The diagram is made at its value of the second parameter, or at the nearer limit.</param>
    /// <param name="first">The parameter across, and its limits.</param>
    /// <param name="second">The parameter upwards, and its limits.</param>
    /// <param name="options">If left out, the defaults.</param>
    /// <exception cref="InputException">
    /// A parameter is unknown or named twice, its limits are equal, or an option does not fit.
    /// </exception>
    /// <exception cref="ComputationException">No first equilibrium or orbit is found.</exception>
    public static Diagram Chart(this Model model, ParameterRange first, ParameterRange second, DiagramOptions? options = null) =>
        DiagramStudy.Run(model, [first, second], options ?? new(), earlier: null);

    /// <summary>For a model that is inside the box.</summary>
    internal static Diagram Build(Model model, ParameterRange[] box, DiagramOptions options, Journal journal)
    {
        var marks = options.At.Where(at => model.ParameterIndex(at.Name) == model.ParameterIndex(box[0].Name));
        var diagram = DiagramStudy.Build(model, box[0], options with { At = [.. marks] }, journal, isOfChart: true);

        var builder = new ChartBuilder(box, options, journal);
        builder.Follow(diagram.SpecialPoints);
        if (options.FixedPeriod)
            builder.FollowFixedPeriods(diagram.SpecialPoints.OfType<HopfPoint>());
        var (counts, regions) = Complete(diagram, builder, box, options);
        if (options.Cancellation.IsCancellationRequested)
            builder.Doubts.Add(JobQueue.Cancelled(isChart: true));
        var doubts = diagram.Doubts.Concat(builder.Doubts);
        return new([.. diagram.Branches, .. builder.Curves], model, options, doubts, box)
        {
            Counts = counts,
            Regions = regions,
            Notes = diagram.Notes,
            Attractors = diagram.Attractors,
        };
    }

    // Each line may meet new curves, and those may cut off faces that no line has crossed. So the stages run from the cheapest to
    // the dearest, and whichever finds something sends the loop back to the first.
    private static (List<CountedPolygon>, List<StabilityRegion>) Complete(
        Diagram diagram, ChartBuilder builder, ParameterRange[] box, DiagramOptions options)
    {
        var scans = new Scans(diagram.Model, box, options);
        scans.AddDiagram(diagram);
        scans.AddEdges();
        var territory = new Territory(diagram.Branches[0].Typical(), box);
        var census = new Census(diagram.Model, box, options, scans, territory);
        var survey = new LineSurvey(diagram, box, options, scans, territory);
        bool LeadsToCurves(List<SpecialPoint> points, bool isSurveyed)
        {
            int known = builder.Curves.Count;
            builder.Follow(points);
            if (builder.Curves.Count == known)
                builder.FollowWaiting(isSurveyed);
            return builder.Curves.Count > known;
        }

        double widestGap = diagram.Model.Equations.Size <= SmallModel ? WidestGap : 1;
        while (!options.Cancellation.IsCancellationRequested)
        {
            // The branches that cross the lines, and the curves from their bifurcations.
            if (LeadsToCurves(scans.Grow(builder.Curves), isSurveyed: false))
                continue;

            // Stable equilibria on the lines that no branch leads to.
            List<SpecialPoint> met = [];
            if (survey.Grow(met))
            {
                builder.Follow(met);
                continue;
            }

            // A further line, through a face whose equilibria are not counted yet.
            var counts = new EquilibriumCounts(box, [.. builder.Curves, .. census.Exits.Curves], scans.Lines);
            if (scans.Lines.Count < MostLines && counts.NextLine(widestGap) is { } height)
            {
                scans.Add(0, height, orbits: false);
                continue;
            }

            // The stable orbits on the lines, and the curves on which they end.
            int exits = census.Exits.Curves.Count;
            if (LeadsToCurves(census.Grow(builder.Curves), isSurveyed: true) || census.Exits.Curves.Count > exits)
                continue;

            // A further line or a simulation, where it is not known what is stable.
            var map = new RegionMap(box, [.. builder.Curves.Where(Frontiers.Bifurcates), .. census.Exits.Curves], census.Lines);
            if (census.Widen(map) || options.Cancellation.IsCancellationRequested)
                continue;
            if (scans.WasCutShort)
                builder.WarnOfRemoteCurves();
            var names = new RegionNames(diagram.Model, box, options.Orbits, territory, scans.Lines, map.Stable);
            List<Doubt> ofCounts = [.. counts.Doubts()];
            builder.Doubts.AddRange([.. scans.Doubts(diagram), .. ofCounts, .. map.Doubts(names, ofCounts)]);
            return (counts.Polygons(), map.Regions(names));
        }
        return ([], []);
    }
}
