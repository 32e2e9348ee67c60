using OxyPlot;

namespace ContinuationKit;

/// <summary>Gives the numbered shades of all panels one key: a name has one number and one colour throughout.</summary>
internal static class SharedKey
{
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
