using System.Text;

namespace ContinuationKit;

/// <summary>The regions of a chart, as a summary lists them.</summary>
internal static class RegionSummary
{
    public static void Write(JsonWriter json, Summary summary)
    {
        if (summary.Regions.Count > 0)
            json.Name("regions").List(summary.Regions, region => json.Object(() =>
            {
                SavedRegions.WriteFacts(json, region);
                json.Name("share").Value(region.Share);
            }), lines: true);
    }

    public static void AppendTo(StringBuilder text, Summary summary)
    {
        if (summary.Regions.Count == 0)
            return;
        bool lacksOrbits = summary.Regions[0].Caveats.Contains(RegionCaveat.OrbitsNotSought);
        string heading = lacksOrbits ? $"region ({RegionNames.Phrase(RegionCaveat.OrbitsNotSought)})" : "region";
        var names = summary.Regions[0].Parameters.Names;
        var table = new TextTable([heading, "area", .. names.Select(name => $"at {name}")]);
        var spans = summary.Branches.SelectMany(branch => branch.Spans).ToLookup(span => span.Name);
        string Place(StabilityRegion region, string name) => NoiseFloor.Place(region.Parameters[name], spans[name]).Show(6);
        foreach (var region in summary.Regions)
            table.Add([region.Name, $"{(100 * region.Share).Show(3)}%", .. names.Select(name => Place(region, name))]);
        table.AppendTo(text);
    }
}
