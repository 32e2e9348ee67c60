using OxyPlot;
using static ContinuationKit.Typography;

namespace ContinuationKit;

/// <summary>Where the title of a page, the heading of a panel and the labels of its points are written.</summary>
internal static class Captions
{
    /// <summary>What stands above all the panels.</summary>
    public static Inscription Title(PageLayout page) =>
        new(page.Title, new(page.Bounds.Center.X, Baseline(0, page.Title)), HorizontalAlignment.Center)
        {
            Size = page.Title.SizeWithin(page.Bounds.Width - 2 * Border, TitleSize),
        };

    public static (Inscription Letter, Inscription Title) Heading(PanelPlan plan, OxyRect cell, OxyRect frame)
    {
        double baseline = Baseline(cell.Top, plan.Title);
        Lettering letter = plan.Letter;

        // Over the middle of the frame, or further left if it is too long for that.
        var (left, right) = (cell.Left + Border + (letter.IsEmpty ? 0 : letter.Width(TitleSize) + 4), cell.Right - Border);
        double size = plan.Title.SizeWithin(right - left, TitleSize), half = plan.Title.Width(size) / 2;
        double middle = Math.Max(Math.Min(frame.Center.X, right - half), left + half);
        return (new(letter, new(cell.Left + Border, baseline), HorizontalAlignment.Left) { Size = TitleSize },
            new(plan.Title, new(middle, baseline), HorizontalAlignment.Center) { Size = size });
    }

    /// <summary>A font narrower than the label's box leaves its slack on the side that is far from the point.</summary>
    public static Inscription Of(PointLabel label)
    {
        var (box, anchor) = (label.Box, label.Anchor);
        var (x, alignment) = box.Left >= anchor.X ? (box.Left, HorizontalAlignment.Left)
            : box.Right <= anchor.X ? (box.Right, HorizontalAlignment.Right)
            : (box.Center.X, HorizontalAlignment.Center);
        return new(label.Text, new(x, label.Baseline), alignment) { Size = label.Size };
    }

    private static double Baseline(double top, Lettering title) => top + Border + Size + title.Headroom(TitleSize);
}
