using OxyPlot;

namespace ContinuationKit;

/// <summary>Gives the numbered shades of all panels one key: a name has one number and one colour throughout.</summary>
internal static class SharedKey
{
    /// <summary>The legend of all the panels for a page of some width, if several have numbered shades. Else null.</summary>
    public static Legend? Across(IReadOnlyList<PanelContent> panels, double width)
    {
        var charts = panels.Where(panel => panel.Scene.Shades.Any(shade => shade.Number is not null)).ToList();
        var entries = new List<LegendEntry>();
        foreach (var chart in charts.Count > 1 ? charts : [])
            entries.AddRange(new PanelPlan(chart, new(width, width), "", entries).Entries);

        // Lines and markers come first, then remarks, then shades by their numbers.
        entries = [.. entries.OrderBy(entry => entry.Number ?? (entry.IsRemark ? 0 : -1))];
        return entries.Count > 0 ? Legend.Within(entries, width - 2 * Typography.Border) : null;
    }

    /// <summary>The panels, with their shades numbered anew.</summary>
    public static List<PanelContent> Of(IReadOnlyList<PanelContent> panels)
    {
        var known = new List<Shade>();
        Shade Keyed(Shade shade)
        {
            if (shade.Number is null)
                return shade;
            if (known.Find(other => other.Name.ToString() == shade.Name.ToString()) is not { } first)
                known.Add(first = shade with { Number = known.Count + 1, Colour = Unused(shade.Colour) });
            return shade with { Number = first.Number, Colour = first.Colour };
        }

        OxyColor Unused(OxyColor colour) => Palette.ShadesLike(colour).Prepend(colour)
            .FirstOrDefault(candidate => !known.Exists(other => other.Colour == candidate), colour);

        Scene Rekeyed(Scene scene) => scene with { Shades = [.. scene.Shades.Select(Keyed)] };
        return [.. panels.Select(panel => panel with { Scene = Rekeyed(panel.Scene) })];
    }
}
