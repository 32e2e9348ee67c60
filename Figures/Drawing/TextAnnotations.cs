using OxyPlot;
using OxyPlot.Annotations;

namespace ContinuationKit;

/// <summary>
/// A panel's letter, title, point labels and legend. They keep their places when the model is shown at another size.
/// </summary>
internal sealed class TextAnnotations(PanelLayout layout) : Annotation
{
    public override OxyRect GetClippingRect() => PlotModel.PlotBounds;

    public override void Render(IRenderContext rc)
    {
        var (letter, title) = Captions.Heading(layout.Plan, PlotModel.PlotBounds, PlotModel.PlotArea);
        rc.Draw(letter);
        rc.Draw(title);
        foreach (var label in layout.Labels)
            DrawLabel(rc, label);
        foreach (var badge in layout.Badges)
            DrawBadge(rc, badge);
        if (layout.Legend is not var (legend, box))
            return;
        var (now, then) = (PlotModel.PlotArea, layout.Frame);
        double across = Math.Clamp((box.Center.X - then.Left) / then.Width, 0, 1);
        double down = Math.Clamp((box.Center.Y - then.Top) / then.Height, 0, 1);
        box = box.Offset(now.Left - then.Left + across * (now.Width - then.Width),
            now.Top - then.Top + down * (now.Height - then.Height));

        if (layout.IsLegendBoxed || layout.IsLegendOpaque)
            rc.DrawRectangle(Legend.Backing(box), layout.IsLegendOpaque ? Palette.White : OxyColors.Undefined,
                layout.IsLegendBoxed ? Palette.Grey : OxyColors.Undefined, Typography.Hairline, Marks.Exact);
        legend.Draw(rc, box);
    }

    private void DrawBadge(IRenderContext context, Badge badge)
    {
        var centre = Transform(layout.Read(badge.At));
        if (!PlotModel.PlotArea.Contains(centre))
            return;
        if (badge.Target is { } target)
            context.Draw([centre, Transform(layout.Read(target))], Palette.Leader);
        context.DrawCircle(centre, Badges.Radius, badge.Shade.Colour, Palette.Black, Typography.Hairline, Marks.Exact);
        context.Draw(Badges.Numeral(badge.Shade.Number!.Value, centre));
    }

    private void DrawLabel(IRenderContext context, PointLabel label)
    {
        var anchor = Transform(layout.Read(label.Anchor));
        if (!PlotModel.PlotArea.Inflate(0.1, 0.1).Contains(anchor))
            return;
        var shift = anchor - label.Anchor;
        if (label.Leader is [var from, var to])
            context.Draw([from + shift, to + shift], Palette.Leader);
        var caption = Captions.Of(label);
        context.Draw(caption with { At = caption.At + shift });
    }
}
