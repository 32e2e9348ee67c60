using OxyPlot;

namespace ContinuationKit;

/// <summary>Changes the pens and names of some lines, and what stands for them in the legend.</summary>
internal sealed class LineRule(
    string which, string? colour, double? width, double? scale, string? dashes, string? name, bool? show)
{
    private readonly Selector selector = Selector.OfLines(which);
    private readonly OxyColor? ink = StyleWords.Colour(colour);
    private readonly double? points = StyleText.Within(width, 0.05, 20, "the width of a line");
    private readonly double factor = StyleText.Within(scale, 0.1, 10, "a scale") ?? 1;
    private readonly Func<double, StyledPanel, double[]?>? pattern = StyleWords.Dashes(dashes);
    private readonly Func<Lettering?, Lettering?> rename = StyleText.Renaming(name);

    public StyleStep Step => new(Apply) { Selector = selector };

    private Scene Apply(StyledPanel panel)
    {
        var scene = panel.Scene;

        // The key of several runs has a sample for each run, and a black one for each kind of line.
        bool[] isWholeRun = [.. scene.Layers.Select((_, i) => panel.Picks(Subject.None with { Run = i + 1 }))];
        bool isOfKinds = panel.Step.Run is null && selector.Choices.All(choice => (choice.Run ?? choice.Branch) is null);
        bool isOfPale = selector.Choices.All(choice => choice.Words.Contains("pale"));
        Stroke Changed(Stroke stroke)
        {
            // A lone curve has no name but that of its axis.
            if (stroke.Pen == Palette.Guide && stroke.Subject == Subject.None
                || !panel.Picks(stroke.Subject, stroke.Name ?? scene.Y.Title))
                return stroke;
            bool staysPale = stroke.IsPale && !isOfPale;
            bool isOfRun = stroke.Subject.Run is { } run && isWholeRun[run - 1];
            return stroke with
            {
                Pen = Pen(stroke.Pen, panel, staysPale),
                KeyPen = stroke.KeyPen is { } key && isOfKinds && (!isOfRun || Array.TrueForAll(isWholeRun, all => all))
                    ? Pen(key, panel, staysPale)
                    : stroke.KeyPen,
                Name = isOfRun ? stroke.Name : rename(stroke.Name),
                Subject = stroke.Subject with { IsHidden = !show ?? stroke.Subject.IsHidden },
            };
        }

        (Lettering, Pen) Keyed((Lettering Name, Pen Pen) layer, int i) => !isWholeRun[i] ? layer : (rename(layer.Name) ?? "",
            layer.Pen.Width == Superposition.SampleWidth
                ? layer.Pen with { Colour = ink ?? layer.Pen.Colour }
                : Pen(layer.Pen, panel, staysPale: false));

        // The markers of a run have its colour, and one of its lines has its name beside it.
        Dot Following(Dot dot) => dot.Subject.Run is not { } run || !isWholeRun[run - 1] ? dot
            : dot.NamesCurve ? dot with { Label = rename(dot.Label) }
            : dot with
            {
                Marker = dot.Marker with
                {
                    Edge = ink ?? dot.Marker.Edge,
                    Fill = dot.Marker.Fill == dot.Marker.Edge ? ink ?? dot.Marker.Fill : dot.Marker.Fill,
                },
            };

        return scene with
        {
            Strokes = [.. scene.Strokes.Select(Changed)],
            Layers = [.. scene.Layers.Select(Keyed)],
            Dots = [.. scene.Dots.Select(Following)],
        };
    }

    private Pen Pen(Pen old, StyledPanel panel, bool staysPale)
    {
        var asked = new Pen(ink ?? old.Colour, points is { } given ? panel.Length(given) : old.Width);
        asked = staysPale ? Palette.Pale(asked) : asked;
        double thickness = factor * (points is null ? old.Width : asked.Width);
        return new(ink is null ? old.Colour : asked.Colour, thickness, pattern is null
            ? StyleWords.Stretched(old.Dashes, Math.Max(thickness, 1) / Math.Max(old.Width, 1))
            : pattern(thickness, panel));
    }
}
