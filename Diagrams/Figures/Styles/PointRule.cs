using OxyPlot;

namespace ContinuationKit;

/// <summary>Changes the markers, labels and names of some points.</summary>
internal sealed class PointRule(string which, MarkerChange look, LabelChange label, string? name, bool? show)
{
    // More have no room in any frame, and the search for it would be slow.
    private const int MostLabels = 200;

    private static readonly Subject OfCloud = new("cloud");

    private readonly Selector selector = Selector.OfPoints(which);
    private readonly Func<Lettering?, Lettering?> rename = StyleText.Renaming(name);

    public StyleStep Step => new(Apply) { Selector = selector };

    private Scene Apply(StyledPanel panel)
    {
        var scene = panel.Scene;
        bool[] isPicked = [.. scene.Dots.Select(dot => dot.NamesCurve
            ? dot.Subject.Run is null && panel.Picks(dot.Subject, dot.Label ?? dot.SpareLabel)
            : panel.Picks(dot.Subject, dot.Name))];
        bool mayLabel = !label.HasText || isPicked.Count(picked => picked) <= MostLabels;
        if (!mayLabel)
            panel.Warn($"more than {MostLabels} points cannot be given a text. They keep their labels.");

        // The points of At are drawn only for a rule that names them.
        bool NamesAt(Dot dot) => dot.Subject.Kind.Split(' ').Contains("at") && selector.Choices.Any(choice =>
            (choice.Label is not null || choice.Words.Contains("at")) && choice.Matches(dot.Subject, [dot.Name]));
        bool isOfKinds = panel.Step.Run is null && selector.Choices.All(choice => choice.Run is null);
        Dot Changed(Dot dot) => (mayLabel ? label.Of(dot, panel) : dot) with
        {
            Marker = dot.NamesCurve ? dot.Marker : look.Of(dot.Marker, panel),
            KeyMarker = dot.KeyMarker is { } key && isOfKinds ? look.Of(key, panel) : dot.KeyMarker,
            Name = dot.NamesCurve ? null : rename(dot.Name),
            Subject = dot.Subject with { IsHidden = !show ?? dot.Subject.IsHidden && !NamesAt(dot) },
        };

        // A cloud is no part of "all": it has neither markers nor labels.
        var cloud = scene.Cloud;
        if (cloud is not null && selector.Choices.Any(choice => choice.Words.Contains("cloud") || choice.Names.Count > 0)
            && panel.Picks(OfCloud, cloud.Name))
            cloud = show == false ? null : cloud with { Colour = look.Fill ?? cloud.Colour, Name = rename(cloud.Name) ?? "" };
        return scene with { Dots = [.. scene.Dots.Select((dot, i) => isPicked[i] ? Changed(dot) : dot)], Cloud = cloud };
    }
}

/// <summary>What a rule changes of a marker.</summary>
internal sealed class MarkerChange(string? colour, string? edge, string? shape, double? size, double? scale)
{
    private readonly OxyColor? outline = StyleWords.Colour(edge);
    private readonly (int Corners, double Turn)? form = StyleWords.Shape(shape);
    private readonly double? diameter = StyleText.Within(size, 0.2, 50, "the size of a marker");
    private readonly double factor = StyleText.Within(scale, 0.1, 10, "a scale") ?? 1;

    public OxyColor? Fill { get; } = colour == "none" ? OxyColors.Transparent : StyleWords.Colour(colour);

    public Marker Of(Marker old, StyledPanel panel) => old with
    {
        Corners = form?.Corners ?? old.Corners,
        Turn = form?.Turn ?? old.Turn,
        Radius = factor * (diameter is { } given ? panel.Length(given / 2) : old.Radius),
        Fill = Fill ?? old.Fill,

        // A marker of one colour stays so, unless it would vanish.
        Edge = outline ?? (Fill is { A: > 0 } fill && fill != Palette.White && (old.Fill == old.Edge || old.Fill.A == 0)
            ? fill
            : old.Edge),
    };
}
