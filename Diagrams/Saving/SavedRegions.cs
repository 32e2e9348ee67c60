namespace ContinuationKit;

/// <summary>The regions of a chart in a saved run.</summary>
internal static class SavedRegions
{
    public static void Write(JsonWriter json, Diagram chart)
    {
        json.Name("regions").List(chart.Counts, polygon => json.Object(() =>
        {
            json.Name("unstable").Value(polygon.Unstable);
            WriteCorners(json, polygon.Outline);
        }), lines: true);

        // Regions that were made from the counts are made so again, unless they have been renamed.
        bool AreOfCounts() => chart.Regions.All(region => region.Caveats.Contains(RegionCaveat.NotSampled))
            && chart.Regions.Select(region => region.Name).SequenceEqual(
                FromCounts(chart.Counts, chart.Model, chart.Ranges).Select(region => region.Name));
        if (chart.Regions.Count > 0 && !AreOfCounts())
            json.Name("named_regions").List(chart.Regions, region => json.Object(() =>
            {
                WriteFacts(json, region);
                json.Name("polygons").List(region.Polygons, polygon => json.Object(() => WriteCorners(json, polygon)));
            }), lines: true);
    }

    /// <summary>The members that a summary has too.</summary>
    public static void WriteFacts(JsonWriter json, StabilityRegion region)
    {
        json.Name("name").Value(region.Name);
        json.Name("stable").List(region.Stable, solution => json.Object(() =>
        {
            json.Name("on").Value(solution.IsOrbit ? "orbit" : "equilibrium");
            json.Name("absent").List(solution.Absent, json.Value);
            if (solution.IsOrbit)
                json.Name("doublings").Value(solution.Doublings);
            if (solution.ForcingPeriods > 0)
                json.Name("forcing_periods").Value(solution.ForcingPeriods);
            if (solution.Steps > 0)
                json.Name("period").Value(solution.Steps);
            if (solution.Locked > 0)
                json.Name("locked").Value(solution.Locked);
            SummaryJson.WriteWinding(json, solution.Winding);
        }));
        json.Name("caveats").List(region.Caveats.Select(caveat => caveat.Word()), json.Value);
        json.Name("parameters").Value(region.Parameters);
    }

    public static CountedPolygon[] ReadCounts(JsonItem run) =>
        Array.ConvertAll(run["regions"].Items, item => new CountedPolygon(item["unstable"].Integer(0), ReadCorners(item)));

    /// <summary>A file that has only the counts gets its regions from those.</summary>
    public static StabilityRegion[] Read(JsonItem run, Model model, ParameterRange[] box, CountedPolygon[] counts)
    {
        var named = run.Optional("named_regions")?.Items;
        if (box.Length < 2 && (named?.Length ?? counts.Length) > 0)
            throw run["ranges"].Fault("must hold two parameters, since the run has regions");
        return named is null ? FromCounts(counts, model, box) : Array.ConvertAll(named, item => ReadRegion(item, model, box));
    }

    /// <summary>Where some equilibrium is stable, and where none is.</summary>
    public static StabilityRegion[] FromCounts(
        IEnumerable<CountedPolygon> counts, Model model, IReadOnlyList<ParameterRange> box) =>
    [
        .. counts.GroupBy(polygon => Math.Sign(polygon.Unstable), polygon => polygon.Outline).OrderBy(side => side.Key)
            .Select(side => new StabilityRegion(
                side.Key > 0 ? RegionNames.NoRest(model.IsForced) : model.IsForced ? "stable response" : "stable equilibrium", [],
                [RegionCaveat.NotSampled], new([box[0].Name, box[1].Name], side.MaxBy(each => Math.Abs(each.Area))!.Inside()),
                [.. side], box)),
    ];

    private static StabilityRegion ReadRegion(JsonItem item, Model model, ParameterRange[] box)
    {
        string[] varied = [box[0].Name, box[1].Name];
        var place = new NamedValues(varied, Array.ConvertAll(varied, name => item["parameters"][name].Finite));
        var stable = Array.ConvertAll(item["stable"].Items, solution => ReadSolution(solution, model));
        var caveats = Array.ConvertAll(item["caveats"].Items, caveat => caveat.Member<RegionCaveat>());
        var (name, polygons) = (item["name"].Text, Array.ConvertAll(item["polygons"].Items, ReadCorners));
        return item["name"].Checked(() => new StabilityRegion(name, stable, caveats, place, polygons, box));
    }

    private static StableSolution ReadSolution(JsonItem item, Model model)
    {
        if (!item["on"].Is("orbit") && !item["on"].Is("equilibrium"))
            throw item["on"].Fault("must be 'equilibrium' or 'orbit'");
        string[] absent = item["absent"].Texts;
        if (absent.Except(model.Definition.States.Select(state => state.Name)).Any())
            throw item["absent"].Fault("must hold states of the model");
        int Count(string member) => item.Optional(member)?.Integer(0) ?? 0;
        int cycles = Count(model.IsForced ? "forcing_periods" : "period");
        string[] angles = item.Optional("winding") is null
            ? []
            : [.. model.Definition.States.Where(state => state.IsAngle).Select(state => state.Name)];
        return new StableSolution(model, item["on"].Is("orbit"), absent, cycles, Count("doublings"))
        {
            Winding = new(angles, Array.ConvertAll(angles, angle => (double)item["winding"][angle].Integer(-int.MaxValue))),
        }.LockedAt(Count("locked"));
    }

    private static void WriteCorners(JsonWriter json, ChartPolygon polygon)
    {
        json.Name("first").Value(polygon.First);
        json.Name("second").Value(polygon.Second);
    }

    private static ChartPolygon ReadCorners(JsonItem item)
    {
        double[] first = item["first"].FiniteNumbers();
        if (first.Length < 3)
            throw item["first"].Fault("must hold the corners of a polygon");
        return new(first, item["second"].FiniteNumbers(first.Length));
    }
}
