using OxyPlot;

namespace ContinuationKit;

/// <summary>A smooth stretch of a branch, in one style.</summary>
internal sealed record Stretch(BranchStyle Style, List<DataPoint> Points)
{
    /// <summary>The number of its branch in the diagram.</summary>
    public int Branch { get; init; }

    public Stroke Stroke => new(Points, Style.Pen, Style.Name) { Subject = new(Style.Kind) { Branches = [Branch] } };

    /// <summary>The stretches of some of a diagram's branches, in the order of the legend.</summary>
    public static List<Stretch> Of(Diagram diagram, IReadOnlyList<Branch> shown, Projection plane) =>
    [
        .. diagram.Branches.Index().Where(each => shown.Contains(each.Item))
            .SelectMany(each => plane.Stretches(each.Item).Select(stretch => stretch with { Branch = each.Index + 1 }))
            .OrderBy(stretch => stretch.Style.Rank),
    ];
}
