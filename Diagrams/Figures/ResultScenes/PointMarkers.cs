using OxyPlot;
using static ContinuationKit.Palette;

namespace ContinuationKit;

/// <summary>The marker of each type of special point, and its name in the legend.</summary>
internal static class PointMarkers
{
    /// <summary>The point with its label. The key explains its marker and the letters of its label at once.</summary>
    public static Dot At(DataPoint place, SpecialPoint point) =>
        new(place, Of(point), LabelOf(point), point.Type == PointType.User ? point.Stem : $"{point.Stem}: {NameOf(point)}")
        {
            Subject = SubjectOf(point) with { Label = point.Label },
        };

    /// <summary>The words by which an author's style picks it.</summary>
    public static Subject SubjectOf(SpecialPoint point) => new(
        $"{point.Type.Word()} {(point.Solution.IsSteady ? "equilibrium" : "orbit")} "
        + (point is HopfPoint { Type: PointType.Hopf } hopf ? hopf.Criticality.Word() : ""));

    /// <summary>The dots, each with the numbers of the branches that have its point.</summary>
    public static Dot[] OnBranches(IEnumerable<Dot> dots, Diagram diagram)
    {
        var numbers = diagram.Branches.SelectMany((branch, i) => branch.SpecialPoints.Select(point => (point.Label, i)))
            .ToLookup(each => (string?)each.Label, each => each.i + 1);
        return [.. dots.Select(dot => dot with { Subject = dot.Subject with { Branches = [.. numbers[dot.Subject.Label]] } })];
    }

    /// <summary>Of some points, those that were asked for at a value. They are no bifurcations, and the key omits them.</summary>
    public static Dot[] Spare(IEnumerable<SpecialPoint> points, Projection plane, Diagram diagram) => OnBranches(
        points.Where(point => point.Type == PointType.At).SelectMany(plane.Dots).Select(dot => dot with { Name = null }),
        diagram);

    // Many readers take R1 to R4 for the resonances 1:1 to 1:4, so the ratio is spelled out.
    private static string LabelOf(SpecialPoint point) =>
        point is ResonancePoint resonance ? $"{point.Label} ({resonance.Ratio})" : point.Label;

    public static string NameOf(SpecialPoint point) => point switch
    {
        HopfPoint { Type: PointType.Hopf } hopf => $"{hopf.Criticality.Word()} Hopf",
        { Type: PointType.Fold or PointType.Cusp or PointType.Branch, Solution.IsSteady: false } => $"{point.Noun()} of orbits",
        { Type: PointType.Branch } => point.Noun(),
        { Type: PointType.User } => point.Stem,
        _ => point.Noun().Replace(" point", "", StringComparison.Ordinal),
    };

    public static Marker Of(SpecialPoint point) => point.Type switch
    {
        PointType.Hopf when point is HopfPoint { Criticality: Criticality.Subcritical } => new(4, 45, 1.9, White, Black),
        PointType.Hopf when point is HopfPoint { Criticality: Criticality.Degenerate } => new(4, 45, 1.9, Grey, Black),
        PointType.Hopf => new(4, 45, 1.9, Vermilion, Black),
        PointType.Fold => new(0, 0, 1.9, !point.Solution.IsSteady ? Sky : Black, Black),
        PointType.Branch => new(4, 0, 1.9, !point.Solution.IsSteady ? Sky : White, Black),
        PointType.PeriodDoubling => new(3, 180, 1.9, Orange, Black),
        PointType.Torus => new(3, 0, 1.9, Green, Black),
        PointType.Homoclinic => new(5, 0, 1.9, Purple, Black),
        PointType.Cusp => new(3, 0, 1.9, !point.Solution.IsSteady ? Sky : Black, Black),
        PointType.BogdanovTakens => new(4, 45, 1.9, Orange, Black),
        PointType.Bautin => new(0, 0, 2, White, Black),
        PointType.ZeroHopf => new(4, 0, 1.9, Green, Black),
        PointType.DoubleHopf => new(6, 0, 1.9, Vermilion, Black),
        PointType.NeutralSaddle => new(5, 0, 1.9, White, Black),
        PointType.Belyakov => new(5, 180, 1.9, Sky, Black),
        PointType.SaddleNodeLoop => new(5, 0, 1.9, Black, Black),
        PointType.DegenerateDoubling => new(3, 180, 1.9, White, Black),
        PointType.FoldFlip => new(6, 0, 1.9, White, Black),
        PointType.Resonance => new(4, 0, 1.7, Purple, Black),
        _ => new(0, 0, 1.3, White, Black),
    };
}
