using OxyPlot;
using OxyPlot.Annotations;

namespace ContinuationKit;

/// <summary>A panel's insets, arrows and notes. They follow their places when the model is shown at another size.</summary>
internal sealed class NoteAnnotation(PanelLayout layout) : Annotation
{
    public override OxyRect GetClippingRect() => PlotModel.PlotBounds;

    public override void Render(IRenderContext rc)
    {
        foreach (var (panel, window, links) in layout.Insets)
        {
            var (cell, pen) = (panel.Cell, PlacedInset.Outline);
            var shift = Moved(cell.Center) - cell.Center;
            cell = cell.Offset(shift.X, shift.Y);
            rc.DrawRectangle(cell, Palette.White, OxyColors.Undefined, 0, Marks.Exact);
            rc.DrawRectangle(new(Moved(window.TopLeft), Moved(window.BottomRight)), OxyColors.Undefined, pen.Colour, pen.Width,
                Marks.Exact);
            foreach (var link in links)
                rc.Draw([Moved(link[0]), link[1] + shift], pen);
            PanelModel.Draw(panel, rc, cell);
        }
        foreach (var arrow in layout.Arrows)
            Draw(rc, arrow with { From = Moved(arrow.From), To = Moved(arrow.To) });
        foreach (var note in layout.Notes)
            foreach (var line in note.Lines)
                rc.Draw(line with { At = line.At + (Moved(note.Box.Center) - note.Box.Center) });
    }

    private ScreenPoint Moved(ScreenPoint point) => Transform(layout.Read(point));

    // The shaft ends inside the head, or its width would blunt the tip.
    private static void Draw(IRenderContext context, PlacedArrow arrow)
    {
        var (from, to, pen) = (arrow.From, arrow.To, arrow.Pen);
        if (!(from.DistanceTo(to) > 0))
            return;
        var head = (to - from) * Math.Min((3 + 2.5 * pen.Width) / from.DistanceTo(to), 0.5);
        var wing = new ScreenVector(-head.Y, head.X) * 0.36;
        ScreenPoint[] shaft = [arrow.HasTailHead ? from + head * 0.9 : from, arrow.HasHead ? to - head * 0.9 : to];
        context.Draw(shaft, DashFitting.Fit(pen, Polyline.Length(shaft)));
        if (arrow.HasHead)
            context.DrawPolygon([to, to - head + wing, to - head - wing], pen.Colour, OxyColors.Undefined, 0, Marks.Exact);
        if (arrow.HasTailHead)
            context.DrawPolygon([from, from + head + wing, from + head - wing], pen.Colour, OxyColors.Undefined, 0, Marks.Exact);
    }
}
